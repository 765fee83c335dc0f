using System.Text.Json;
using PalsPS.Common;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Summaries;
using PalsPS.Reporting.Tables;

namespace PalsPS.Reporting.Pages;

/// <summary>One page for a whole series: a table, trends, the warnings, and each fit with its residuals.</summary>
internal static class SeriesPage
{
    // A fit is pooled to about this many points, with this many digits: some 30 kB.
    private const int Points = 300;
    private const int Digits = 4;

    /// <summary>A law may change by a thousandth along its series, and must still be drawn smoothly.</summary>
    private const int LawDigits = 7;

    public static void Write(SummaryTable summary, string path, bool replace)
    {
        string title = Path.GetFileNameWithoutExtension(path);
        string page = Page.Filled("series.html", Page.OwnScript, json => Write(json, title, summary));
        OutputFile.WriteText(path, page, replace);
    }

    private static void Write(Utf8JsonWriter json, string title, SummaryTable all)
    {
        (SummaryTable trends, SummaryTable others) = all.Split();
        SummaryTable summary = others.Rows.Count > 0 ? others : trends;
        var table = new ResultTable(summary, properties: null, Units.Plain);
        IEnumerable<string> names = summary.Columns.Where(new ColumnChoice(summary).StandsAlone);
        Column[] numeric =
        [
            .. names.Select(name => new Column(name, summary.Rows, Units.Plain)).Where(one => one.IsNumeric),
        ];
        json.WriteStartObject();
        json.WriteString("title", title);
        json.WriteString("errorKind", table.ErrorsInWords);
        ChartJson.Add(
            json,
            "columns",
            table.Columns.Select(column => new { column.Name, Label = column.Heading.ToString() })
        );
        ChartJson.Add(
            json,
            "quantities",
            numeric.Select(one => new
            {
                one.Name,
                Label = one.Heading.ToString(),
                HasError = one.HasErrors,
            })
        );
        json.WriteStartArray("laws");
        foreach (PalsTrend trend in all.Trends)
            ChartJson.Write(json, new LawChart([trend], ShownAs.Usual).Of([""]) with { Title = trend.Name }, LawDigits);
        json.WriteEndArray();
        json.WriteStartArray("rows");
        foreach ((int i, Row row) in summary.Rows.Index())
        {
            PalsFit? fit = summary.Fits.GetValueOrDefault(i);
            json.WriteStartObject();
            json.WriteString("name", row.GetValueOrDefault("Name")?.ToString() ?? Invariant($"{i + 1}"));
            ChartJson.Add(json, "cells", table.Rows[i].Cells.Select(cell => cell.Text));
            ChartJson.Add(json, "values", numeric.Select(column => column.ValueAt(row)));
            ChartJson.Add(json, "errors", numeric.Select(column => ErrorToDraw(column, row)));
            ChartJson.Add(json, "codes", table.Rows[i].Warnings);
            ChartJson.Add(json, "remarks", WarningColumns.AllIn(row).Except(table.Rows[i].Warnings));
            if (fit is not null)
            {
                json.WritePropertyName("chart");
                ChartJson.Write(json, FitChart.Of(fit, Points), Digits);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <summary>Null for a value that is not determined, which the page then leaves out of its trend.</summary>
    private static double? ErrorToDraw(Column column, Row row)
    {
        double error = column.ErrorAt(row) ?? 0;
        return Numbers.IsDetermined(column.ValueAt(row) ?? 0, error) ? error : null;
    }
}
