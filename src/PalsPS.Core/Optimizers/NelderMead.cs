using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace PalsPS.Optimizers;

/// <summary>
/// MathNet's simplex, kept in the box, and restarted until that gains nothing: a simplex can collapse in a narrow
/// valley.
/// </summary>
internal static class NelderMead
{
    // The simplex's edges as shares of the unknowns' scales: wide at first, and then close to the best point.
    private const double FirstSize = 0.1;
    private const double LaterSize = 0.02;

    // One round ends when its values agree to near rounding, or after this many steps for each unknown.
    private const double RelativeSpread = 1e-10;
    private const int StepsPerUnknown = 300;

    /// <summary>Stands for a point that is not allowed: MathNet cannot compare infinities.</summary>
    private const double Forbidden = 1e100;

    public static Minimum Minimize(IBoundedProblem problem, ReadOnlySpan<double> start, double tolerance)
    {
        int n = start.Length;
        double[] best = start.ToArray();
        double[] inside = new double[n];
        double least = problem.Value(best);

        double Evaluate(Vector<double> x)
        {
            for (int i = 0; i < n; i++)
                inside[i] = Mirrored(x[i], problem.Lower[i], problem.Upper[i]);
            double value = problem.Exhausted ? Forbidden : problem.Value(inside);
            if (value < least)
            {
                least = value;
                best = [.. inside];
            }

            // MathNet's test of convergence is relative, and would never pass at a value of zero.
            return value < Forbidden ? value + 1 : Forbidden;
        }

        double size = FirstSize;
        double before;
        do
        {
            before = least;
            double[] scales = new double[n];
            problem.Scales(best, scales);
            Vector<double> corner = Vector<double>.Build.DenseOfArray([.. best]);
            Vector<double> edges = Vector<double>.Build.DenseOfArray(scales) * size;
            try
            {
                NelderMeadSimplex.Minimum(
                    ObjectiveFunction.Value(Evaluate),
                    corner,
                    edges,
                    RelativeSpread,
                    StepsPerUnknown * n
                );
            }
            catch (MaximumIterationsException)
            {
                // The best point is kept above; the next round starts there.
            }
            size = LaterSize;
        } while (before - least > tolerance && !problem.Exhausted);
        return new Minimum(best, least, !problem.Exhausted && double.IsFinite(least));
    }

    /// <summary>Beyond a wall the function is mirrored, so the simplex is never flat there.</summary>
    private static double Mirrored(double x, double lower, double upper)
    {
        if (x < lower)
            return Math.Min(2 * lower - x, upper);
        if (x > upper)
            return Math.Max(2 * upper - x, lower);
        return x;
    }
}
