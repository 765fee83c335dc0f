using System.Buffers;
using System.Globalization;
using System.Text.Json;
using PalsPS.Reporting.Charts;

namespace PalsPS.Reporting.Pages;

/// <summary>
/// A chart as the pages' script reads it. The writer escapes every &lt;, and the script only ever shows text as text.
/// </summary>
internal static class ChartJson
{
    public static void Write(Utf8JsonWriter json, Chart chart, int digits)
    {
        chart = Views.Resolved(chart);
        json.WriteStartObject();
        json.WriteString("title", chart.Title);
        json.WriteNumber("columns", chart.Columns);
        Add(json, "x", chart.X);
        if (chart.X.Above is { } above)
        {
            (double Value, string Label)[] ticks = ScaleTicks.Of(chart.X);
            Add(
                json,
                "above",
                new
                {
                    above.Label,
                    Values = ticks.Select(t => t.Value),
                    Texts = ticks.Select(t => t.Label),
                }
            );
        }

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
            string format = series.Errors is null ? Invariant($"G{digits}") : "R";
            if (lastX.Length == 0 || !series.X.AsSpan().SequenceEqual(lastX))
                AddNumbers(json, "x", series.X, series.Errors is null ? "G7" : "R");
            AddNumbers(json, "y", series.Y, format);
            if (series.Errors is { } errors)
                AddNumbers(json, "errors", errors, format);
            json.WriteEndObject();
            lastX = series.X;
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void AddNumbers(Utf8JsonWriter json, string name, double[] values, string format)
    {
        // A component's far tail is of no use, and would take a long exponent in every channel.
        const double Negligible = 1e-12;
        const int LongestNumber = 32;
        var text = new ArrayBufferWriter<byte>(LongestNumber * values.Length + 2);
        text.Write("["u8);
        for (int i = 0; i < values.Length; i++)
        {
            if (i > 0)
                text.Write(","u8);
            double value = format != "R" && Math.Abs(values[i]) < Negligible ? 0 : values[i];
            if (!double.IsFinite(value))
                text.Write("null"u8);
            else if (
                value.TryFormat(text.GetSpan(LongestNumber), out int written, format, CultureInfo.InvariantCulture)
            )
                text.Advance(written);
        }

        text.Write("]"u8);
        json.WritePropertyName(name);
        json.WriteRawValue(text.WrittenSpan, skipInputValidation: true);
    }
}
