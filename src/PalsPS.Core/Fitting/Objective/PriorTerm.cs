using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Objective;

/// <summary>((p − v) / s)² for a parameter p that is known to be v ± s.</summary>
/// <param name="part">One, or for a parameter that n spectra share, the n-th part that each of them carries.</param>
internal sealed class PriorTerm(ModelLayout layout, int index, PalsPrior prior, double part)
    : SquaredResidual(Pull(layout, index, prior), part)
{
    private static LinearEquation Pull(ModelLayout layout, int index, PalsPrior prior)
    {
        double[] coefficients = new double[layout.StateSize];
        coefficients[index] = 1 / prior.Error;
        return new LinearEquation(coefficients, prior.Value / prior.Error);
    }
}
