using PalsPS.Common;
using PalsPS.Models.Curves;
using PalsPS.Spectra.Features;

namespace PalsPS.Spectra;

/// <summary>
/// Takes from a prompt or reference spectrum the channels that hold its curve, and puts knots along them.
/// </summary>
internal static class CurveFinder
{
    /// <summary>Fewer counts give the curve's width to no better than 2%, and show nothing of its wings.</summary>
    private const double LeastCounts = 1000;

    /// <summary>In standard deviations. A false alarm only makes the curve longer.</summary>
    private const double Visible = 3;

    /// <summary>
    /// The curve is followed this much further than it is visible, so that it has faded where it is cut off.
    /// </summary>
    private const double Margin = 1.25;

    /// <summary>The background comes from up to this many times the curve's own length after it.</summary>
    private const int LevelLengths = 4;

    /// <summary>
    /// Knots lie a rise time apart, about σ, within this many of those around the peak. Further out they thin out.
    /// </summary>
    private const double DenseRises = 3;

    // Closer knots are tried for a curve with more structure, down to about a third of σ and to two channels.
    private const double Refinement = 1.5;
    private const int MostRefinements = 3;
    private const double ClosestKnots = 2;

    /// <summary>
    /// Akaike's criterion. The spectrum may well be more precise than the curve, so a knot is not denied lightly.
    /// </summary>
    private const double PricePerKnot = 2;

    /// <summary>
    /// A cut below this part of the peak's height loses too few counts to move a lifetime by a picosecond.
    /// </summary>
    private const double HighestCut = 3e-4;

    /// <summary>
    /// An echo is a copy of the peak, or a blurred one, and about six of its standard deviations show.
    /// </summary>
    private const int IntervalsPerEcho = 6;

    public static SmoothCurve Find(PalsSpectrum spectrum)
    {
        Pulse prompt = spectrum.Prompt;
        if (!prompt.Found)
            throw Unusable(spectrum, "no peak stands out from the noise");

        double[] counts = spectrum.Features.Counts;
        using var sums = new RunningSums(counts);
        int from = End(sums, prompt, direction: -1);
        int to = End(sums, prompt, direction: 1);
        RequireWhole(spectrum, sums, from, to);
        double total = sums.Sum(from, to) - prompt.Floor * (to - from);
        if (total < LeastCounts)
        {
            throw Unusable(
                spectrum,
                $"its peak holds {Numbers.Short(total, 3)} counts, and at least {LeastCounts} are needed"
            );
        }

        if (to - from < CubicSplines.Order * ClosestKnots)
            throw Unusable(spectrum, $"its peak spans only {to - from} channels");

        (int From, int To)[] echoes = CurveEchoes.Find(spectrum, sums, from, to);
        (from, to) = (
            echoes.Select(echo => echo.From).Append(from).Min(),
            echoes.Select(echo => echo.To).Append(to).Max()
        );
        int usable = DecayEnd.Of(sums, prompt, start: to, spectrum.Features.Live.To).Index;
        int end = Math.Clamp(usable, to, to + LevelLengths * (to - from));
        double[] KnotsAt(double spacing)
        {
            double[] knots = Knots(to - from, prompt.Peak + 0.5 - from, DenseRises * prompt.Rise, spacing);
            foreach ((int first, int last) in echoes)
                knots = WithKnotsAlong(knots, first - from, last - from, spacing);
            return knots;
        }

        IEnumerable<double> spacings = Enumerable
            .Range(0, MostRefinements + 1)
            .Select(step => Math.Max(prompt.Rise / Math.Pow(Refinement, step), ClosestKnots));
        return spacings
            .Distinct()
            .Select(spacing => new SmoothCurve(counts[from..end], KnotsAt(spacing)))
            .MinBy(curve => curve.Deviance + PricePerKnot * curve.Knots.Length)!;
    }

    /// <summary>
    /// A curve that is still high where the counts begin or end has lost a part that nothing replaces.
    /// </summary>
    private static void RequireWhole(PalsSpectrum spectrum, RunningSums sums, int from, int to)
    {
        Pulse prompt = spectrum.Prompt;
        int length = (int)Math.Ceiling(prompt.Rise);
        double least = prompt.Floor + HighestCut * spectrum.Features.Counts[prompt.Peak];
        bool IsHigh(int first) =>
            new Stretch(sums.Mean(Math.Max(first, 0), Math.Min(first + length, sums.Length)), length).IsAbove(
                Stretch.Level(least)
            );

        int begin = Math.Max(spectrum.Features.Live.From, PulseSearch.Bookkeeping);
        int end = Math.Min(spectrum.Features.Live.To, sums.Length - PulseSearch.Bookkeeping);
        if (from <= begin && IsHigh(begin))
            throw Unusable(spectrum, "it is cut off before its peak, where it has already risen");
        if (to >= end && IsHigh(end - length))
            throw Unusable(spectrum, $"it is cut off at channel {end}, before it has come down");
    }

    /// <summary>The knots with closer ones along an echo, where they have thinned out.</summary>
    private static double[] WithKnotsAlong(double[] knots, int from, int to, double closest)
    {
        int intervals = Math.Clamp((int)((to - from) / closest), 1, IntervalsPerEcho);
        double step = (double)(to - from) / intervals;
        IEnumerable<double> along = Enumerable.Range(0, intervals + 1).Select(j => Math.Round(from + j * step, 1));
        bool IsClear(double knot) => knot < from - ClosestKnots || knot > to + ClosestKnots;
        double[] inner =
        [
            .. knots
                .Where(IsClear)
                .Concat(along)
                .Where(knot => knot >= ClosestKnots && knot <= knots[^1] - ClosestKnots)
                .Order(),
        ];
        return [0, .. inner.Where((knot, j) => j == 0 || knot - inner[j - 1] >= ClosestKnots), knots[^1]];
    }

    private static PalsException Unusable(PalsSpectrum spectrum, string cause) =>
        PalsException.BadFile(
            spectrum.Label,
            $"it cannot serve as the resolution, because {cause}. Check the file, or measure the curve for longer."
        );

    /// <summary>
    /// The curve is visible for as long as means over stretches, which lengthen with the distance, stay above the
    /// floor.
    /// </summary>
    private static int End(RunningSums sums, Pulse prompt, int direction)
    {
        int room = direction > 0 ? sums.Length - prompt.Peak : prompt.Peak;
        room = Math.Max(room - PulseSearch.Bookkeeping, 0);
        int reach = (int)Math.Ceiling(prompt.Rise);
        while (reach < room)
        {
            int length = Math.Min(reach / 3 + 1, room - reach);
            int start = direction > 0 ? prompt.Peak + reach : prompt.Peak - reach - length;
            double floor = prompt.Floor * length;
            if (sums.Sum(start, start + length) <= floor + Visible * Math.Sqrt(floor + 1))
                break;
            reach += length;
        }

        return prompt.Peak + direction * (int)Math.Min(Margin * reach + 1, room);
    }

    /// <summary>
    /// Evenly spaced in asinh of the distance from the peak, and rounded to a tenth of a channel for the files.
    /// </summary>
    private static double[] Knots(int length, double peak, double dense, double spacing)
    {
        double first = Math.Asinh(-peak / dense);
        double last = Math.Asinh((length - peak) / dense);
        int intervals = Math.Max(2, (int)((last - first) * dense / spacing));
        return
        [
            .. Enumerable
                .Range(0, intervals + 1)
                .Select(j =>
                    Math.Abs(Math.Round(peak + dense * Math.Sinh(double.Lerp(first, last, (double)j / intervals)), 1))
                ),
        ];
    }
}
