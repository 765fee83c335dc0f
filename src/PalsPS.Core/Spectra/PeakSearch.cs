using System.Runtime.CompilerServices;

namespace PalsPS.Spectra;

/// <summary>Finds a spectrum's highest place, and the level that it stands on.</summary>
internal static class PeakSearch
{
    private const int Bookkeeping = Prompt.Bookkeeping;

    /// <summary>Each stretch is long enough to average the noise, and most lie clear of the decay.</summary>
    private const int Stretches = 64;

    /// <summary>In standard deviations. The height of such a peak is known to 7%, and needs no smoothing.</summary>
    private const double ClearPeak = 15;

    /// <summary>
    /// Twice the smoothing gains a factor of √2 on a peak that is wider still. Much less means that it is not.
    /// </summary>
    private const double WorthSmoothing = 1.15;

    /// <summary>No prompt is wider than this part of its spectrum.</summary>
    private const int WidestParts = 16;

    /// <summary>A smoothed spectrum changes little within a quarter of the radius.</summary>
    private const int StepsPerRadius = 4;

    /// <summary>The lower quartile of the stretches' means, leaving out dead ones.</summary>
    public static double Floor(RunningSums sums)
    {
        Span<double> means = stackalloc double[Stretches];
        int width = (sums.Length + Stretches - 1) / Stretches;
        int live = 0;
        for (int from = 0; from < sums.Length; from += width)
        {
            if (sums.Sum(from, from + width) > 0)
                means[live++] = sums.Mean(from, from + width);
        }

        means[..live].Sort();

        // If three quarters are empty, the zeros are the background and not dead channels.
        return live < Stretches / 4 ? 0 : means[live / 4];
    }

    /// <summary>The highest place, at the least smoothing that lifts it clearly out of the noise.</summary>
    public static (int Peak, int Radius, double Significance) Locate(double[] counts, RunningSums sums, double floor)
    {
        (int top, double height) = HighestOfThree(counts);
        (int Peak, int Radius, double Significance) best = (top, 0, Significance(height, floor));
        for (int radius = 1; best.Significance < ClearPeak && radius < counts.Length / WidestParts; radius *= 2)
        {
            int margin = Bookkeeping + radius;
            int peak = Highest(sums, margin, counts.Length - margin - 1, radius, Math.Max(1, radius / StepsPerRadius));
            double significance = Significance(sums.Sum(peak - radius, peak + radius + 1), floor * (2 * radius + 1));
            if (significance > WorthSmoothing * best.Significance)
                best = (peak, radius, significance);
        }

        return best;
    }

    /// <summary>The place from first to last with the most counts within the radius.</summary>
    public static int Highest(RunningSums sums, int first, int last, int radius, int step)
    {
        (int Index, double Sum) best = (first, -1);
        for (int i = first; i <= last; i += step)
        {
            int from = Math.Max(i - radius, Bookkeeping);
            int to = Math.Min(i + radius + 1, sums.Length - Bookkeeping);
            double sum = sums.Sum(from, to);
            if (sum > best.Sum)
                best = (i, sum);
        }

        return best.Index;
    }

    private static double Significance(double counts, double expected) =>
        (counts - expected) / Math.Sqrt(Math.Max(counts, 1));

    /// <summary>
    /// Judges a place by the least of three neighbours, which ignores a spike of one or two channels.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Index, double Height) HighestOfThree(double[] counts)
    {
        (int Index, double Height) top = (Bookkeeping, 0);
        for (int i = Bookkeeping + 1; i < counts.Length - Bookkeeping - 1; i++)
        {
            if (counts[i] > top.Height && counts[i - 1] > top.Height && counts[i + 1] > top.Height)
                top = (i, Math.Min(counts[i], Math.Min(counts[i - 1], counts[i + 1])));
        }

        return top;
    }
}
