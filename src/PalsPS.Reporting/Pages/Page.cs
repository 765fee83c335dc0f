using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using PalsPS.Common;
using PalsPS.Reporting.Charts;

namespace PalsPS.Reporting.Pages;

/// <summary>Fills the HTML templates. A page needs no network.</summary>
internal static partial class Page
{
    /// <summary>Enough to read any count off a curve.</summary>
    private const int Digits = 6;

    public static string Of(Chart chart) => Filled("chart", Encoding.UTF8.GetString(Json(ChartJson.Of(chart, Digits))));

    /// <param name="name">That of the template, and of its script.</param>
    public static string Filled(string name, string data)
    {
        string[] parts = Resource($"{name}.html")!.Split(["<!--shared-->", "<!--data-->"], StringSplitOptions.None);
        string script = $"<script type=\"module\">\n{Joined($"{name}.js", [])}</script>";
        string shared = $"<style>{Resource("page.css")}</style>\n{script}";
        return string.Concat(parts[0], shared, parts[1], data, parts[2]);
    }

    /// <summary>Every &lt; is escaped, and the scripts only ever show text as text.</summary>
    public static byte[] Json(object data) => JsonSerializer.SerializeToUtf8Bytes(data, JsonSerializerOptions.Web);

    /// <summary>One of the pages' own files. Null if there is none of that name.</summary>
    public static string? Resource(string name)
    {
        using Stream? stream = typeof(Page).Assembly.GetManifestResourceStream(name);
        return stream is null ? null : new StreamReader(stream).ReadToEnd();
    }

    /// <summary>A page is one file, so each script stands in place of the first line that imports it.</summary>
    public static string Joined(string script, HashSet<string> joined) =>
        joined.Add(script) ? Import().Replace(Resource(script)!, import => Joined(import.Groups[1].Value, joined)) : "";

    [GeneratedRegex(@"^import [^;]* from '[./\w]*/([\w-]+\.js)';", RegexOptions.Multiline)]
    private static partial Regex Import();
}
