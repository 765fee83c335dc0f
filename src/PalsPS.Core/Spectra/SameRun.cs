using PalsPS.Common;
using PalsPS.Spectra.Features;

namespace PalsPS.Spectra;

/// <summary>
/// Finds runs that were saved twice. The later save holds every count of the earlier one, so no channel has lost any,
/// and the two differ by less than independent runs would. Dates cannot show this: different runs may share theirs.
/// </summary>
internal static class SameRun
{
    /// <summary>
    /// Different samples have different ratios along the decay, so the ratio is taken over so many channels.
    /// </summary>
    private const int Block = 16;

    /// <summary>For each spectrum, a warning if another one is an earlier or a later save of its run.</summary>
    public static PalsWarning?[] Among(IReadOnlyList<PalsSpectrum> spectra)
    {
        var warnings = new PalsWarning?[spectra.Count];
        int[] order = [.. Enumerable.Range(0, spectra.Count).OrderBy(b => spectra[b].TotalCounts)];
        foreach ((int place, int earlier) in order.Index())
        {
            int later = order.Skip(place + 1).LastOrDefault(b => Continues(spectra[b], spectra[earlier]), -1);
            if (later < 0)
                continue;
            warnings[earlier] = new PalsWarning(
                WarningCodes.SameRun,
                $"{spectra[later].Name} holds every count of {spectra[earlier].Name}, so they are one run that was "
                    + "saved twice. Counts that are used twice make all errors too small, and can pass for a further "
                    + $"component. Leave out {spectra[earlier].Name}."
            );
            warnings[later] ??= warnings[earlier];
        }

        return warnings;
    }

    private static bool Continues(PalsSpectrum later, PalsSpectrum earlier)
    {
        if (later.Channels != earlier.Channels || earlier.TotalCounts == 0)
            return false;

        // Starting at the peak settles it within a few channels for nearly all pairs.
        for (int k = 0; k < later.Channels; k++)
        {
            int i = (earlier.Prompt.Peak + k) % later.Channels;
            if (later.Values[i] < earlier.Values[i] || !double.IsInteger(earlier.Values[i]))
                return false;
        }

        return AreTooAlike(earlier, later);
    }

    /// <summary>
    /// A long run also has more counts than a short one in every channel. But then each channel's n counts fall to the
    /// two by chance, in a ratio p : q. Its χ² has the mean 1, and the variance 2 + (1 − 6pq)/npq.
    /// </summary>
    private static bool AreTooAlike(PalsSpectrum earlier, PalsSpectrum later)
    {
        double shortfall = 0;
        double variance = 0;
        for (int first = 0; first < later.Channels; first += Block)
        {
            int count = Math.Min(Block, later.Channels - first);
            ReadOnlySpan<double> own = earlier.Values.AsSpan(first, count);
            ReadOnlySpan<double> other = later.Values.AsSpan(first, count);
            double ofEarlier = 0;
            double all = 0;
            for (int i = 0; i < count; i++)
            {
                ofEarlier += own[i];
                all += own[i] + other[i];
            }

            double p = ofEarlier / all;
            double pq = p * (1 - p);
            if (!(pq > 0))
                continue;

            // Taking p from the block costs one degree of freedom.
            shortfall -= 1;
            for (int i = 0; i < count; i++)
            {
                double n = own[i] + other[i];
                if (n == 0)
                    continue;
                double excess = own[i] - n * p;
                shortfall += 1 - excess * excess / (n * pq);
                variance += 2 + (1 - 6 * pq) / (n * pq);
            }
        }

        return shortfall > Stretch.Significant * Math.Sqrt(variance);
    }
}
