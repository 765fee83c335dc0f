using System.Text.Json;
using System.Text.Json.Serialization;
using PalsPS.Common;
using PalsPS.Reporting.Charts;

namespace PalsPS.Reporting.Pages;

/// <summary>A chart as the pages' script reads it.</summary>
internal static class ChartJson
{
    /// <summary>Enough to tell the last channels of a long spectrum apart.</summary>
    private const int DigitsOfX = 7;

    /// <summary>The page finds plain numbers itself, since it can zoom. Names and breaks come from here.</summary>
    private const int MostNames = 40;

    public static object Of(Chart chart, int digits)
    {
        chart = Views.Resolved(chart);
        double[] lastX = [];
        object SeriesOf(Series series)
        {
            // A series without x has that of the one before it. Values with errors are results, and stay exact.
            bool hasNewX = lastX.Length == 0 || !series.X.AsSpan().SequenceEqual(lastX);
            bool isExact = series.Errors is not null;
            lastX = series.X;
            return new
            {
                series.Name,
                series.Mark,
                series.Style,
                series.Colour,
                X = hasNewX ? new Values(series.X, isExact ? null : DigitsOfX) : null,
                Y = new Values(series.Y, isExact ? null : digits),
                Errors = isExact ? new Values(series.Errors!, Digits: null) : null,
            };
        }

        object? PanelOf(Panel? panel) =>
            panel is null
                ? null
                : new
                {
                    panel.X,
                    panel.Y,
                    panel.Height,
                    Series = panel.Series.Select(SeriesOf).ToArray(),
                };
        bool hasNames = chart.X is { Categories: not null } or { Break: not null };
        return new
        {
            chart.Title,
            chart.Columns,
            chart.X,
            Above = chart.X.Above is { } above ? new { above.Label, Ticks = Ticks.Above(chart.X) } : null,
            Names = hasNames ? Ticks.Of(chart.X, MostNames).Where(tick => tick.Label is not null) : null,
            chart.Table,
            chart.Remarks,
            chart.Warnings,
            Panels = chart.Panels.Select(PanelOf).ToArray(),
        };
    }

    /// <param name="Digits">Null for all.</param>
    [JsonConverter(typeof(Rounding))]
    private sealed record Values(double[] All, int? Digits);

    private sealed class Rounding : JsonConverter<Values>
    {
        public override Values Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, Values value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            foreach (double number in value.All)
            {
                if (!double.IsFinite(number))
                    writer.WriteNullValue();
                else if (value.Digits is { } kept && Numbers.Rounded(number, kept) is { } rounded)
                    writer.WriteNumberValue(rounded);
                else
                    writer.WriteNumberValue(number);
            }

            writer.WriteEndArray();
        }
    }
}
