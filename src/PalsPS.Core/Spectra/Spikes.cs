using PalsPS.Common;

namespace PalsPS.Spectra;

/// <summary>
/// Finds bursts of electronic noise. Every true event has passed the same timing jitter, so whatever is far sharper
/// than the spectrum's peak cannot be made of them. Positions are indices from 0.
/// </summary>
internal static class Spikes
{
    // A peak that is this many times sharper than another is noise if it also holds fewer counts, or if only the other
    // has a decay. A converter's threshold noise lies in the first twentieth of its range. There the other peak needs
    // only a tenth of the counts, if it is fifty times slower, which no echo of a beam is.
    private const double Sharper = 5;
    private const double FarSharper = 50;
    private const double LeastCountsIfFarSharper = 0.1;
    private const int ThresholdParts = 20;

    /// <summary>
    /// A true peak stands well above its surroundings, unlike the step where a converter's range begins.
    /// </summary>
    private const double LeastHeightPerFloor = 3;

    /// <summary>In standard deviations. Thousands of channels are tested, so chance must not reach this.</summary>
    private const double Significant = 6;

    /// <summary>With a rise of this many channels, no true structure can fall by half within two of them.</summary>
    private const double LeastRiseInChannels = 3;
    private const int Reach = 2;

    /// <summary>
    /// The prompt of the spectrum without its highest peak, if that one is only noise. Otherwise null.
    /// </summary>
    public static Prompt? BehindSpike(double[] counts, RunningSums sums, Prompt highest, Func<double[], Prompt> find)
    {
        int from = Valley(sums, highest, direction: -1);
        int to = Valley(sums, highest, direction: 1);
        double inPeak = sums.Sum(from, to) - highest.Floor * (to - from);
        double elsewhere =
            sums.Sum(Prompt.Bookkeeping, counts.Length - Prompt.Bookkeeping) - highest.Floor * counts.Length - inPeak;
        if (elsewhere < LeastCountsIfFarSharper * inPeak)
            return null;

        var spike = new ChannelRange(from + 1, to);
        Prompt other = find(Bridged(counts, [spike]));

        double slower = other.Rise / highest.Rise;
        bool standsApart = other.Peak < from || other.Edge - other.Rise > to;
        bool isPeak = standsApart && other.Found && other.Height > LeastHeightPerFloor * other.Floor;
        bool looksTruer = elsewhere > inPeak || (highest.Warning is not null && other.Warning is null);
        bool atThreshold = highest.Peak < counts.Length / ThresholdParts;
        bool outweighs = (looksTruer && slower > Sharper) || (atThreshold && slower > FarSharper);
        return isPeak && outweighs ? other with { Total = highest.Total, Spike = spike } : null;
    }

    /// <summary>The spike that was taken for the peak at first, and those of one or two channels.</summary>
    public static List<ChannelRange> In(double[] counts, Prompt prompt)
    {
        List<ChannelRange> spikes = prompt.Spike is { } tall ? [tall] : [];
        for (
            int i = Prompt.Bookkeeping;
            prompt.Rise >= LeastRiseInChannels && i < counts.Length - Prompt.Bookkeeping;
            i++
        )
        {
            if (counts[i] <= 2 * counts[i - Reach] || counts[i] <= 2 * counts[i + Reach])
                continue;

            // Twice the root of a Poisson count has a variance of one, and the difference of two has twice that.
            double around = Math.Max(counts[i - Reach], counts[i + Reach]);
            double sigmas = Math.Sqrt(2) * (Math.Sqrt(counts[i]) - Math.Sqrt(around));
            if (sigmas > Significant && !spikes.Exists(known => i >= known.First - 1 && i < known.Last))
                spikes.Add(new ChannelRange(i, i + 2));
        }

        return spikes;
    }

    /// <summary>The counts with each spike replaced by the lower of the channels beside it.</summary>
    public static double[] Bridged(double[] counts, IReadOnlyList<ChannelRange> spikes)
    {
        double[] bridged = spikes.Count == 0 ? counts : [.. counts];
        foreach (ChannelRange spike in spikes)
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
    /// Where the counts stop falling on one side of a peak, by means over stretches that double in length.
    /// </summary>
    private static int Valley(RunningSums sums, Prompt peak, int direction)
    {
        double Mean(int near, int far) =>
            direction > 0
                ? sums.Mean(peak.Peak + near, peak.Peak + far)
                : sums.Mean(peak.Peak - far + 1, peak.Peak - near + 1);
        int room = direction > 0 ? sums.Length - peak.Peak : peak.Peak;
        int reach = (int)Math.Ceiling(2 * peak.Rise);
        while (
            2 * reach < room
            && Mean(reach, 2 * reach) < Mean(reach / 2, reach)
            && Mean(reach / 2, reach) > 2 * peak.Floor
        )
        {
            reach *= 2;
        }

        return peak.Peak + direction * Math.Min(reach, room);
    }
}
