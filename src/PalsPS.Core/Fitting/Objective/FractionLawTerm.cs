using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Objective;

/// <summary>(d / s)² for the departure d of the source fraction from its law, which has the spread s.</summary>
/// <param name="part">One, or the n-th part where n spectra share the fraction.</param>
internal sealed class FractionLawTerm(PalsModel model, double part)
    : SquaredResidual(new LinearEquation(new double[model.Layout.StateSize], 0), part)
{
    /// <summary>The law is not linear, so this also sets the equation to its tangent in this state.</summary>
    protected override double Residual(double[] state) => Priors.OfLaw(model, state, Equation.Coefficients);
}
