using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace PalsPS.Spectra.Features;

/// <summary>
/// What stands out in a spectrum: its pulses, its spikes and its dead ends. Peaks, windows, combs, start values and
/// checks all read this list. Positions are indices from 0.
/// </summary>
internal sealed class SpectrumFeatures
{
    /// <summary>
    /// Zeros at an end are dead channels if the level beside them would have put this many counts there. Chance leaves
    /// them empty once in a thousand spectra, and then only empty channels are lost.
    /// </summary>
    private const double MissedCounts = 7;

    private readonly double[] _measured;

    /// <summary>Each window of a pulse asks for its end, and finding that takes a pass over all channels.</summary>
    private readonly ConcurrentDictionary<Pulse, DecayEnd> _ends = [];

    public SpectrumFeatures(double[] counts)
    {
        _measured = counts;
        Counts = counts;
        using var sums = new RunningSums(counts);
        Total = sums.Sum(0, counts.Length);
        double floor = PulseSearch.Floor(sums);
        Pulses = PulsesIn(sums, floor);

        // A spike can hide a weak peak, so the suspects are judged against the highest pulse that is left without them.
        Spike[] suspects = Features.Spikes.Suspects(Pulses, sums);
        Pulse[] rest = suspects.Length > 0 ? PulsesWithout(suspects, floor) : [];
        Pulse? truest = rest.MaxBy(pulse => pulse.Height);
        Spikes = Array.FindAll(suspects, one => truest is not null && Features.Spikes.IsNoiseBeside(one.Pulse, truest));
        if (Spikes.Length > 0)
        {
            Counts = Features.Spikes.Bridged(counts, Spikes);
            Pulses = Spikes.Length == suspects.Length ? rest : PulsesWithout(Spikes, floor);
        }

        Main = Highest(Pulses, first: 0) ?? Guess(sums, floor);
        Live = (LiveStart(floor), LiveEnd(sums));
    }

    public double Total { get; }

    /// <summary>The counts, with each spike bridged.</summary>
    public double[] Counts { get; }

    /// <summary>By rising channel, without the spikes.</summary>
    public Pulse[] Pulses { get; }

    public Spike[] Spikes { get; }

    /// <summary>The pulse to analyse, unless the user points at another.</summary>
    public Pulse Main { get; }

    /// <summary>The indices between the dead channels at either end.</summary>
    public (int From, int To) Live { get; }

    /// <summary>An empty channel has no bit set, and the runtime searches whole numbers many times faster.</summary>
    private ReadOnlySpan<long> Bits => MemoryMarshal.Cast<double, long>(Counts);

    /// <summary>
    /// The pulse that a user means. It is the one at their time zero, even if that looks like a spike, or else the
    /// highest that their window shows.
    /// </summary>
    public Pulse Meant(int first, int last, double? timeZero)
    {
        bool IsAtZero(Pulse pulse) =>
            timeZero > pulse.Edge - Pulse.Reach * pulse.Rise && timeZero < pulse.DecayStart && pulse.Edge < last;

        Pulse? atZero = Pulses.Where(IsAtZero).MaxBy(pulse => pulse.Height);
        atZero ??= Spikes.Select(spike => spike.Pulse).FirstOrDefault(IsAtZero);
        return atZero ?? Highest(Array.FindAll(Pulses, pulse => pulse.Edge < last), first) ?? Main;
    }

    public DecayEnd EndOf(Pulse pulse) => _ends.GetOrAdd(pulse, FindEnd);

    private static Pulse[] PulsesIn(RunningSums sums, double floor)
    {
        List<Summit> summits = PulseSearch.Summits(sums, floor);
        var pulses = new Pulse[summits.Count];
        (int Index, double Level) before = (PulseSearch.Bookkeeping, 0);
        foreach ((int k, Summit summit) in summits.Index())
        {
            bool isLast = k == summits.Count - 1;
            (int Index, double Level) after = isLast
                ? (sums.Length - PulseSearch.Bookkeeping, 0)
                : Valley(sums, summit.Index, summits[k + 1].Index);
            pulses[k] = new PulseMeasure(sums, (before.Index, after.Index), before.Level).Of(summit, floor);
            before = after;
        }

        return pulses;
    }

    /// <summary>The lowest place between two summits, at a scale that suits their distance.</summary>
    private static (int Index, double Level) Valley(RunningSums sums, int from, int to)
    {
        int radius = (to - from) / (Pulse.Reach * Pulse.Reach);
        (int Index, double Level) lowest = ((from + to + 1) / 2, double.PositiveInfinity);
        for (int i = from + 1; i < to; i += radius + 1)
        {
            if (sums.Around(i, radius) < lowest.Level)
                lowest = (i, sums.Around(i, radius));
        }

        return lowest;
    }

    private static Pulse Guess(RunningSums sums, double floor)
    {
        var measure = new PulseMeasure(sums, (PulseSearch.Bookkeeping, sums.Length - PulseSearch.Bookkeeping), 0);
        return measure.Of(PulseSearch.BestGuess(sums), floor) with { Shape = Shape.Noise, Shoulder = null };
    }

    private DecayEnd FindEnd(Pulse pulse)
    {
        using var sums = new RunningSums(Counts);
        return DecayEnd.Of(sums, pulse, pulse.DecayStart, Live.To);
    }

    private Pulse[] PulsesWithout(Spike[] spikes, double floor)
    {
        using var sums = new RunningSums(Features.Spikes.Bridged(_measured, spikes));
        return PulsesIn(sums, floor);
    }

    /// <summary>
    /// The pulse that stands highest from an index on. The last one is passed over if the file ends sooner after it
    /// than it follows a pulse of at least half its height: a pulsed beam repeats, and the earlier decay is whole.
    /// </summary>
    private Pulse? Highest(Pulse[] pulses, int first)
    {
        double Shown(Pulse pulse) =>
            pulse.Peak >= first ? pulse.Height : Counts[Math.Min(first, Counts.Length - 1)] - pulse.Floor;

        // A window that starts after a peak shows what is left of that pulse, and nothing of those before it.
        pulses = pulses[Math.Max(0, Array.FindLastIndex(pulses, pulse => pulse.Peak < first))..];
        Pulse? highest = pulses.MaxBy(Shown);
        if (highest is null || highest != Pulses[^1])
            return highest;

        Pulse? earlier = pulses[..^1].LastOrDefault(pulse => 2 * Shown(pulse) > highest.Height);
        int end = Bits.LastIndexOfAnyExcept(0);
        return end - highest.Peak < highest.Peak - earlier?.Peak ? earlier : highest;
    }

    private int LiveStart(double floor)
    {
        int zeros = Math.Max(0, Bits[PulseSearch.Bookkeeping..].IndexOfAnyExcept(0));
        return floor * zeros < MissedCounts ? 0 : PulseSearch.Bookkeeping + zeros;
    }

    /// <summary>The level beside the zeros is that of the last quarter of the decay.</summary>
    private int LiveEnd(RunningSums sums)
    {
        int live = Math.Max(Bits.LastIndexOfAnyExcept(0) + 1, Math.Min(Main.DecayStart, Counts.Length));
        double level = sums.Mean(live - (live - Main.DecayStart) / 4, live);
        return level * (Counts.Length - live) < MissedCounts ? Counts.Length : live;
    }
}
