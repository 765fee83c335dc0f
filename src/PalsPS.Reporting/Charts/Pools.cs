using PalsPS.Optimizers;
using PalsPS.Spectra.Features;

namespace PalsPS.Reporting.Charts;

/// <summary>
/// Joins neighbouring channels for display. Below a few counts a channel, points lie in stripes at 1, 2 and 3, a
/// logarithmic axis hides the zeros, and a right fit seems to miss them all.
/// </summary>
internal static class Pools
{
    /// <summary>From this many counts on, a channel is rarely empty and its residual is roughly normal.</summary>
    private const double FewCounts = 8;

    /// <summary>A pool of this many counts is known to about a quarter.</summary>
    private const double PoolCounts = 14;

    /// <summary>After the peak, a decay changes little over this part of the time since the peak.</summary>
    private const double PartOfTime = 0.04;

    /// <summary>Runs of channels from 0, each of at least its least length.</summary>
    public static List<Range> Of(
        int channels,
        Func<int, double> level,
        Func<int, int> leastLength,
        Func<int, bool>? isBoundary = null
    )
    {
        List<Range> pools = [];
        for (int from = 0; from < channels; from = pools[^1].End.Value)
        {
            int least = leastLength(from);
            double sum = level(from);
            int to = from + 1;
            for (; to < channels && isBoundary?.Invoke(to) != true; to++)
            {
                bool needsCounts = level(to) < FewCounts && sum < (to == from + 1 ? FewCounts : PoolCounts);
                if (to - from >= least && !needsCounts)
                    break;
                sum += level(to);
            }

            // A thin rest at the end joins the pool before it.
            bool joins = to == channels && sum < FewCounts && pools.Count > 0 && isBoundary?.Invoke(from) != true;
            if (joins)
                pools[^1] = pools[^1].Start..to;
            else
                pools.Add(from..to);
        }

        return pools;
    }

    /// <summary>Least lengths that resolve the peak, and grow with the distance from it up to a limit.</summary>
    public static Func<int, int> Widening(Pulse prompt, int firstIndex, double longest, double partOfRise = 0.5) =>
        i =>
            (int)
                Math.Max(
                    1,
                    Math.Min(
                        longest,
                        Math.Max(partOfRise * prompt.Rise, PartOfTime * Math.Abs(firstIndex + i - prompt.Peak))
                    )
                );

    /// <summary>A fit's points as means over their pools. A pool's residual is that of its sum.</summary>
    public static PalsCurvePoint[] Of(IReadOnlyList<PalsCurvePoint> curve, Func<int, int> leastLength)
    {
        PalsCurvePoint[] points = [.. curve];
        List<Range> pools = Of(
            points.Length,
            i => points[i].Fit,
            leastLength,
            i => i > 0 && points[i].Excluded != points[i - 1].Excluded
        );
        return [.. pools.Select(pool => Mean(points[pool]))];
    }

    /// <summary>A spectrum's counts, smoothed enough to say where they are few.</summary>
    public static Func<int, double> LevelOf(double[] counts)
    {
        const int Reach = 25;
        double[] sums = new double[counts.Length + 1];
        for (int i = 0; i < counts.Length; i++)
            sums[i + 1] = sums[i] + counts[i];
        return i =>
        {
            int from = Math.Max(0, i - Reach);
            int to = Math.Min(counts.Length, i + Reach + 1);
            return (sums[to] - sums[from]) / (to - from);
        };
    }

    private static PalsCurvePoint Mean(PalsCurvePoint[] pool)
    {
        if (pool.Length == 1)
            return pool[0];
        double time = 0;
        double counts = 0;
        double fit = 0;
        double background = 0;
        double source = 0;
        double[] components = new double[pool[0].Components.Length];
        foreach (PalsCurvePoint point in pool)
        {
            time += point.Time;
            counts += point.Counts;
            fit += point.Fit;
            background += point.Background;
            source += point.Source;
            Vectors.AddTo(components, 1.0 / pool.Length, point.Components.AsSpan());
        }

        return pool[0] with
        {
            Time = time / pool.Length,
            Counts = counts / pool.Length,
            Fit = fit / pool.Length,
            Residual = fit > 0 ? (counts - fit) / Math.Sqrt(fit) : 0,
            Background = background / pool.Length,
            Source = source / pool.Length,
            Components = [.. components],
        };
    }
}
