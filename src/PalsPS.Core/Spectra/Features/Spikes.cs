using PalsPS.Common;

namespace PalsPS.Spectra.Features;

/// <summary>A burst of electronic noise, and the channels that it spoils.</summary>
internal sealed record Spike(Pulse Pulse, ChannelRange Channels);

/// <summary>
/// Every true event has passed the same timing jitter, so a pulse that is far sharper than the spectrum's peak cannot
/// be made of them.
/// </summary>
internal static class Spikes
{
    /// <summary>No part of a resolution is this many times sharper than the whole.</summary>
    private const double FarSharper = 4;

    /// <summary>In channels. No converter is set so coarse that a true peak is this narrow.</summary>
    private const double UnresolvedWidth = 2.5;

    /// <summary>
    /// Noise at a converter's threshold can hold more counts than the peak, but not ten times as many.
    /// </summary>
    private const double MostAtThreshold = 10;

    /// <summary>
    /// The pulses that may be noise. They double the counts, show no decay, and are either unresolved or far sharper
    /// than the pulse with the most counts. Noise at the threshold is one too, though it falls slowly.
    /// </summary>
    public static Spike[] Suspects(Pulse[] pulses, RunningSums sums)
    {
        Pulse? largest = pulses.MaxBy(pulse => pulse.Area);
        List<Spike> suspects = [];
        foreach ((int k, Pulse pulse) in pulses.Index())
        {
            bool isUnresolved = 2 * Slowness(pulse) <= UnresolvedWidth;
            bool isSharp = pulse.Shape != Shape.Decay && (isUnresolved || IsNoiseBeside(pulse, largest!));
            if (k == 0 && pulses.Any(later => IsAtThreshold(pulse, later)))
                suspects.Add(new Spike(pulse, Extent(pulse, sums, length: pulse.Edge + pulse.Width)));
            else if (pulse.Height > pulse.Floor && (isSharp || pulse.Width <= UnresolvedWidth))
                suspects.Add(new Spike(pulse, Extent(pulse, sums, length: pulse.Width)));
        }
        return [.. suspects];
    }

    /// <summary>True if a pulse is too sharp to be made of the same events as a peak that has a whole edge.</summary>
    public static bool IsNoiseBeside(Pulse pulse, Pulse peak)
    {
        bool isHotChannel = pulse.Width <= UnresolvedWidth && peak.Width > Math.Max(UnresolvedWidth, 2 * pulse.Width);
        // A wider burst is passed over only if it could be taken for the peak. A lower one ends the window.
        bool isBurst =
            pulse.Height > peak.Height && pulse.Width < peak.Width && FarSharper * Slowness(pulse) < Slowness(peak);
        return peak.Edge > peak.Rise && (isHotChannel || isBurst);
    }

    /// <summary>The counts with each spike replaced by the lower of the channels beside it.</summary>
    public static double[] Bridged(double[] counts, Spike[] spikes)
    {
        double[] bridged = [.. counts];
        foreach (ChannelRange spike in spikes.Select(spike => spike.Channels))
        {
            double before = counts[Math.Max(spike.First - 2, 0)];
            double after = counts[Math.Min(spike.Last, counts.Length - 1)];
            Array.Fill(bridged, Math.Min(before, after), spike.First - 1, spike.Count);
        }

        return bridged;
    }

    public static PalsWarning Warning(IEnumerable<ChannelRange> spikes, string outcome) =>
        new(
            WarningCodes.Spike,
            $"Channels {string.Join(", ", spikes)} hold a spike, far sharper than the peak, which was {outcome}. "
                + "It is probably electronic noise; check the converter's threshold and the cables."
        );

    /// <summary>
    /// The rise time, which for a Gaussian is half its width. A shoulder on the edge must not stretch it.
    /// </summary>
    private static double Slowness(Pulse pulse) => Math.Min(pulse.Rise, pulse.Width / 2);

    /// <summary>It is over before a true pulse could even have risen from the first channel.</summary>
    private static bool IsAtThreshold(Pulse pulse, Pulse later) =>
        pulse.Edge + Pulse.Reach * pulse.Width < Slowness(later) && pulse.Area < MostAtThreshold * later.Area;

    /// <summary>
    /// From its half height outwards, for as long as the counts halve from one stretch to the next, and one channel
    /// more. The stretches start with the given length, and double.
    /// </summary>
    private static ChannelRange Extent(Pulse spike, RunningSums sums, double length)
    {
        int from = (int)Math.Ceiling(spike.Edge);
        int to = (int)Math.Floor(spike.Edge + spike.Width) + 1;
        int first = Math.Max((int)Math.Round(length), 1);
        bool Halves(int near, int far, int step) =>
            sums.Of(near, near + step).IsAbove(sums.Of(far, far + step), part: 1);

        for (int step = first; from > 0 && Halves(from - step, from - 2 * step, step); step *= 2)
            from -= step;
        for (int step = first; to < sums.Length && Halves(to, to + step, step); step *= 2)
            to += step;
        return new ChannelRange(Math.Max(from, 1), Math.Min(to + 1, sums.Length));
    }
}
