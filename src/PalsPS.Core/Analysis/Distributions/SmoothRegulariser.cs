using PalsPS.Optimizers;

namespace PalsPS.Analysis.Distributions;

/// <summary>The penalty is the squared second difference along ln τ, as in CONTIN.</summary>
internal sealed class SmoothRegulariser(double[][] matrix, double[] right, int count)
    : Regulariser(matrix, right, count)
{
    /// <summary>DᵀD for the second difference D = (1, −2, 1), by distance from the diagonal.</summary>
    private static readonly double[] Stencil = [6, -4, 1];

    public override double[] Solve(double strength, double[]? from)
    {
        double[][] penalised = [.. Matrix.Select(row => row.ToArray())];
        AddDifferences(strength, (i, j, value) => penalised[i][j] += value);
        return NonNegativeLeastSquares.Solve(penalised, Right);
    }

    public override void AddCurvature(double strength, double[] amplitudes, double[] flat, int size)
    {
        AddDifferences(strength, (i, j, value) => flat[i * size + j] += value);
        for (int i = 0; i < Count; i++)
        {
            if (amplitudes[i] == 0)
                flat[i * size + i] = double.PositiveInfinity;
        }
    }

    /// <summary>The distribution is taken as zero beyond both ends of the grid.</summary>
    private void AddDifferences(double strength, Action<int, int, double> add)
    {
        int reach = Stencil.Length - 1;
        for (int i = 0; i < Count; i++)
        {
            for (int j = Math.Max(0, i - reach); j <= Math.Min(Count - 1, i + reach); j++)
                add(i, j, strength * Stencil[Math.Abs(i - j)]);
        }
    }
}
