using PalsPS.Models.Constraints;

namespace PalsPS.Fitting.Objective;

/// <summary>
/// ((p − v) / s)² for a parameter p that is known to be v ± s, or for one combination of calibrated parameters.
/// </summary>
/// <param name="part">One, or for a prior that n spectra share, the n-th part that each of them carries.</param>
internal sealed class PriorTerm(LinearEquation pull, double part) : SquaredResidual(pull, part);
