using System.IO.Compression;
using System.Text.Json;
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
        string title = Path.GetFileNameWithoutExtension(path);

        // Packed, a page of many fits is small enough to be mailed.
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, new ZLibCompressionOptions { CompressionLevel = 3 }))
            packer.Write(Page.Json(json => Write(json, title, summary)));
        OutputFile.WriteText(path, Page.Filled("series", Convert.ToBase64String(packed.ToArray())), replace);
    }

    private static void Write(Utf8JsonWriter json, string title, SummaryTable all)
    {
        (SummaryTable trends, SummaryTable others) = all.Split();
        json.WriteStartObject();
        json.WriteString("title", title);
        json.WriteStartArray("laws");
        foreach (PalsTrend trend in all.Trends)
            ChartJson.Write(json, new LawChart([trend], ShownAs.Usual).Of([""]) with { Title = trend.Name }, LawDigits);
        json.WriteEndArray();
        Overview.Write(json, others.Rows.Count > 0 ? others : trends, withFits: true);
        json.WriteEndObject();
    }
}
