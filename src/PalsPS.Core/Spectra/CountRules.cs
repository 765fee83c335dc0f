using PalsPS.Common;
using PalsPS.Spectra.Events;

namespace PalsPS.Spectra;

/// <summary>What every source of counts must satisfy.</summary>
internal static class CountRules
{
    /// <summary>Widths that agree to six digits differ only in how they were written.</summary>
    private const double SameWidth = 1e-6;

    public static bool AreSameWidth(double? a, double? b) => a == b || Math.Abs(b / a - 1 ?? 1) <= SameWidth;

    /// <summary>Analysers have a power of two of channels, or a round number.</summary>
    public static bool IsUsualLength(int channels) => channels % 256 == 0 || channels % 100 == 0;

    /// <summary>Neighbouring channels away from the peak agree within five standard deviations.</summary>
    public static bool MayBeNeighbours(double a, double b) =>
        Math.Abs(a - b) <= 5 * Math.Sqrt(Math.Abs(a) + Math.Abs(b));

    public static bool IsCount(double value) => value is >= 0 and <= Limits.Count;

    public static bool IsWidth(double value) => value is >= Limits.MinChannelWidth and <= Limits.MaxChannelWidth;

    public static PalsException NotACount(string place, double value) =>
        PalsException.BadFile(
            place,
            value < 0
                ? $"the count {Numbers.Exact(value)} is negative. Use the raw counts, with no background subtracted."
                : $"{Numbers.Exact(value)} cannot be a count. Correct it, or export the spectrum again."
        );

    public static PalsException TooMany(string place) =>
        PalsException.BadFile(
            place,
            $"more channels than the limit of {Limits.Channels}. "
                + $"Check that it is the right file, or rebin it when you export it. {EventSigns.Remedy}"
        );

    /// <summary>Wraps counts that a caller already has.</summary>
    public static PalsSpectrum Wrap(string name, double[] counts, double? channelWidth)
    {
        int bad = Array.FindIndex(counts, count => !IsCount(count));
        if (bad >= 0)
            throw NotACount($"{name}, channel {bad + 1}", counts[bad]);
        return new PalsSpectrum(name, "counts", [.. counts]) { ChannelWidth = channelWidth };
    }
}
