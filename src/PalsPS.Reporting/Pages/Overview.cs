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

    /// <summary>Each page adds its own entries to these.</summary>
    /// <param name="withFits">True to give each row its fit's whole chart.</param>
    public static Dictionary<string, object?> Of(SummaryTable summary, bool withFits)
    {
        var table = new ResultTable(summary, properties: null, Units.Plain);
        IEnumerable<string> names = summary.Columns.Where(new ColumnChoice(summary).StandsAlone);
        Column[] numeric =
        [
            .. names.Select(name => new Column(name, summary.Rows, Units.Plain)).Where(one => one.IsNumeric),
        ];
        object RowOf(Row row, int i)
        {
            PalsFit? fit = summary.Fits.GetValueOrDefault(i);
            Chart? chart = fit is null ? null : FitChart.Of(fit, Points);
            double[]? residuals = chart?.Panels[1]!.Series[0].Y;
            return new
            {
                Name = row.GetValueOrDefault("Name")?.ToString() ?? Invariant($"{i + 1}"),
                Cells = table.Rows[i].Cells.Select(cell => cell.Text),
                Values = numeric.Select(column => column.ValueAt(row)),
                Errors = numeric.Select(column => ErrorToDraw(column, row)),
                Codes = table.Rows[i].Warnings,
                Remarks = WarningColumns.AllIn(row).Except(table.Rows[i].Warnings),
                Mean = fit is null ? null : Numbers.WithError(fit.MeanLifetime, fit.MeanLifetimeTotalError),
                Chi = fit is null ? null : Numbers.Fixed(fit.ReducedChiSquare, fit.ReducedChiSquare < 100 ? 2 : 0),
                fit?.IsReference,
                Sketch = residuals?.Select(residual => double.IsFinite(residual) ? Math.Round(residual, 1) : 0),
                Warnings = fit is not null && withFits ? WarningPointer.AllOf(fit) : null,
                Chart = fit is not null && withFits ? WithFacts(chart!, fit) : null,
            };
        }

        static object Described(Column one) =>
            new
            {
                one.Name,
                Label = one.Heading.ToString(),
                HasError = one.HasErrors,
            };
        return new()
        {
            ["errorKind"] = table.ErrorsInWords,
            ["columns"] = table.Columns.Select(column => new { column.Name, Label = column.Heading.ToString() }),
            ["quantities"] = numeric.Select(Described),
            ["rows"] = summary.Rows.Select(RowOf),
        };
    }

    private static object WithFacts(Chart chart, PalsFit fit)
    {
        string[] facts = [.. TextReport.Facts(fit).Select(fact => $"{fact.Label}: {fact.Text}")];
        return ChartJson.Of(chart with { Warnings = [], Remarks = facts }, Digits);
    }

    /// <summary>Null for a value that is not determined, which the page then leaves out of its trend.</summary>
    private static double? ErrorToDraw(Column column, Row row)
    {
        double error = column.ErrorAt(row) ?? 0;
        return Numbers.IsDetermined(column.ValueAt(row) ?? 0, error) ? error : null;
    }
}
