using System.Text;
using System.Text.Json;
using PalsPS.Reporting.Charts;

namespace PalsPS.Reporting.Pages;

/// <summary>Fills the HTML templates. A page needs no network.</summary>
internal static class Page
{
    /// <summary>Enough to read any count off a curve.</summary>
    private const int Digits = 6;

    /// <summary>The plotting script, for a page that stands alone.</summary>
    public static string OwnScript => $"<script>{File.ReadAllText(Assets.PathOf(Assets.Script))}</script>";

    public static string Of(Chart chart, string scriptElement) =>
        Filled("chart.html", scriptElement, json => ChartJson.Write(json, chart, Digits));

    public static string Filled(string template, string scriptElement, Action<Utf8JsonWriter> writeData)
    {
        using var data = new MemoryStream();
        using (var json = new Utf8JsonWriter(data))
            writeData(json);

        string[] parts = Resource(template).Split(["<!--shared-->", "<!--data-->"], StringSplitOptions.None);
        string shared =
            $"<style>{Resource("page.css")}</style>\n{scriptElement}\n<script>{Resource("draw.js")}</script>";
        return string.Concat(
            parts[0],
            shared,
            parts[1],
            Encoding.UTF8.GetString(data.GetBuffer(), 0, (int)data.Length),
            parts[2]
        );
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
