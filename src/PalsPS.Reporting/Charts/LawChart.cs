using PalsPS.Analysis.Laws;
using PalsPS.Common;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Charts;

/// <summary>
/// Fitted laws: the points with their own errors, each law with its band, the result, and the residuals.
/// </summary>
internal sealed class LawChart(PalsTrend[] trends, ShownAs shown, bool logX = false, bool logY = false)
{
    /// <summary>The residuals' panel reaches at least this many standard deviations.</summary>
    private const double LeastReach = 3.5;

    private const double ResidualMargin = 1.2;

    private const string Adjusted =
        "The points are shown with the values that the spectra share in the fit of the law.";

    /// <summary>Beside a law that fits poorly, a statistical error would be a wrong one.</summary>
    private readonly ShownAs _shown = trends.Any(trend => trend.Warnings.Any(one => one.Code == WarningCodes.PoorFit))
        ? shown with
        {
            Statistical = false,
        }
        : shown;

    private PalsTrend First => trends[0];

    private bool IsArrhenius => First.Law == nameof(Arrhenius);

    /// <param name="labels">One for each trend.</param>
    public Chart Of(string[] labels)
    {
        RequireAlike();
        Series[] series = [.. trends.SelectMany((trend, t) => SeriesOf(trend, labels[t], t))];
        Series[] residuals = [.. trends.Select((trend, t) => Points(trend, "", t, point => point.Residual))];
        double[] all = [.. residuals.SelectMany(one => one.X)];
        double reach = Math.Max(LeastReach, ResidualMargin * residuals.Max(one => one.Y.Max(Math.Abs)));
        var zero = new Series("", [all.Min(), all.Max()], [0, 0], Mark.Line, Palette.Ink);

        // A rate that is zero within its error has no place on a logarithmic axis, and must not vanish.
        bool isPositive = trends.All(trend =>
            trend.Points.All(point => (IsAdjusted(trend) ? point.AdjustedY : point.Y) > 0)
        );
        Panel[] panels =
        [
            new(Axis.Of(TrendColumns.YOf(First), logY || (IsArrhenius && isPositive)), series),
            new(new Axis("Residual (σ)", View: [-reach, reach]), [zero, .. residuals], FitChart.ResidualHeight),
        ];
        RequirePositive(logY && !isPositive, "-LogY");
        RequirePositive(logX && (all.Min() < 0 || all.Max() == 0), "-LogX");

        string[] Warnings(bool serious) =>
            [
                .. trends.SelectMany(
                    trend => trend.Warnings.Where(one => one.IsSerious == serious),
                    (trend, one) => Of(trend, $"{one}")
                ),
            ];
        string errors = _shown.Statistical ? "statistical" : "total";
        return new Chart("", Across(), panels)
        {
            Table =
            [
                [.. trends.Length > 1 ? ["Trend"] : Array.Empty<string>(), "Parameter", "Value"],
                .. trends.SelectMany(Rows),
            ],
            Warnings = Warnings(serious: true),
            Remarks =
            [
                "Bars give each point's own error, without the part that all share.",
                .. trends.Any(trend => trend.Method == PalsTrend.Counts && IsAdjusted(trend))
                    ? [Adjusted]
                    : (string[])[],
                $"The band gives the law's {errors} error.",
                .. trends.SelectMany(trend => trend.Notes, Of),
                .. Warnings(serious: false),
            ],
        };
    }

    /// <summary>
    /// A law that the counts reject drags the shared values anywhere, so its points stay as they were measured.
    /// </summary>
    private static bool IsAdjusted(PalsTrend trend) => trend.Warnings.All(one => one.Code != WarningCodes.PoorFit);

    private static void RequirePositive(bool isNot, string parameter)
    {
        if (isNot)
            throw PalsException.BadConfig(parameter, "a point is not above zero, and would not be seen. Leave it out.");
    }

    private string Of(PalsTrend trend, string text) => trends.Length > 1 ? $"{trend.Name}: {text}" : text;

    private void RequireAlike()
    {
        static (string, string, string, bool) AxesOf(PalsTrend trend) =>
            (trend.X, trend.XUnit, trend.YUnit, trend.Law == nameof(Arrhenius));
        if (Array.Find(trends, trend => AxesOf(trend) != AxesOf(First) || trend.Y != First.Y) is { } other)
        {
            throw PalsException.CannotAnalyse(
                other.Name,
                $"it needs other axes than {First.Name}, so the two cannot share a figure. Plot them one at a time."
            );
        }
    }

    private double Place(double x) => IsArrhenius ? 1000 / Temperatures.InKelvin(x, First.XUnit)!.Value : x;

    private Axis Across()
    {
        if (IsArrhenius)
        {
            double zero = Temperatures.InKelvin(0, First.XUnit)!.Value;
            double degree = Temperatures.InKelvin(1, First.XUnit)!.Value - zero;
            string label = Headings.WithUnit("T", First.XUnit);
            return new Axis("1000/T (1/K)", logX)
            {
                Above = new SecondScale(label, place => (1000 / place - zero) / degree, Place, SpansDecades: false),
            };
        }

        // Materials of different densities have no depth in common.
        bool hasOneDepth = trends.DistinctBy(one => (one.Density, one.DepthFactor, one.DepthExponent)).Count() == 1;
        if (First.DepthExponent is not { } exponent || !hasOneDepth)
            return Axis.Of(TrendColumns.XOf(First), logX);

        PalsTrendPoint last = First.Points[^1];
        double DepthAt(double energy) => last.MeanDepth!.Value * Math.Pow(Math.Max(energy, 0) / last.X, exponent);
        double EnergyAt(double depth) => last.X * Math.Pow(depth / last.MeanDepth!.Value, 1 / exponent);
        return Axis.Of(TrendColumns.XOf(First), logX) with
        {
            Above = new SecondScale("Mean depth (nm)", DepthAt, EnergyAt, SpansDecades: true),
        };
    }

    private Series Points(PalsTrend trend, string name, int t, Func<PalsTrendPoint, double> y) =>
        new(
            name,
            [.. trend.Points.Select(point => Place(point.X))],
            [.. trend.Points.Select(y)],
            Mark.ErrorBars,
            Palette.Nth(t)
        )
        {
            Style = t,
        };

    private IEnumerable<Series> SeriesOf(PalsTrend trend, string label, int t)
    {
        double[] places = [.. trend.Curve.Select(point => Place(point.X))];
        var law = new Series("", places, [.. trend.Curve.Select(point => point.Y)], Mark.Line, Palette.Nth(t));
        double[] band = [.. trend.Curve.Select(point => _shown.Statistical ? point.Error : point.TotalError)];
        yield return law with
        {
            Mark = Mark.Band,
            Errors = band,
        };
        yield return law;

        string[] results = [.. Results(trend)];
        string name = trends.Length > 1 ? $"{label}: {results[0]}" : label;
        Series points = Points(trend, name, t, point => IsAdjusted(trend) ? point.AdjustedY : point.Y);
        yield return points with
        {
            Errors = [.. trend.Points.Select(point => point.OwnError)],
        };
        foreach (string result in trends.Length > 1 ? [] : results)
            yield return new Series(result, [], [], Mark.Note, Palette.Ink);

        double[] Marked(double[] values) => [.. values.Where((_, i) => trend.Points[i].IsMarked)];
        if (trend.Points.Any(point => point.IsMarked))
            yield return new Series("Serious warning", Marked(points.X), Marked(points.Y), Mark.Ring, Palette.Ink);
    }

    /// <summary>What a paper quotes of the law, and how well that fits.</summary>
    private IEnumerable<string> Results(PalsTrend trend)
    {
        foreach (PalsEstimate one in trend.Quoted.Select(name => trend.Parameters.First(one => one.Name == name)))
        {
            Symbol symbol = TrendColumns.Of(one, trend);
            yield return double.IsFinite(one.Error)
                ? _shown.Equation(symbol, one.Value, one.Error, one.TotalError)
                : $"{symbol.Bare} not determined";
        }

        if (trend.DegreesOfFreedom > 0)
            yield return Invariant($"χ²/ν = {Numbers.Fixed(trend.ChiSquare, 1)}/{trend.DegreesOfFreedom}");
    }

    private IEnumerable<string[]> Rows(PalsTrend trend)
    {
        foreach (PalsEstimate one in trend.Parameters)
        {
            Symbol symbol = TrendColumns.Of(one, trend);
            string[] name = trends.Length > 1 ? [trend.Name] : [];
            yield return [.. name, symbol.Bare, _shown.Text(symbol, one.Value, one.Error, one.TotalError)];
        }
    }
}
