using PalsPS.Common;
using PalsPS.Models.Parameters;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Charts;

/// <summary>A fit's picture: the counts with the curve and its parts, and the residuals below.</summary>
internal static class FitChart
{
    public const double ResidualHeight = 0.3;

    // The view ends a quarter after the decay sinks under half the background's noise, and spans at least 1 ns.
    private const double FadedSigmas = 0.5;
    private const double LeastVariance = 0.01;
    private const double PastFading = 1.25;
    private const double LeastSpan = 1;
    private const double LeftMargin = 0.015;

    // The counts' axis reaches from a decade under the lowest point of the fit to twice the peak.
    private const double Decade = 10;
    private const double LeastCounts = 1e-4;
    private const double Headroom = 2;

    // In standard deviations: the residuals of a good fit fill their panel, and those of a poor one widen it.
    private const double LeastReach = 4.5;
    private const double ResidualMargin = 1.1;

    /// <summary>With <paramref name="points"/>, channels are pooled until about that many are in view.</summary>
    public static Chart Of(PalsFit fit, int? points = null, ShownAs? shown = null)
    {
        IReadOnlyList<PalsCurvePoint> curve = fit.BuildCurve();
        double start = curve[0].Time;
        double end = Math.Max(EndOfView(curve), EndOfStructure(fit, curve));
        double channelsInView = (end - start) / fit.Spectrum.RequireWidth();
        int LeastLength(int i) =>
            points is not { } most ? 1 : (int)Math.Ceiling((i < channelsInView ? channelsInView : curve.Count) / most);
        Func<int, int> nearPeak = Pools.Widening(
            fit.Spectrum.Prompt,
            fit.FirstChannel - 1,
            curve.Count,
            partOfRise: 0.2
        );
        PalsCurvePoint[] pooled = Pools.Of(curve, i => Math.Min(LeastLength(i), nearPeak(i)));

        var time = Axis.Of(new Symbol("Time", Unit: "ns"), view: [start - LeftMargin * (end - start), end]);
        PalsCurvePoint[] used = [.. pooled.Where(p => !p.Excluded)];
        Panel residuals = Residuals(
            [Make("", used, p => p.Residual, Mark.Dots, Palette.Counts)],
            start,
            end,
            curve[^1].Time
        );
        return new Chart(
            fit.Name,
            time,
            [Counts(fit, points is null ? curve : pooled, pooled, end, shown ?? ShownAs.Usual), residuals]
        )
        {
            IsWide = true,
            Table = [TextReport.Heading, .. TextReport.ParameterRows(fit)],
            Remarks =
            [
                .. TextReport.Facts(fit).Select(fact => $"{fact.Label}: {fact.Text}"),
                .. fit.Warnings.Where(warning => !warning.IsSerious).Select(warning => warning.ToString()),
            ],
            Warnings = [.. fit.Warnings.Where(warning => warning.IsSerious).Select(warning => warning.ToString())],
        };
    }

    public static double EndOfView(IReadOnlyList<PalsCurvePoint> curve)
    {
        static bool ShowsDecay(PalsCurvePoint point) =>
            point.Fit - point.Background > FadedSigmas * Math.Sqrt(Math.Max(point.Background, LeastVariance));
        double start = curve[0].Time;
        double fades = (curve.LastOrDefault(ShowsDecay) ?? curve[^1]).Time;
        return Math.Min(curve[^1].Time, start + PastFading * Math.Max(fades - start, LeastSpan));
    }

    public static Panel Residuals(Series[] residuals, double start, double endOfView, double end)
    {
        IEnumerable<double> inView = residuals.SelectMany(series => series.Y.Where((_, i) => series.X[i] <= endOfView));
        double reach = Math.Max(LeastReach, ResidualMargin * inView.Select(Math.Abs).DefaultIfEmpty().Max());
        var zero = new Series("", [start, end], [0, 0], Mark.Line, Palette.Ink);
        return new Panel(new Axis("Residual (σ)", View: [-reach, reach]), [.. residuals, zero], ResidualHeight);
    }

    /// <summary>A picture must not cut off the residuals that a warning speaks of.</summary>
    private static double EndOfStructure(PalsFit fit, IReadOnlyList<PalsCurvePoint> curve)
    {
        WarningPointer? structure = Array.Find(WarningPointer.AllOf(fit), one =>
            one.Code == WarningCodes.ResidualStructure
        );
        double start = curve[0].Time;
        double end = structure?.Times.Max(range => range[1]) ?? start;
        return Math.Min(curve[^1].Time, start + PastFading * (end - start));
    }

    private static Panel Counts(
        PalsFit fit,
        IReadOnlyList<PalsCurvePoint> curve,
        PalsCurvePoint[] pooled,
        double endOfView,
        ShownAs shown
    )
    {
        PalsCurvePoint[] excluded = [.. pooled.Where(p => p.Excluded)];
        bool isPooled =
            pooled.Count(p => p.Time <= endOfView) < (endOfView - curve[0].Time) / fit.Spectrum.RequireWidth() - 1;
        List<Series> series =
        [
            Make(
                isPooled ? "Counts, pooled" : "Counts",
                [.. pooled.Where(p => !p.Excluded)],
                p => p.Counts,
                Mark.Dots,
                Palette.Counts
            ),
        ];
        if (excluded.Length > 0)
            series.Add(Make("Excluded", excluded, p => p.Counts, Mark.Dots, Palette.Excluded));
        series.AddRange(Components(fit, curve, shown));
        if (fit.Model.Layout.Sources > 0)
            series.Add(Make("Source", curve, p => p.Source, Mark.Dashed, Palette.Source));
        if (curve[0].Background > 0)
            series.Add(Make("Background", curve, p => p.Background, Mark.Dashed, Palette.Background));
        series.Add(
            Make(Invariant($"Fit, χ²/ν = {fit.ReducedChiSquare:F3}"), curve, p => p.Fit, Mark.Line, Palette.Ink)
        );

        double peak = Math.Max(pooled.Max(p => p.Counts), 1);
        double lowest = pooled.Where(p => p.Time <= endOfView).Select(p => p.Fit).DefaultIfEmpty().Min();
        double least = Math.Clamp(lowest / Decade, LeastCounts, peak / Decade);
        return new Panel(new Axis("Counts per channel", Logarithmic: true, View: [least, Headroom * peak]), series);
    }

    private static IEnumerable<Series> Components(PalsFit fit, IReadOnlyList<PalsCurvePoint> curve, ShownAs shown)
    {
        string Text(PalsParameter one) => shown.Equation(Symbols.Of(one.Name), one.Value, one.Error, one.TotalError);
        string WidthOf(int c) => fit.Find(Invariant($"Sigma{c + 1}")) is { Value: > 0 } sigma ? $", {Text(sigma)}" : "";
        Series Component(PalsParameter tau, PalsParameter share, int c) =>
            Make($"{Text(tau)}{WidthOf(c)}, {Text(share)}", curve, p => p.Components[c], Mark.Line, Palette.Nth(c)) with
            {
                Style = c + 1,
            };

        PalsParameter[] shares = [.. fit.All(Quantity.Intensity)];
        return fit.All(Quantity.Tau).Select((tau, c) => Component(tau, shares[c], c));
    }

    private static Series Make(
        string name,
        IReadOnlyList<PalsCurvePoint> points,
        Func<PalsCurvePoint, double> y,
        Mark mark,
        string colour
    ) => new(name, [.. points.Select(p => p.Time)], [.. points.Select(y)], mark, colour);
}
