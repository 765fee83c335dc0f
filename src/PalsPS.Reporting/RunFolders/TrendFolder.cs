using PalsPS.Common;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Pages;
using PalsPS.Reporting.Plots;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Reporting.RunFolders;

/// <summary>A trend's run folder, which lies beside those of its fits. It has no row in their summary.</summary>
internal static class TrendFolder
{
    public static WrittenFolder Write(
        PalsTrend trend,
        IReadOnlyDictionary<string, object?> properties,
        string directory,
        IReadOnlyList<string> formats
    )
    {
        Chart chart = new LawChart([trend], ShownAs.Usual).Of([""]);
        Row[] points = [.. ResultRows.PointsOf(trend)];
        IEnumerable<object?[]> table = points.Select(row => row.Values.ToArray()).Prepend([.. points[0].Keys]);
        (string, Action<Chart, Stream>)[] files =
        [
            (PalsTrend.FileName, (_, stream) => stream.Write(OutputFile.Utf8.GetBytes(trend.ToText(properties)))),
            ("points.csv", (_, stream) => stream.Write(OutputFile.Utf8.GetBytes(SummaryCsv.Format([.. table])))),
            ("trend.png", (picture, stream) => ChartPainter.Write(picture, stream, "png")),
            ("trend.pdf", (picture, stream) => ChartPainter.Write(picture, stream, "pdf")),
            ("trend.html", (picture, stream) => stream.Write(OutputFile.Utf8.GetBytes(Page.Of(picture)))),
        ];
        string name = $"trend {trend.Name}";
        (string folder, PalsException? noPictures) = RunFolder.Write(chart, files, name, directory, formats);
        return new WrittenFolder(folder, noPictures, Row: null);
    }

    /// <summary>Null unless the path is a trend's run folder, or its file.</summary>
    public static (PalsTrend Trend, Dictionary<string, object?> Properties)? TryRead(string path)
    {
        string file = Directory.Exists(path) ? Path.Combine(path, PalsTrend.FileName) : path;
        return Path.GetFileName(file) == PalsTrend.FileName && File.Exists(file)
            ? PalsTrend.Parse(InputFile.ReadText(file, Limits.SpectrumBytes), file)
            : null;
    }
}
