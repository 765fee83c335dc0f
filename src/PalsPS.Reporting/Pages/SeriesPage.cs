using System.IO.Compression;
using PalsPS.Common;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Reporting.Pages;

/// <summary>One page for a whole series: each fit with its residuals and warnings, a table, and trends.</summary>
internal static class SeriesPage
{
    /// <summary>A law may change by a thousandth along its series, and must still be drawn smoothly.</summary>
    public const int LawDigits = 7;

    public static void Write(SummaryTable summary, string path, bool replace)
    {
        static object LawOf(PalsTrend trend) =>
            ChartJson.Of(new LawChart([trend], ShownAs.Usual).Of([""]) with { Title = trend.Name }, LawDigits);
        (SummaryTable trends, SummaryTable others) = summary.Split();
        Dictionary<string, object?> data = Overview.Of(others.Rows.Count > 0 ? others : trends, withFits: true);
        data["title"] = Path.GetFileNameWithoutExtension(path);
        data["laws"] = summary.Trends.Select(LawOf);

        // Packed, a page of many fits is small enough to be mailed.
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = 3 }))
            packer.Write(Page.Json(data));
        OutputFile.WriteText(path, Page.Filled("series", Convert.ToBase64String(packed.ToArray())), replace);
    }
}
