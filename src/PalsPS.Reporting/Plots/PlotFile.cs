namespace PalsPS.Reporting;

/// <summary>Writes a chart in the format that a file's extension names.</summary>
internal static class PlotFile
{
    public static string FormatOf(string path) =>
        Path.GetExtension(path).TrimStart('.').ToLowerInvariant() is var format and ("png" or "svg" or "pdf" or "html")
            ? format
            : throw PalsException.CannotWrite(
                path,
                "the extension chooses the format. End the path in .png, .svg, .pdf or .html."
            );

    public static void Write(Chart chart, string path, bool replace)
    {
        string format = FormatOf(path);
        if (format != "html")
        {
            OutputFile.Write(path, replace, stream => ChartPainter.Write(chart, stream, format));
        }
        else
        {
            OutputFile.WriteText(
                path,
                Page(chart, $"<script>{File.ReadAllText(Assets.PathOf(Assets.Script))}</script>"),
                replace
            );
        }
    }

    /// <summary>
    /// The chart goes in as JSON, in which the serialiser escapes every &lt;, and the page only ever shows it as text.
    /// </summary>
    public static string Page(Chart chart, string scriptElement)
    {
        static double[] Rounded(double[] values) =>
            Array.ConvertAll(values, value => Math.Abs(value) is > 1e-3 and < 1e9 ? Math.Round(value, 6) : value);
        chart = chart with
        {
            Panels =
            [
                .. chart.Panels.Select(panel =>
                    panel with
                    {
                        Series =
                        [
                            .. panel.Series.Select(series =>
                                series.Errors is null ? series with { Y = Rounded(series.Y) } : series
                            ),
                        ],
                    }
                ),
            ],
        };
        using var reader = new StreamReader(typeof(PlotFile).Assembly.GetManifestResourceStream("page.html")!);
        string[] parts = reader.ReadToEnd().Split(["<!--script-->", "<!--chart-->"], StringSplitOptions.None);
        return string.Concat(parts[0], scriptElement, parts[1], Json.Write(chart), parts[2]);
    }
}
