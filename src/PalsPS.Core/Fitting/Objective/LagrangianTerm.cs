using PalsPS.Models.Constraints;

namespace PalsPS.Fitting.Objective;

/// <summary>The augmented Lagrangian of one constraint c = 0, written as one more residual: μ (c + λ/μ)².</summary>
internal sealed class LagrangianTerm(LinearEquation constraint) : SquaredResidual(constraint, FirstStiffness)
{
    /// <summary>A sum that is off by 0.003, about an intensity's error, then costs one unit of χ².</summary>
    private const double FirstStiffness = 1e5;

    /// <summary>Any stiffer, and the counts' part of H would be lost in rounding.</summary>
    private const double LastStiffness = 1e10;

    /// <summary>Slow enough for each round to start near its minimum.</summary>
    private const double Stiffening = 4;

    private double _multiplier;

    /// <summary>Updates λ and μ after a minimisation, and gives the violation that it left.</summary>
    public double Update(double[] state)
    {
        double violation = Equation.Excess(state);
        _multiplier += Weight * violation;
        Weight = Math.Min(Stiffening * Weight, LastStiffness);
        return Math.Abs(violation);
    }

    protected override double Residual(double[] state) => Equation.Excess(state) + _multiplier / Weight;
}
