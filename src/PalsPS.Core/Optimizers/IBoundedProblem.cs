namespace PalsPS.Optimizers;

/// <summary>A function to minimise within a box. It may be +∞ at points that are not allowed.</summary>
internal interface IBoundedProblem
{
    double[] Lower { get; }
    double[] Upper { get; }

    /// <summary>True once the budget of evaluations is spent.</summary>
    bool Exhausted { get; }

    double Value(ReadOnlySpan<double> x);

    /// <summary>For each unknown, a step that counts as large near x.</summary>
    void Scales(ReadOnlySpan<double> x, Span<double> scales);
}

/// <summary>A function that near x is about F + 2 gᵀp + pᵀHp, with H positive semi-definite.</summary>
internal interface ILeastSquaresProblem : IBoundedProblem
{
    NormalMatrix CreateMatrix();

    /// <summary>Gives F, and fills in g and H.</summary>
    double Expand(ReadOnlySpan<double> x, Span<double> gradient, NormalMatrix matrix);
}

internal sealed record Minimum(double[] X, double Value, bool Converged)
{
    /// <summary>H at <see cref="X"/>, where the method has it.</summary>
    public NormalMatrix? Matrix { get; init; }
}
