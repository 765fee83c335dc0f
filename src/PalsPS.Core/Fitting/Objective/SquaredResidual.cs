using PalsPS.Models.Constraints;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Objective;

/// <summary>A term weight · r², where r = Σ coefficient · element − constant is linear in the state.</summary>
internal abstract class SquaredResidual(LinearEquation equation, double weight) : IObjectiveTerm
{
    private readonly double[] _slopes = new double[equation.Coefficients.Length];

    protected LinearEquation Equation => equation;

    protected double Weight { get; set; } = weight;

    public double Value(double[] state) => Weight * Math.Pow(Residual(state), 2);

    public double Expand(double[] state, ParameterMap map, Span<double> gradient, double[] matrix)
    {
        double residual = Residual(state);
        Span<double> slopes = _slopes.AsSpan(0, map.Count);
        for (int k = 0; k < map.Count; k++)
            slopes[k] = Vectors.Dot(equation.Coefficients, map.Directions[k]);

        Vectors.AddTo(gradient, Weight * residual, slopes);
        for (int k = 0; k < map.Count; k++)
            Vectors.AddTo(matrix.AsSpan(k * map.Count), Weight * slopes[k], slopes);
        return Weight * residual * residual;
    }

    protected virtual double Residual(double[] state) => equation.Excess(state);
}
