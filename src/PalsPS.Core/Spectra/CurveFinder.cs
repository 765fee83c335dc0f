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

    public static SmoothCurve Find(PalsSpectrum spectrum)
    {
        Pulse prompt = spectrum.Prompt;
        if (!prompt.Found)
            throw Unusable(spectrum, "no peak stands out from the noise");

        double[] counts = spectrum.Features.Counts;
        using var sums = new RunningSums(counts);
        int from = End(sums, prompt, direction: -1);
        int to = End(sums, prompt, direction: 1);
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

        int usable = DecayEnd.Of(sums, prompt, start: to, spectrum.Features.Live.To).Index;
        int end = Math.Clamp(usable, to, to + LevelLengths * (to - from));
        IEnumerable<double> spacings = Enumerable
            .Range(0, MostRefinements + 1)
            .Select(step => Math.Max(prompt.Rise / Math.Pow(Refinement, step), ClosestKnots));
        return spacings
            .Distinct()
            .Select(spacing => new SmoothCurve(
                counts[from..end],
                Knots(to - from, prompt.Peak + 0.5 - from, DenseRises * prompt.Rise, spacing)
            ))
            .MinBy(curve => curve.Deviance + PricePerKnot * curve.Knots.Length)!;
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
