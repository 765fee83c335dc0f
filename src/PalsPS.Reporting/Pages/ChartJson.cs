using System.Text.Json;
using PalsPS.Common;
using PalsPS.Reporting.Charts;

namespace PalsPS.Reporting.Pages;

/// <summary>
/// A chart as the pages' script reads it. The writer escapes every &lt;, and the script only ever shows text as text.
/// </summary>
internal static class ChartJson
{
    /// <summary>Enough to tell the last channels of a long spectrum apart.</summary>
    private const int DigitsOfX = 7;

    /// <summary>The page finds plain numbers itself, since it can zoom. Names and breaks come from here.</summary>
    private const int MostNames = 40;

    public static void Write(Utf8JsonWriter json, Chart chart, int digits)
    {
        chart = Views.Resolved(chart);
        json.WriteStartObject();
        json.WriteString("title", chart.Title);
        json.WriteNumber("columns", chart.Columns);
        Add(json, "x", chart.X);
        if (chart.X.Above is { } above)
            Add(json, "above", new { above.Label, Ticks = Ticks.Above(chart.X) });
        if (chart.X is { Categories: not null } or { Break: not null })
            Add(json, "names", Ticks.Of(chart.X, MostNames).Where(tick => tick.Label is not null));
        Add(json, "table", chart.Table);
        Add(json, "remarks", chart.Remarks);
        Add(json, "warnings", chart.Warnings);
        json.WriteStartArray("panels");
        double[] lastX = [];
        foreach (Panel? panel in chart.Panels)
        {
            if (panel is null)
                json.WriteNullValue();
            else
                Write(json, panel, digits, ref lastX);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    public static void Add<T>(Utf8JsonWriter json, string name, T value)
    {
        json.WritePropertyName(name);
        JsonSerializer.Serialize(json, value, JsonSerializerOptions.Web);
    }

    /// <summary>A series without x has that of the one before it.</summary>
    private static void Write(Utf8JsonWriter json, Panel panel, int digits, ref double[] lastX)
    {
        json.WriteStartObject();
        Add(json, "x", panel.X);
        Add(json, "y", panel.Y);
        json.WriteNumber("height", panel.Height);
        json.WriteStartArray("series");
        foreach (Series series in panel.Series)
        {
            json.WriteStartObject();
            json.WriteString("name", series.Name);
            json.WriteNumber("mark", (int)series.Mark);
            json.WriteNumber("style", series.Style);
            json.WriteString("colour", series.Colour);

            // Values with errors are results, and stay exact.
            bool isExact = series.Errors is not null;
            if (lastX.Length == 0 || !series.X.AsSpan().SequenceEqual(lastX))
                AddNumbers(json, "x", series.X, isExact ? null : DigitsOfX);
            AddNumbers(json, "y", series.Y, isExact ? null : digits);
            if (series.Errors is { } errors)
                AddNumbers(json, "errors", errors, digits: null);
            json.WriteEndObject();
            lastX = series.X;
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <param name="digits">Null for all.</param>
    private static void AddNumbers(Utf8JsonWriter json, string name, double[] values, int? digits)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
        {
            if (!double.IsFinite(value))
                json.WriteNullValue();
            else if (digits is { } kept && Math.Abs(value) < int.MaxValue)
                json.WriteNumberValue(Numbers.Rounded(value, kept));
            else
                json.WriteNumberValue(value);
        }

        json.WriteEndArray();
    }
}
