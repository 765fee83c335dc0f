using PalsPS.Models.Constraints;
using PalsPS.Models.Samples;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Objective;

/// <summary>
/// ((value − target) / slack)², for any value that follows from the state. Wherever a fit with it ends, no state with
/// that value fits better.
/// </summary>
internal sealed class SpringTerm(Func<double[], Derived> formula, double target, double slack) : IObjectiveTerm
{
    public double Value(double[] state) => Math.Pow((formula(state).Value - target) / slack, 2);

    public double Expand(double[] state, ParameterMap map, Span<double> gradient, double[] matrix)
    {
        Derived value = formula(state);
        double[] slope = Vectors.Times(1 / slack, value.Slope);
        double residual = (value.Value - target) / slack;
        var tangent = new LinearEquation(slope, Vectors.Dot(slope, state) - residual);
        return new PriorTerm(tangent, part: 1).Expand(state, map, gradient, matrix);
    }
}
