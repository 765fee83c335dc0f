namespace PalsPS.Optimizers;

/// <summary>Brackets the nearest minimum along a direction, and closes in by parabolas and golden sections.</summary>
internal sealed class LineSearch(IBoundedProblem problem, double[] origin, double[] direction)
{
    private const double GoldenSection = 0.3819660112501051;
    private const double GoldenRatio = 1.6;

    /// <summary>Stands for a point that is not allowed: infinity would make NaN of the parabolas.</summary>
    private const double Forbidden = 1e100;

    /// <summary>2⁶⁰ steps are further than any box reaches.</summary>
    private const int MostDoublings = 60;

    // The search ends when the bracket is flat to rounding, or the next point is as good as the same.
    private const double Flat = 1e-9;
    private const double SamePoint = 1e-4;
    private const int MostSections = 40;

    private readonly double[] _point = new double[origin.Length];

    /// <summary>Moves x to the minimum, and gives the value there.</summary>
    public static double Move(IBoundedProblem problem, double[] x, double value, double[] direction)
    {
        var line = new LineSearch(problem, x, direction);
        Probe best = line.Minimize(value);
        if (!(best.Value < value))
            return value;
        line.Place(best.Step, x);
        return best.Value;
    }

    private Probe Minimize(double value)
    {
        (Probe left, Probe best, Probe right) = Bracket(value);
        for (int i = 0; i < MostSections && Math.Max(left.Value, right.Value) - best.Value > Flat; i++)
        {
            double step = Vertex(left, best, right);
            if (i > 1 && Math.Abs(step - best.Step) < SamePoint * Math.Abs(best.Step))
                break;

            // Every third point is a golden section, since parabolas alone can creep in from one side.
            bool usable = step > left.Step && step < right.Step && step != best.Step;
            if (i % 3 == 2 || !usable)
            {
                Probe further = right.Step - best.Step > best.Step - left.Step ? right : left;
                step = best.Step + GoldenSection * (further.Step - best.Step);
            }

            Probe probe = At(step);
            if (probe.Value < best.Value)
                (probe, best) = (best, probe);
            if (probe.Step < best.Step)
                left = probe;
            else
                right = probe;
        }
        return best;
    }

    private (Probe Left, Probe Best, Probe Right) Bracket(double value)
    {
        Probe behind = new(0, value);
        Probe best = At(1);
        if (best.Value >= behind.Value)
            (behind, best) = (best, behind);
        Probe ahead = At(best.Step + GoldenRatio * (best.Step - behind.Step));
        for (int i = 0; i < MostDoublings && ahead.Value < best.Value; i++)
        {
            behind = best;
            best = ahead;
            ahead = At(best.Step + 2 * (best.Step - behind.Step));
        }
        return behind.Step > ahead.Step ? (ahead, best, behind) : (behind, best, ahead);
    }

    /// <summary>The lowest point of the parabola through three probes.</summary>
    private static double Vertex(Probe a, Probe b, Probe c)
    {
        double left = (b.Step - a.Step) * (b.Value - c.Value);
        double right = (b.Step - c.Step) * (b.Value - a.Value);
        return b.Step - ((b.Step - a.Step) * left - (b.Step - c.Step) * right) / (2 * (left - right));
    }

    private Probe At(double step)
    {
        Place(step, _point);
        return new Probe(step, Math.Min(problem.Value(_point), Forbidden));
    }

    private void Place(double step, double[] point)
    {
        for (int i = 0; i < point.Length; i++)
            point[i] = Math.Clamp(origin[i] + step * direction[i], problem.Lower[i], problem.Upper[i]);
    }

    private readonly record struct Probe(double Step, double Value);
}
