using PalsPS.Common;

namespace PalsPS.Reporting.Plots;

/// <summary>One property's values and errors, in the order of a trend's x.</summary>
internal sealed record TrendColumn(string Name, double[] Values, double[] Errors);

/// <summary>The pictures of spectra, distributions and trends.</summary>
internal static class Charts
{
    // Parts of an axis's range that are left empty, so that nothing touches the frame.
    private const double SideMargin = 0.01;
    private const double TopMargin = 0.15;

    /// <summary>Keeps a view from having no width.</summary>
    private const double LeastMargin = 1e-9;

    private const int MostNamesInTitle = 4;

    public static Chart Of(PalsSpectrum spectrum)
    {
        double Position(int channel) =>
            spectrum.ChannelWidth is { } width ? (channel - spectrum.PeakChannel) * width : channel;

        // The view leaves out dead channels at either end.
        double[] x = [.. Enumerable.Range(1, spectrum.Channels).Select(Position)];
        int first = Math.Max(0, Array.FindIndex(spectrum.Values, count => count > 0));
        int last = Math.Max(first + 1, Array.FindLastIndex(spectrum.Values, count => count > 0));
        double end = x[Math.Min(last, x.Length - 1)];
        double margin = SideMargin * (end - x[first]) + LeastMargin;

        string label = spectrum.ChannelWidth is null ? "Channel" : "Time after the peak (ns)";
        var counts = new Series("", x, spectrum.Values, Mark.Dots, Palette.Nth(0));
        var panel = new Panel(new Axis("Counts per channel", Logarithmic: true), [counts]);
        return new Chart(spectrum.Name, new Axis(label, View: [x[first] - margin, end + margin]), [panel])
        {
            Warnings = [.. spectrum.Warnings.Select(warning => warning.ToString())],
        };
    }

    public static Chart Of(IReadOnlyList<PalsDistribution> distributions)
    {
        string[] names = [.. distributions.Select(d => d.Name).Distinct()];
        Series Curve(PalsDistribution d, int i) =>
            new(
                names.Length == 1 ? d.Method : $"{d.Name}, {d.Method}",
                [.. d.Tau],
                [.. d.Density],
                Mark.Line,
                Palette.Nth(i)
            );

        double[] lifetimes = [distributions.Min(d => d.Tau[0]), distributions.Max(d => d.Tau[^1])];
        double[] densities = [0, (1 + TopMargin) * distributions.Max(d => d.Density.Max())];
        var panel = new Panel(
            new Axis("Intensity per unit of ln τ", View: densities),
            [.. distributions.Select(Curve)]
        );
        string title = string.Join(", ", names.Take(MostNamesInTitle));
        string[] heading = ["Spectrum", "Method", "τ (ns)", "Width (ns)", "Intensity"];
        return new Chart(title, new Axis("Lifetime τ (ns)", Logarithmic: true, lifetimes), [panel])
        {
            Table = [heading, .. distributions.SelectMany(d => d.Peaks, PeakRow)],
            Warnings = [.. distributions.SelectMany(d => d.Warnings).Select(warning => warning.ToString()).Distinct()],
        };
    }

    /// <summary>Values against another, with error bars.</summary>
    public static Chart Trend(string xName, double[] x, TrendColumn[] columns, bool logX, bool logY)
    {
        Series Points(TrendColumn column, int i) =>
            new(
                columns.Length == 1 ? "" : column.Name,
                x,
                column.Values,
                Mark.ErrorBars,
                Palette.Nth(i),
                column.Errors
            );
        string[] Row(double value, int row) =>
            [
                Numbers.Short(value, 6),
                .. columns.Select(column => Numbers.WithError(column.Values[row], column.Errors[row])),
            ];

        string label = string.Join(", ", columns.Select(column => column.Name));
        string[] units = [.. columns.Select(column => Units.Of(column.Name)).Distinct()];
        if (units is [{ Length: > 0 } common])
            label += $" ({common})";

        var panel = new Panel(new Axis(label, logY), [.. columns.Select(Points)]);
        string[] heading = [Units.Label(xName), .. columns.Select(column => Units.Label(column.Name))];
        return new Chart("", new Axis(Units.Label(xName), logX), [panel]) { Table = [heading, .. x.Select(Row)] };
    }

    private static string[] PeakRow(PalsDistribution distribution, PalsPeak peak) =>
        [
            distribution.Name,
            distribution.Method,
            Numbers.WithError(peak.Tau, peak.TauError),
            Numbers.WithError(peak.Width, peak.WidthError),
            Numbers.WithError(peak.Intensity, peak.IntensityError),
        ];
}
