using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Reporting.Plots;

/// <summary>A fit's picture: the counts with the curve and its parts, and the residuals below.</summary>
internal static class FitChart
{
    // The view ends a quarter after the decay sinks under half the background's noise, and spans at least 1 ns.
    private const double FadedSigmas = 0.5;
    private const double LeastVariance = 0.5;
    private const double PastFading = 1.25;
    private const double LeastSpan = 1;
    private const double LeftMargin = 0.015;

    // The counts' axis reaches from a decade under the background, or from under a single count, to twice the peak.
    private const double Decade = 10;
    private const double UnderOneCount = 0.3;
    private const double Headroom = 2;

    // In standard deviations: the residuals of a good fit fill their panel, and those of a poor one widen it.
    private const double LeastReach = 4;
    private const double ResidualMargin = 1.1;
    private const double TickAt = 0.8;

    public static Chart Of(PalsFit fit)
    {
        IReadOnlyList<PalsCurvePoint> curve = fit.Curve;
        double start = curve[0].Time;
        double end = EndOfView(curve);
        var time = new Axis("Time (ns)", View: [start - LeftMargin * (end - start), end]);
        return new Chart(fit.Name, time, [Counts(fit), Residuals(curve, end)])
        {
            Table = [TextReport.Heading, .. TextReport.ParameterRows(fit)],
            Remarks = [.. TextReport.Facts(fit).Select(fact => $"{fact.Label}: {fact.Text}")],
            Warnings = [.. fit.Warnings.Select(warning => warning.ToString())],
        };
    }

    private static double EndOfView(IReadOnlyList<PalsCurvePoint> curve)
    {
        static bool ShowsDecay(PalsCurvePoint point) =>
            point.Fit - point.Background > FadedSigmas * Math.Sqrt(Math.Max(point.Background, LeastVariance));

        double start = curve[0].Time;
        double fades = (curve.LastOrDefault(ShowsDecay) ?? curve[^1]).Time;
        return Math.Min(curve[^1].Time, start + PastFading * Math.Max(fades - start, LeastSpan));
    }

    private static Panel Counts(PalsFit fit)
    {
        IReadOnlyList<PalsCurvePoint> curve = fit.Curve;
        PalsCurvePoint[] excluded = [.. curve.Where(p => p.Excluded)];
        List<Series> series =
        [
            Make("Counts", [.. curve.Where(p => !p.Excluded)], p => p.Counts, Mark.Dots, Palette.Counts),
        ];
        if (excluded.Length > 0)
            series.Add(Make("Excluded", excluded, p => p.Counts, Mark.Dots, Palette.Excluded));
        series.AddRange(Components(fit));
        if (fit.Model.Layout.Sources > 0)
            series.Add(Make("Source", curve, p => p.Source, Mark.Dashed, Palette.Source));
        if (curve[0].Background > 0)
            series.Add(Make("Background", curve, p => p.Background, Mark.Dashed, Palette.Background));
        series.Add(
            Make(Invariant($"Fit, χ²/ν = {fit.ReducedChiSquare:F3}"), curve, p => p.Fit, Mark.Line, Palette.Ink)
        );

        double peak = Math.Max(curve.Max(p => p.Counts), UnderOneCount * Decade);
        double least = Math.Clamp(curve[0].Background / Decade, UnderOneCount, peak / Decade);
        return new Panel(new Axis("Counts per channel", Logarithmic: true, View: [least, Headroom * peak]), series);
    }

    private static IEnumerable<Series> Components(PalsFit fit)
    {
        static string Text(PalsParameter parameter) => Numbers.WithError(parameter.Value, parameter.Error);

        PalsParameter[] taus = [.. fit.All(Quantity.Tau)];
        PalsParameter[] shares = [.. fit.All(Quantity.Intensity)];
        for (int c = 0; c < taus.Length; c++)
        {
            string name = $"τ{c + 1} = {Text(taus[c])} ns, I{c + 1} = {Text(shares[c])}";
            yield return Make(name, fit.Curve, p => p.Components[c], Mark.Line, Palette.Nth(c));
        }
    }

    private static Panel Residuals(IReadOnlyList<PalsCurvePoint> curve, double endOfView)
    {
        PalsCurvePoint[] used = [.. curve.Where(p => !p.Excluded)];
        double largest = used.Where(p => p.Time <= endOfView).Select(p => Math.Abs(p.Residual)).DefaultIfEmpty().Max();
        double reach = Math.Max(LeastReach, ResidualMargin * largest);
        var axis = new Axis("Residual (σ)", View: [-reach, reach], Step: Math.Floor(TickAt * reach));
        var zero = new Series("", [curve[0].Time, curve[^1].Time], [0, 0], Mark.Line, Palette.Ink);
        return new Panel(axis, [Make("", used, p => p.Residual, Mark.Dots, Palette.Counts), zero]);
    }

    private static Series Make(
        string name,
        IReadOnlyList<PalsCurvePoint> points,
        Func<PalsCurvePoint, double> y,
        Mark mark,
        string colour
    ) => new(name, [.. points.Select(p => p.Time)], [.. points.Select(y)], mark, colour);
}
