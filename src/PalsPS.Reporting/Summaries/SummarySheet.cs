using System.Collections.Immutable;
using ClosedXML.Excel;
using PalsPS.Common;
using PalsPS.Models.Parameters;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Tables;

namespace PalsPS.Reporting.Summaries;

/// <summary>
/// The sheet of a workbook that people read. Its cells hold all digits, and their formats round them to their errors.
/// </summary>
internal sealed class SummarySheet(SummaryTable table, string[]? properties, Units units)
{
    // Numbers outside this range are shown with a power of ten.
    private const double LeastPlain = 1e-4;
    private const double MostPlain = 1e7;

    private const int NumberWidth = 11;
    private const int WidestColumn = 60;

    /// <summary>Each shared value once, with a fit that has it.</summary>
    private readonly (string Name, string Scope, int Place)[] _common =
    [
        .. table
            .Fits.SelectMany(
                fit => fit.Value.Joint?.Scopes ?? ImmutableDictionary<string, string>.Empty,
                (fit, shared) => (Name: shared.Key, Scope: shared.Value, Place: fit.Key)
            )
            .Where(one => table.Fits[one.Place].Find(one.Name)?.Error > 0 && table.Rows[one.Place].IsFilled(one.Name))
            .Where(one => one.Name != Quantity.SampleFraction.Name)
            .DistinctBy(one => (table.Fits[one.Place].SeriesId, one.Name, one.Scope)),
    ];

    public Column[] Columns => field ??= [.. Names().Select(name => new Column(name, table.Rows, units))];

    public void Fill(IXLWorksheet sheet)
    {
        int next = 1;
        foreach (Column column in Columns)
            next = AddColumn(sheet, column, next);
        AddMarks(sheet, next);
        sheet.Row(1).Style.Font.Bold = true;
        sheet.Row(1).Style.Alignment.WrapText = true;
        sheet.SheetView.Freeze(1, 1);

        int line = table.Rows.Count + 3;
        string[] errors = [.. Columns.SelectMany(column => column.ErrorsUsed)];
        if (errors.Length > 0)
            sheet.Cell(line, 1).Value = $"± gives {ErrorColumns.InWords(errors)}. A value without one was fixed.";
        if (_common.Length > 0)
            AddCommon(sheet, line + 2);
    }

    /// <summary>Fills a cell, and the next one with the error if there is one.</summary>
    private static void Put(IXLCell cell, Column column, Row row)
    {
        if (column.LimitAt(row) is { } limit)
        {
            cell.SetValue(limit).Style.NumberFormat.Format = "\"> \"" + FormatOf(limit, limit);
            return;
        }

        object? own = SummaryTable.Typed(column.Name, row.GetValueOrDefault(column.Name));
        double? error = column.ErrorAt(row);
        bool isLabel = own is string && error is null && !row.Kind.Owns(column.Name);
        if (isLabel || column.ValueAt(row) is not { } value)
        {
            cell.Value = SummaryWorkbook.Value(own);
            return;
        }

        string format = column.SymbolAt(row).Decimals is { } decimals
            ? Decimals(decimals)
            : FormatOf(value, error ?? 0);
        cell.SetValue(value).Style.NumberFormat.Format = format;
        if (error > 0)
            cell.CellRight()
                .SetValue(double.IsFinite(error.Value) ? error.Value : "unknown")
                .Style.NumberFormat.Format = format;
    }

    private static string Decimals(int count) => count == 0 ? "0" : "0." + new string('0', count);

    private static string FormatOf(double value, double error)
    {
        if (Math.Abs(value) is > 0 and (< LeastPlain or >= MostPlain))
            return "0.00E+00";
        return error > 0 && double.IsFinite(error) ? Decimals(Numbers.Decimals(error)) : "General";
    }

    /// <summary>The name and the user's properties, then the mean lifetimes, then the rest.</summary>
    private IEnumerable<string> Names()
    {
        var choice = new ColumnChoice(table);
        if (properties is not null)
            return properties.SelectMany(choice.Matching).Distinct();

        int RankOf(string name) =>
            !table.Rows.Any(row => row.Kind.Owns(name)) ? (name is nameof(PalsFit.ReducedChiSquare) ? 3 : 0)
            : name is nameof(PalsFit.MeanLifetime) or nameof(PalsFit.MeanPositronLifetime) ? 1
            : 2;
        bool IsCommonToAll(string name) =>
            _common.Count(one => one.Name == name) == 1
            && table.Rows.Count > 1
            && table.Rows.DistinctBy(row => row.Number(name)).Count() == 1;
        return choice.Usual.Where(name => !IsCommonToAll(name)).OrderBy(RankOf);
    }

    /// <summary>Gives the place of the next free column.</summary>
    private int AddColumn(IXLWorksheet sheet, Column column, int place)
    {
        sheet.Cell(1, place).Value = SummaryWorkbook.Value(column.Heading.ToString());
        foreach ((int r, Row row) in table.Rows.Index())
            Put(sheet.Cell(r + 2, place), column, row);
        int longest = table.Rows.Max(row => row.Text(column.Name)?.Length + 2 ?? 0);
        int word = column.Heading.ToString().Split(' ').Max(one => one.Length + 2);
        sheet.Column(place).Width = Math.Clamp(
            Math.Max(longest, word),
            place == 1 ? 2 * NumberWidth : NumberWidth,
            WidestColumn
        );
        if (column.IsNumeric)
            sheet.Cell(1, place).Style.Alignment.Horizontal = XLAlignmentHorizontalValues.Right;

        if (column.HasErrors)
        {
            place++;
            sheet.Cell(1, place).SetValue("±").Style.Alignment.Horizontal = XLAlignmentHorizontalValues.Right;
        }

        if (column.HasMixedUnits)
        {
            place++;
            sheet.Cell(1, place).Value = "Unit";
            foreach ((int r, Row row) in table.Rows.Index())
                sheet.Cell(r + 2, place).Value = SummaryWorkbook.Value(column.SymbolAt(row).Unit);
        }

        return place + 1;
    }

    private void AddMarks(IXLWorksheet sheet, int place)
    {
        sheet.Cell(1, place).Value = "Mark";
        sheet.Column(place).Width = WidestColumn;
        foreach ((int r, Row row) in table.Rows.Index())
        {
            string[] codes = WarningColumns.SeriousIn(row);
            sheet.Cell(r + 2, place).Value = SummaryWorkbook.Value(string.Join(' ', codes.Select(Footnotes.Of)));
            if (codes.Length > 0)
                sheet.Range(r + 2, 1, r + 2, place).Style.Fill.BackgroundColor = SummaryWorkbook.Doubtful;
        }
    }

    private void AddCommon(IXLWorksheet sheet, int line)
    {
        string[] headings = ["Common values", "Value", "±", "Shared by"];
        sheet.Cell(line, 1).InsertData(headings, transpose: true).Style.Font.Bold = true;
        foreach ((string name, string scope, int place) in _common)
        {
            line++;
            var column = new Column(name, [table.Rows[place]], units);
            sheet.Cell(line, 1).Value = column.Heading.ToString();
            Put(sheet.Cell(line, 2), column, table.Rows[place]);
            sheet.Cell(line, 4).Value = SummaryWorkbook.Value(scope);
        }
    }
}
