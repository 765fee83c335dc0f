using MathNet.Numerics.Statistics;
using PalsPS.Spectra.Features;

namespace PalsPS.Spectra;

/// <summary>
/// Finds the weak copies of a measured curve that stand apart from its peak. The samples have them too.
/// </summary>
internal static class CurveEchoes
{
    /// <summary>
    /// Anything with more of the peak's counts is another pulse of a beam, or a peak of a delay line.
    /// </summary>
    private const double StrongestEcho = 0.05;

    /// <summary>In rise times. The first suits a sharp echo, and the last a broad and faint one.</summary>
    private static readonly int[] Lengths = [3, 12, 48];

    /// <summary>The channels of each echo, as indices with an open end.</summary>
    /// <param name="from">The first index of the peak's own curve.</param>
    public static (int From, int To)[] Find(PalsSpectrum spectrum, RunningSums sums, int from, int to)
    {
        Pulse prompt = spectrum.Prompt;
        double strongest = StrongestEcho * (sums.Sum(from, to) - prompt.Floor * (to - from));
        int begin = Math.Max(spectrum.Features.Live.From, PulseSearch.Bookkeeping);
        int end = Math.Min(spectrum.Features.Live.To, sums.Length - PulseSearch.Bookkeeping);
        bool IsWeak((int From, int To) echo) =>
            sums.Sum(echo.From, echo.To) - prompt.Floor * (echo.To - echo.From) < strongest;

        IEnumerable<(int, int)> early = Enumerable.Reverse(Raised(sums, prompt, begin, from)).TakeWhile(IsWeak);
        return [.. early, .. Raised(sums, prompt, to, end).TakeWhile(IsWeak)];
    }

    /// <summary>The runs of channels between two indices that stand above the level there, and return to it.</summary>
    private static List<(int From, int To)> Raised(RunningSums sums, Pulse prompt, int begin, int end)
    {
        int rise = (int)Math.Ceiling(prompt.Rise);
        IEnumerable<int> Starts(int length) =>
            Enumerable.Range(0, Math.Max(end - begin, 0) / length).Select(j => begin + j * length);

        // On real spectrometers the level behind the peak can be a little higher than that before it.
        int usual = Lengths[1] * rise;
        double lower = Starts(usual).Select(start => sums.Mean(start, start + usual)).LowerQuartile();
        var level = new Stretch(double.MaxNumber(prompt.Floor, lower), usual);
        IEnumerable<(int From, int To)> high =
            from length in Lengths.Select(rises => rises * rise)
            from start in Starts(length)
            where new Stretch(sums.Mean(start, start + length), length).IsAbove(level)
            select (start, start + length);

        // An echo is taken at the finest scale that shows it, and followed until it has sunk into the level.
        List<(int From, int To)> runs = [];
        int step = Lengths[0] * rise;
        bool IsRaised(int start) => sums.Mean(start, start + step) > (1 + Stretch.ChannelRipple) * level.Mean;
        foreach (
            (int first, int last) in high.Where(one => !runs.Exists(run => run.From < one.To && one.From < run.To))
        )
        {
            (int from, int to) = (first, last);
            while (from - step >= begin && IsRaised(from - step))
                from -= step;
            while (to + step <= end && IsRaised(to))
                to += step;
            runs.Add((Math.Max(from - step, begin), Math.Min(to + step, end)));
        }

        return [.. runs.Order()];
    }
}
