using PalsPS.Common;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Charts;

/// <summary>Distributions of lifetimes, or of the sizes of holes.</summary>
internal static class DistributionChart
{
    private const double TopMargin = 0.08;

    /// <summary>Sizes are shown up to where the density has fallen to this part of its peak.</summary>
    private const double LeastShown = 1e-3;

    public static Chart Of(IReadOnlyList<PalsDistribution> distributions, string[] labels)
    {
        double[] lifetimes = [distributions.Min(d => d.Tau[0]), distributions.Max(d => d.Tau[^1])];
        string[] heading = ["Spectrum", "Method", "τ (ns)", "Width (ns)", "Intensity"];
        static string[] Row(PalsDistribution d, PalsPeak peak) =>
            [
                d.Name,
                d.Method,
                Numbers.WithError(peak.Tau, peak.TauError),
                Numbers.WithError(peak.Width, peak.WidthError),
                Numbers.WithError(peak.Intensity, peak.IntensityError),
            ];

        Series[] curves = [.. distributions.Select((d, i) => Curve(labels[i], [.. d.Tau], [.. d.Density], i))];
        return Curves(
            Axis.Of(Symbols.Lifetime with { Words = "Lifetime " }, logarithmic: true, lifetimes),
            "Intensity per unit of ln τ",
            curves,
            distributions.SelectMany(d => d.Warnings)
        ) with
        {
            Table = [heading, .. distributions.SelectMany(d => d.Peaks, Row)],
        };
    }

    public static Chart Of(IReadOnlyList<PalsSizeDistribution> distributions, string[] labels)
    {
        string[] geometries = [.. distributions.Select(d => d.Geometry).Distinct()];
        string label = Symbols.PoreSize(geometries is [string only] ? only : null).ToString();
        double[] shown =
        [
            .. distributions.SelectMany(d => d.Size.Where((_, i) => d.Density[i] >= LeastShown * d.Density.Max())),
        ];
        double margin = TopMargin * shown.Max();
        Series[] curves = [.. distributions.Select((d, i) => Curve(labels[i], [.. d.Size], [.. d.Density], i))];
        var sizes = new Axis(label, View: [Math.Max(0, shown.Min() - margin), shown.Max() + margin]);
        return Curves(sizes, "Intensity per nm", curves, distributions.SelectMany(d => d.Warnings));
    }

    /// <summary>What tells the distributions apart: their names, their methods, or both.</summary>
    public static string[] Labels(IReadOnlyList<(string Name, string Method)> distributions)
    {
        bool oneName = distributions.DistinctBy(d => d.Name).Count() == 1;
        bool oneMethod = distributions.DistinctBy(d => d.Method).Count() == 1;
        string Label((string Name, string Method) d) => oneMethod && !oneName ? d.Name : $"{d.Name}, {d.Method}";
        return [.. distributions.Select(d => oneName && !oneMethod ? d.Method : Label(d))];
    }

    private static Series Curve(string label, double[] x, double[] y, int index) =>
        new(label, x, y, Mark.Line, Palette.Nth(index)) { Style = index };

    private static Chart Curves(Axis x, string label, Series[] curves, IEnumerable<PalsWarning> warnings)
    {
        var y = new Axis(label, View: [0, (1 + TopMargin) * curves.Max(curve => curve.Y.Max())]);
        return new Chart("", x, [new Panel(y, curves)])
        {
            Warnings = [.. warnings.Select(warning => $"{warning.Name}: {warning}").Distinct()],
        };
    }
}
