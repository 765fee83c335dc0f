using PalsPS.Common;

namespace PalsPS.Spectra;

/// <summary>
/// Where a spectrum's peak is and what shape it has. Positions are indices from 0, at the channels' centres.
/// </summary>
internal sealed record Prompt
{
    /// <summary>Converters keep times and totals in this many channels at either end.</summary>
    public const int Bookkeeping = 4;

    /// <summary>
    /// In standard deviations. The peak is the highest of thousands of places, so chance must not reach this.
    /// </summary>
    private const double SignificantPeak = 5;

    // The level before the peak is measured between these distances from the edge, in units of the distance from the
    // edge to the top. That is about σ of the resolution, or more, so the prompt has little left there.
    private const int LevelFrom = 8;
    private const int LevelTo = 2;

    /// <summary>A mean over a fifth of that unit to either side lowers a Gaussian's top by about a percent.</summary>
    private const int SmoothingParts = 5;

    // The rise is measured between these parts of the height, clear of the foot's and the top's noise.
    private const double RiseFrom = 0.2;
    private const double RiseTo = 0.8;

    /// <summary>In channels. An edge within one channel is no sharper than this as far as anyone can tell.</summary>
    private const double LeastRise = 0.5;

    public int Peak { get; private init; }

    public double Total { get; init; }

    /// <summary>The channels of a spike that stands higher than the peak, if there is one.</summary>
    public ChannelRange? Spike { get; init; }

    /// <summary>The level that the peak stands on, and the peak's height above it.</summary>
    public double Floor { get; private init; }
    public double Height { get; private init; }

    /// <summary>Where the rising edge passes half the height.</summary>
    public double Edge { get; private init; }

    /// <summary>The channels it takes to rise from 20 to 80%: about 1.2σ of the resolution.</summary>
    public double Rise { get; private init; }

    /// <summary>False if nothing stands out from the noise.</summary>
    public bool Found { get; private init; }

    /// <summary>Set if this does not look like a lifetime spectrum with time running forwards.</summary>
    public PalsWarning? Warning { get; init; }

    public static Prompt Find(double[] counts)
    {
        if (counts.Length < Limits.MinChannels)
            return new Prompt();
        using var sums = new RunningSums(counts);
        Prompt highest = Highest(counts, sums);
        Prompt? behind = highest.Found ? Spikes.BehindSpike(counts, sums, highest, Highest) : null;
        return behind ?? highest;
    }

    private static Prompt Highest(double[] counts)
    {
        using var sums = new RunningSums(counts);
        return Highest(counts, sums);
    }

    private static Prompt Highest(double[] counts, RunningSums sums)
    {
        double floor = PeakSearch.Floor(sums);
        (int peak, int radius, double significance) = PeakSearch.Locate(counts, sums, floor);

        // A first look at the edge tells how much to smooth the top, and where to measure the level before the peak.
        double roughEdge = new Flanks(counts, peak, radius).Rising(floor + (sums.Around(peak, radius) - floor) / 2);
        int unit = (int)Math.Ceiling(Math.Max(peak - roughEdge, 1));
        if (roughEdge - (LevelTo + 1) * unit > Bookkeeping)
        {
            int from = Math.Max((int)roughEdge - LevelFrom * unit, Bookkeeping);
            floor = Math.Min(floor, sums.Mean(from, (int)roughEdge - LevelTo * unit));
        }

        radius = Math.Max(radius, unit / SmoothingParts);
        int first = Math.Max(peak - unit, Bookkeeping);
        int last = Math.Min(peak + unit, counts.Length - Bookkeeping - 1);
        peak = PeakSearch.Highest(sums, first, last, radius, step: 1);

        var flanks = new Flanks(counts, peak, radius);
        double height = sums.Around(peak, radius) - floor;
        double rise = flanks.Rising(floor + RiseTo * height) - flanks.Rising(floor + RiseFrom * height);
        var prompt = new Prompt
        {
            Peak = peak,
            Total = sums.Sum(0, counts.Length),
            Floor = floor,
            Height = height,
            Edge = flanks.Rising(floor + height / 2),
            Rise = Math.Max(rise, LeastRise),
            Found = significance > SignificantPeak,
        };
        return prompt with { Warning = PeakShape.Judge(prompt, flanks, sums) };
    }
}
