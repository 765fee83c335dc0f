namespace PalsPS.Optimizers;

/// <summary>
/// Powell's conjugate directions within a box. The directions are reset whenever they stop gaining, in case they have
/// become dependent.
/// </summary>
internal static class Powell
{
    /// <summary>The length of a first direction, as a share of its unknown's scale.</summary>
    private const double FirstStep = 0.02;

    /// <summary>In a narrow valley each sweep gains little, so sweeps go on to this share of the tolerance.</summary>
    private const double SweepShare = 0.01;

    public static Minimum Minimize(IBoundedProblem problem, ReadOnlySpan<double> start, double tolerance)
    {
        double[] x = start.ToArray();
        double value = problem.Value(x);
        double before;
        do
        {
            before = value;
            double[][] directions = Axes(problem, x);
            double beforeSweep = double.PositiveInfinity;
            while (beforeSweep - value > SweepShare * tolerance && !problem.Exhausted)
            {
                beforeSweep = value;
                value = Sweep(problem, x, value, directions);
            }
        } while (before - value > tolerance && !problem.Exhausted);
        return new Minimum(x, value, !problem.Exhausted && double.IsFinite(value));
    }

    private static double[][] Axes(IBoundedProblem problem, double[] x)
    {
        double[] scales = new double[x.Length];
        problem.Scales(x, scales);
        double[][] directions = Vectors.Square(x.Length);
        for (int i = 0; i < x.Length; i++)
            directions[i][i] = FirstStep * scales[i];
        return directions;
    }

    /// <summary>
    /// Minimises along each direction, then along the net move, which replaces the direction that gained most.
    /// </summary>
    private static double Sweep(IBoundedProblem problem, double[] x, double value, double[][] directions)
    {
        double[] origin = [.. x];
        (double Gain, int Index) most = (0, -1);
        for (int i = 0; i < x.Length; i++)
        {
            double next = LineSearch.Move(problem, x, value, directions[i]);
            if (value - next > most.Gain)
                most = (value - next, i);
            value = next;
        }
        if (most.Index < 0)
            return value;

        Array.Copy(directions, most.Index + 1, directions, most.Index, x.Length - most.Index - 1);
        directions[^1] = [.. x.Zip(origin, (now, then) => now - then)];
        return LineSearch.Move(problem, x, value, directions[^1]);
    }
}
