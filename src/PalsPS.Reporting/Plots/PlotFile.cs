using PalsPS.Common;

namespace PalsPS.Reporting.Plots;

/// <summary>Writes a chart in the format that a file's extension names.</summary>
internal static class PlotFile
{
    public static string FormatOf(string path)
    {
        string format = Path.GetExtension(path).TrimStart('.').ToLowerInvariant();
        if (format is "png" or "svg" or "pdf" or "html")
            return format;
        throw PalsException.CannotWrite(
            path,
            "the extension chooses the format. End the path in .png, .svg, .pdf or .html."
        );
    }

    public static void Write(Chart chart, string path, bool replace)
    {
        string format = FormatOf(path);
        if (format != "html")
        {
            if (Drawing.Fault is { } fault)
                throw fault;
            OutputFile.Write(path, replace, stream => ChartPainter.Write(chart, stream, format));
        }
        else
        {
            string script = File.ReadAllText(Assets.PathOf(Assets.Script));
            OutputFile.WriteText(path, Page(chart, $"<script>{script}</script>"), replace);
        }
    }

    /// <summary>
    /// The chart goes in as JSON, in which the serialiser escapes every &lt;, and the page only ever shows it as text.
    /// </summary>
    public static string Page(Chart chart, string scriptElement)
    {
        chart = chart with
        {
            Panels = [.. chart.Panels.Select(panel => panel with { Series = [.. panel.Series.Select(Rounded)] })],
        };
        using var reader = new StreamReader(typeof(PlotFile).Assembly.GetManifestResourceStream("page.html")!);
        string[] parts = reader.ReadToEnd().Split(["<!--script-->", "<!--chart-->"], StringSplitOptions.None);
        return string.Concat(parts[0], scriptElement, parts[1], Json.Write(chart), parts[2]);
    }

    /// <summary>
    /// Six decimals halve the size of a page with thousands of points. Values with errors are results, and stay exact.
    /// </summary>
    private static Series Rounded(Series series)
    {
        static double Round(double value) => Math.Abs(value) is > 1e-3 and < 1e9 ? Math.Round(value, 6) : value;
        return series.Errors is null ? series with { Y = Array.ConvertAll(series.Y, Round) } : series;
    }
}
