using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace PalsPS;

/// <summary>
/// MathNet's simplex, kept in the box, and restarted until that gains nothing: a simplex can collapse in a narrow
/// valley.
/// </summary>
internal static class NelderMead
{
    public static Minimum Minimize(IBoundedProblem problem, ReadOnlySpan<double> start, double tolerance)
    {
        int n = start.Length;
        double[] best = start.ToArray();
        double[] inside = new double[n];
        double[] steps = new double[n];
        double least = problem.Value(best);
        double before;

        // Beyond a wall the function is mirrored, so the simplex is never flat there.
        double Mirrored(Vector<double> x)
        {
            for (int i = 0; i < n; i++)
            {
                double mirrored =
                    x[i] < problem.Lower[i] ? 2 * problem.Lower[i] - x[i]
                    : x[i] > problem.Upper[i] ? 2 * problem.Upper[i] - x[i]
                    : x[i];
                inside[i] = Math.Clamp(mirrored, problem.Lower[i], problem.Upper[i]);
            }
            double value = problem.Exhausted ? 1e100 : problem.Value(inside);
            if (value < least)
            {
                least = value;
                best = [.. inside];
            }
            return value < 1e100 ? value + 1 : 1e100;
        }

        double size = 0.1;
        do
        {
            before = least;
            problem.Scales(best, steps);
            try
            {
                NelderMeadSimplex.Minimum(
                    ObjectiveFunction.Value(Mirrored),
                    Vector<double>.Build.DenseOfArray([.. best]),
                    Vector<double>.Build.DenseOfArray(steps) * size,
                    1e-10,
                    300 * n
                );
            }
            catch (MaximumIterationsException)
            {
                // The best point is kept above; the next round starts there.
            }
            size = 0.02;
        } while (before - least > tolerance && !problem.Exhausted);
        return new Minimum(best, least, !problem.Exhausted && double.IsFinite(least));
    }
}
