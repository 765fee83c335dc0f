using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Objective;

/// <summary>
/// ((mean lifetime − target) / slack)². Wherever a fit with it ends, no state with that mean lifetime fits better.
/// </summary>
internal sealed class MeanLifetimeTerm(ModelLayout layout, SampleMean kind, double target, double slack)
    : IObjectiveTerm
{
    public double Value(double[] state) =>
        Math.Pow((kind.Formula(new SampleAt(layout, state)).Value - target) / slack, 2);

    public double Expand(double[] state, ParameterMap map, Span<double> gradient, double[] matrix)
    {
        Derived mean = kind.Formula(new SampleAt(layout, state));
        double[] slope = Array.ConvertAll(mean.Slope, part => part / slack);
        double residual = (mean.Value - target) / slack;
        var tangent = new LinearEquation(slope, Vectors.Dot(slope, state) - residual);
        return new PriorTerm(tangent, part: 1).Expand(state, map, gradient, matrix);
    }
}
