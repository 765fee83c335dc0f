namespace PalsPS.Analysis.Distributions;

/// <summary>
/// Minimises χ²/2 + strength · penalty over non-negative amplitudes, where χ² = aᵀHa − 2bᵀa + a constant. The first
/// <paramref name="count"/> amplitudes are the grid's and sum to about one; a further one, the background, is not
/// penalised.
/// </summary>
internal abstract class Regulariser(double[][] matrix, double[] right, int count)
{
    protected double[][] Matrix => matrix;
    protected double[] Right => right;
    protected int Count => count;

    /// <summary><paramref name="from"/> is the solution for a nearby strength, if there is one.</summary>
    public abstract double[] Solve(double strength, double[]? from);

    /// <summary>
    /// Adds the penalty's second derivatives at a solution. An amplitude that is held at zero gets an infinite one.
    /// </summary>
    public abstract void AddCurvature(double strength, double[] amplitudes, double[] flat, int size);
}
