using System.Text.Json;
using PalsPS.Common;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Summaries;
using PalsPS.Reporting.Tables;

namespace PalsPS.Reporting.Pages;

/// <summary>The list, the table and the trends of a series, as overview.js reads them.</summary>
internal static class Overview
{
    // A fit is pooled to about this many points, with this many digits: some 30 kB.
    private const int Points = 300;
    private const int Digits = 4;

    /// <summary>Writes properties into an open object.</summary>
    /// <param name="withFits">True to give each row its fit's whole chart.</param>
    public static void Write(Utf8JsonWriter json, SummaryTable summary, bool withFits)
    {
        var table = new ResultTable(summary, properties: null, Units.Plain);
        IEnumerable<string> names = summary.Columns.Where(new ColumnChoice(summary).StandsAlone);
        Column[] numeric =
        [
            .. names.Select(name => new Column(name, summary.Rows, Units.Plain)).Where(one => one.IsNumeric),
        ];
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
        json.WriteStartArray("rows");
        foreach ((int i, Row row) in summary.Rows.Index())
        {
            json.WriteStartObject();
            json.WriteString("name", row.GetValueOrDefault("Name")?.ToString() ?? Invariant($"{i + 1}"));
            ChartJson.Add(json, "cells", table.Rows[i].Cells.Select(cell => cell.Text));
            ChartJson.Add(json, "values", numeric.Select(column => column.ValueAt(row)));
            ChartJson.Add(json, "errors", numeric.Select(column => ErrorToDraw(column, row)));
            ChartJson.Add(json, "codes", table.Rows[i].Warnings);
            ChartJson.Add(json, "remarks", WarningColumns.AllIn(row).Except(table.Rows[i].Warnings));
            if (summary.Fits.TryGetValue(i, out PalsFit? fit))
                Write(json, fit, withFits);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void Write(Utf8JsonWriter json, PalsFit fit, bool withChart)
    {
        Chart chart = FitChart.Of(fit, Points);
        json.WriteString("mean", Numbers.WithError(fit.MeanLifetime, fit.MeanLifetimeTotalError));
        json.WriteString("chi", Numbers.Fixed(fit.ReducedChiSquare, fit.ReducedChiSquare < 100 ? 2 : 0));
        json.WriteBoolean("isReference", fit.IsReference);
        ChartJson.Add(
            json,
            "sketch",
            chart.Panels[1]!.Series[0].Y.Select(residual => double.IsFinite(residual) ? Math.Round(residual, 1) : 0)
        );
        if (!withChart)
            return;
        ChartJson.Add(json, "warnings", WarningPointer.AllOf(fit));
        json.WritePropertyName("chart");
        ChartJson.Write(
            json,
            chart with
            {
                Warnings = [],
                Remarks = [.. TextReport.Facts(fit).Select(fact => $"{fact.Label}: {fact.Text}")],
            },
            Digits
        );
    }

    /// <summary>Null for a value that is not determined, which the page then leaves out of its trend.</summary>
    private static double? ErrorToDraw(Column column, Row row)
    {
        double error = column.ErrorAt(row) ?? 0;
        return Numbers.IsDetermined(column.ValueAt(row) ?? 0, error) ? error : null;
    }
}
