namespace PalsPS.Spectra.Features;

/// <summary>The top of a pulse, and the width of the stretches in which it first stood out.</summary>
internal readonly record struct Summit(int Index, int Scale);

/// <summary>
/// Finds where the counts rise and fall again. The spectrum is walked in stretches of 2, 4, 8 and more channels, so
/// each pulse is found at the finest scale that its counts allow.
/// </summary>
internal static class PulseSearch
{
    /// <summary>Converters keep times and totals in this many channels at either end.</summary>
    public const int Bookkeeping = 4;

    /// <summary>The floor comes from this many stretches: enough that most lie clear of the decay.</summary>
    private const int FloorStretches = 64;

    private static readonly Comparer<Summit> ByIndex = Comparer<Summit>.Create((a, b) => a.Index.CompareTo(b.Index));

    /// <summary>The lower quartile of the stretches' means, leaving out dead ones.</summary>
    public static double Floor(RunningSums sums)
    {
        Span<double> means = stackalloc double[FloorStretches];
        int width = (sums.Length + FloorStretches - 1) / FloorStretches;
        int live = 0;
        for (int from = 0; from < sums.Length; from += width)
        {
            if (sums.Sum(from, from + width) > 0)
                means[live++] = sums.Mean(from, from + width);
        }

        means[..live].Sort();

        // If three quarters are empty, the zeros are the background and not dead channels.
        return live < FloorStretches / 4 ? 0 : means[live / 4];
    }

    /// <summary>By rising channel. A pulse that holds a summit of a finer scale is known already.</summary>
    public static List<Summit> Summits(RunningSums sums, double floor)
    {
        List<Summit> found = [];
        for (int width = 2; width <= sums.Length / Pulse.Reach; width *= 2)
        {
            List<(int Valley, int Top)> pulses = new PulseWalk(sums, floor, width).Pulses();
            foreach ((int k, (int valley, int top)) in pulses.Index())
            {
                int nextValley = k + 1 < pulses.Count ? pulses[k + 1].Valley : sums.Length;
                int place = found.BinarySearch(new Summit(valley, Scale: 0), ByIndex);
                place = place < 0 ? ~place : place;
                if (place == found.Count || found[place].Index >= nextValley)
                    found.Insert(place, new Summit(top + width / 2, width));
            }
        }

        return found;
    }

    /// <summary>Where the counts are highest, for a spectrum in which nothing stands out.</summary>
    public static Summit BestGuess(RunningSums sums)
    {
        int radius = sums.Length / FloorStretches;
        int margin = Bookkeeping + radius;
        return new Summit(sums.Highest(margin, sums.Length - margin - 1, radius, step: 1), Scale: radius + 1);
    }
}
