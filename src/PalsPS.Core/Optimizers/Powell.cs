namespace PalsPS;

/// <summary>
/// Powell's conjugate directions within a box. The directions are reset whenever they stop gaining, in case they have
/// become dependent.
/// </summary>
internal static class Powell
{
    private const double Golden = 0.3819660112501051;

    public static Minimum Minimize(IBoundedProblem problem, ReadOnlySpan<double> start, double tolerance)
    {
        double[] x = start.ToArray();
        double[] scales = new double[x.Length];
        double value = problem.Value(x);
        double before;
        do
        {
            before = value;
            problem.Scales(x, scales);
            double[][] directions = Vectors.Square(x.Length);
            for (int i = 0; i < x.Length; i++)
                directions[i][i] = 0.02 * scales[i];
            for (double last = double.PositiveInfinity; last - value > tolerance / 100 && !problem.Exhausted; )
            {
                last = value;
                value = Sweep(problem, x, value, directions);
            }
        } while (before - value > tolerance && !problem.Exhausted);
        return new Minimum(x, value, !problem.Exhausted && double.IsFinite(value));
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
            double next = AlongLine(problem, x, value, directions[i]);
            if (value - next > most.Gain)
                most = (value - next, i);
            value = next;
        }
        if (most.Index < 0)
            return value;
        Array.Copy(directions, most.Index + 1, directions, most.Index, x.Length - most.Index - 1);
        directions[^1] = [.. x.Zip(origin, (now, then) => now - then)];
        return AlongLine(problem, x, value, directions[^1]);
    }

    /// <summary>
    /// Brackets the nearest minimum along a direction, closes in by parabolas and golden sections, and moves x there.
    /// </summary>
    private static double AlongLine(IBoundedProblem problem, double[] x, double value, double[] direction)
    {
        double[] point = new double[x.Length];
        (double T, double F) At(double t)
        {
            for (int i = 0; i < x.Length; i++)
                point[i] = Math.Clamp(x[i] + t * direction[i], problem.Lower[i], problem.Upper[i]);
            return (t, Math.Min(problem.Value(point), 1e100));
        }

        (double T, double F) a = (0, value);
        (double T, double F) b = At(1);
        if (b.F >= a.F)
            (a, b) = (b, a);
        (double T, double F) c = At(b.T + 1.6 * (b.T - a.T));
        for (int i = 0; i < 60 && c.F < b.F; i++)
            (a, b, c) = (b, c, At(c.T + 2 * (c.T - b.T)));
        if (a.T > c.T)
            (a, c) = (c, a);

        for (int i = 0; i < 40 && Math.Max(a.F, c.F) - b.F > 1e-9; i++)
        {
            double left = (b.T - a.T) * (b.F - c.F);
            double right = (b.T - c.T) * (b.F - a.F);
            double t = b.T - ((b.T - a.T) * left - (b.T - c.T) * right) / (2 * (left - right));
            if (i > 1 && Math.Abs(t - b.T) < 1e-4 * Math.Abs(b.T))
                break;
            if (i % 3 == 2 || !(t > a.T && t < c.T) || t == b.T)
                t = b.T + Golden * (c.T - b.T > b.T - a.T ? c.T - b.T : a.T - b.T);
            (double T, double F) d = At(t);
            if (d.F < b.F)
                (a, b, c) = d.T < b.T ? (a, d, b) : (b, d, c);
            else if (d.T < b.T)
                a = d;
            else
                c = d;
        }

        if (!(b.F < value))
            return value;
        for (int i = 0; i < x.Length; i++)
            x[i] = Math.Clamp(x[i] + b.T * direction[i], problem.Lower[i], problem.Upper[i]);
        return b.F;
    }
}
