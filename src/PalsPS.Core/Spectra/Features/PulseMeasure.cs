namespace PalsPS.Spectra.Features;

/// <summary>Measures one pulse, with as much smoothing as its counts need and as little as its shape allows.</summary>
/// <param name="room">The indices that belong to it: from the valley before it to the one after it.</param>
/// <param name="valley">The level of the valley before it, or 0 for the first pulse.</param>
internal readonly struct PulseMeasure(RunningSums sums, (int From, int To) room, double valley)
{
    /// <summary>The rise is measured between this part of the height and one minus it.</summary>
    public const double RiseFrom = 0.2;

    /// <summary>In standard deviations. A height that is known to 7% needs no more smoothing.</summary>
    private const double PreciseHeight = 15;

    /// <summary>In channels. An edge within one channel is no sharper than this as far as anyone can tell.</summary>
    private const double LeastRise = 0.5;

    /// <param name="floor">That of the whole spectrum.</param>
    public Pulse Of(Summit summit, double floor)
    {
        // A pulse stands on the tail of the one before it if that has not come down to its own foot.
        bool isOnTail = valley - floor > PeakShape.Foot * (sums.Around(summit.Index, summit.Scale / 2) - floor);
        double ground = isOnTail ? valley : floor;
        (int peak, int radius) = Smoothed(summit, ground);
        if (radius == 0)
            peak = HighestOfThree(peak, ground);

        // A first look at the edge gives a length: about σ of the resolution, or more.
        double roughEdge = FlanksOf(peak, radius).Rising((sums.Around(peak, radius) + ground) / 2);
        int length = (int)Math.Ceiling(Math.Max(peak - roughEdge, 1));
        floor = isOnTail ? valley : Math.Min(floor, LevelBefore((int)roughEdge, length));

        // Smoothing over a fifth of that length lowers a Gaussian's top by a percent, and steadies its place.
        int topRadius = Math.Max(radius, (int)(RiseFrom * length));
        peak = Highest(peak, length, topRadius, step: 1);
        double height = sums.Around(peak, topRadius) - floor;

        // Smoothing alone makes an edge rise over 0.6 of its stretch. It must not be what the rise comes from.
        while (radius > 0 && RiseOf(FlanksOf(peak, radius), floor, height) < 2 * radius + 1)
            radius /= 2;

        Flanks flanks = FlanksOf(peak, radius);
        double edge = flanks.Rising(floor + height / 2);
        double rise = Math.Max(RiseOf(flanks, floor, height), LeastRise);
        var pulse = new Pulse(peak, floor, height, edge, rise, Width: flanks.Falling(floor + height / 2) - edge);
        return PeakShape.Judged(pulse, flanks, sums, room.To);
    }

    private static double RiseOf(Flanks flanks, double floor, double height) =>
        flanks.Rising(floor + (1 - RiseFrom) * height) - flanks.Rising(floor + RiseFrom * height);

    /// <summary>
    /// The top, averaged over ever more channels until its height is precise. An average counts as long as it spans no
    /// more than half the pulse's width, and the trials end when they have diluted the pulse to half its height.
    /// </summary>
    private (int Peak, int Radius) Smoothed(Summit summit, double floor)
    {
        (int Peak, int Radius, double Height) best = (summit.Index, 0, 0);
        for (int radius = summit.Scale / 4; radius < room.To - room.From; radius = 2 * radius + 1)
        {
            int peak = Highest(best.Peak, summit.Scale + 2 * radius, radius, step: 1 + radius / Pulse.Reach);
            double height = sums.Around(peak, radius) - floor;
            if (height <= best.Height / 2)
                break;

            Flanks flanks = FlanksOf(peak, radius);
            double width = flanks.Falling(floor + height / 2) - flanks.Rising(floor + height / 2);
            if (best.Height == 0 || width >= 4 * radius)
                best = (peak, radius, height);
            if (height > PreciseHeight * Math.Sqrt((floor + height) / (2 * radius + 1)))
                break;
        }

        return (best.Peak, best.Radius);
    }

    /// <summary>One channel may be high by chance, so each place is judged by the least of three neighbours.</summary>
    private int HighestOfThree(int top, double ground)
    {
        Flanks flanks = FlanksOf(top, radius: 0);
        double half = (sums.Around(top, 0) + ground) / 2;
        int last = (int)flanks.Falling(half);
        (int Index, double Least) best = (top, half);
        for (int i = (int)flanks.Rising(half) + 1; i <= last; i++)
        {
            double least = Math.Min(sums.Sum(i, i + 1), Math.Min(sums.Sum(i - 1, i), sums.Sum(i + 1, i + 2)));
            if (least > best.Least)
                best = (i, least);
        }

        return best.Index;
    }

    /// <summary>
    /// The level around the end of the resolution's reach, or infinity if there are no channels for it.
    /// </summary>
    private double LevelBefore(int edge, int length)
    {
        int from = Math.Max(edge - 2 * Pulse.Reach * length, room.From);
        int to = edge - Pulse.Reach / 2 * length;
        return to - from > length ? sums.Mean(from, to) : double.PositiveInfinity;
    }

    private int Highest(int around, int reach, int radius, int step) =>
        sums.Highest(Math.Max(around - reach, room.From), Math.Min(around + reach, room.To - 1), radius, step);

    private Flanks FlanksOf(int peak, int radius) => new(sums, room, peak, radius);
}
