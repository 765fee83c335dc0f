using System.Globalization;
using PalsPS.Common;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Logs;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Reporting.Tables;

/// <param name="CellOf">Its cell in a row.</param>
internal sealed record TableColumn(string Name, Symbol Heading, bool IsNumeric, Func<Row, TableCell> CellOf);

internal sealed record TableCell(string Text, bool IsNumber = false, bool IsFixed = false);

/// <param name="Mark">The letters of the row's footnotes, one for each serious warning.</param>
internal sealed record TableRow(TableCell[] Cells, string[] Warnings, string Mark);

/// <summary>
/// Results as a paper's table shows them: rounded to their errors, with marks on fixed values and on rows with
/// serious warnings.
/// </summary>
internal sealed class ResultTable
{
    public const string FixedMark = "†";

    // A column whose values all lie outside this range gets a power of ten in its heading.
    private const double LeastPlain = 1e-3;
    private const double MostPlain = 1e9;

    /// <summary>A number that was typed has at most this many characters. A computed one has sixteen digits.</summary>
    private const int MostTyped = 9;

    private const string UnitColumn = "Unit";

    private readonly List<Row> _rows;

    private readonly List<string> _codes;

    public ResultTable(SummaryTable summary, string[]? properties, Units units, bool statistical = false)
    {
        _rows = summary.Rows;
        var choice = new ColumnChoice(summary);
        IEnumerable<string> names = properties?.SelectMany(choice.Matching).Distinct() ?? choice.Usual;

        // Our own column of units knows nothing of picoseconds, so the table writes its own.
        bool hasOwnUnits = _rows.All(row => row.Kind.NameColumn is not null);
        names = names.Where(name => !(hasOwnUnits && name == UnitColumn)).DefaultIfEmpty(UnitColumn);
        Sources = [.. names.Select(name => new Column(name, _rows, units, statistical))];
        _codes = [.. _rows.SelectMany(WarningColumns.SeriousIn).Distinct()];
        Columns = [.. Sources.SelectMany(WithUnits)];
        Rows = [.. _rows.Select(RowOf)];
    }

    /// <summary>The columns of the results, without those of units.</summary>
    public Column[] Sources { get; }

    public TableColumn[] Columns { get; }

    public TableRow[] Rows { get; }

    public string ErrorsInWords => ErrorColumns.InWords(Sources.SelectMany(column => column.ErrorsUsed));

    /// <summary>The notes below the table, each with its mark.</summary>
    public IEnumerable<(string Mark, string Text)> Notes
    {
        get
        {
            TableCell[] numbers = [.. Rows.SelectMany(row => row.Cells).Where(cell => cell.IsNumber)];
            if (numbers.Any(cell => cell.Text.EndsWith(')')))
                yield return ("", $"Brackets give {ErrorsInWords}. They count in the last digits.");
            if (numbers.Any(cell => cell.Text.EndsWith("(?)", StringComparison.Ordinal)))
                yield return ("", "(?) Not determined.");
            if (numbers.Any(cell => cell.Text.StartsWith('>')))
                yield return ("", "Lower limits lie two standard deviations from the best fit.");
            if (numbers.Any(cell => cell.IsFixed))
                yield return (FixedMark, "Fixed.");
            foreach ((int i, string code) in _codes.Index())
                yield return (Footnotes.Letter(i), Footnotes.Of(code));
        }
    }

    private static TableCell CellOf(Row row, Column column, double scale)
    {
        if (column.LimitAt(row) * scale is { } limit)
            return new TableCell(Numbers.Above(limit), IsNumber: true);
        if (column.ValueAt(row) * scale is not { } value)
            return new TableCell(TextOf(row, column.Name));
        if (column.ErrorAt(row) * scale is { } error)
            return new TableCell(Numbers.WithError(value, error), IsNumber: true, IsFixed: error == 0);

        // A user's label, such as 007 or 1.10, is printed as it was typed. No label has a signed exponent.
        bool isLabel =
            SummaryTable.Typed(column.Name, row[column.Name]) is string text && text.LastIndexOfAny(['-', '+']) <= 0;
        if (isLabel && !row.Kind.Owns(column.Name))
            return new TableCell(TextOf(row, column.Name));
        return new TableCell(WithoutError(value, row, column), IsNumber: true);
    }

    private static string TextOf(Row row, string column)
    {
        object? cell = row.GetValueOrDefault(column);
        if (cell is DateTime time)
            return Dates.Text(time);
        string text = Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";
        if (column == row.Kind.NameColumn)
            return Symbols.Of(text).Bare;
        return string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
    }

    private static string WithoutError(double value, Row row, Column column)
    {
        if (column.SymbolAt(row).Decimals is { } decimals)
            return Numbers.Fixed(value, decimals);

        // An interval's ends and a budget's shares have the decimals of their result's error. A bound was typed.
        bool isOfOneResult = row.Kind.NameColumn is not null && row.Kind.Owns(column.Name);
        if (
            isOfOneResult
            && column.Name is not ("Min" or "Max")
            && row.Number(ErrorColumns.Statistical) is > 0 and var own
        )
            return Numbers.RoundedTo(value, column.FactorAt(row) * own);

        string exact = Numbers.Exact(Numbers.Tidy(value));
        // A long whole number, such as a serial number, keeps its digits.
        bool isRound = Math.Abs(value) >= MostPlain && exact.EndsWith("000000", StringComparison.Ordinal);
        if (isRound || exact.Contains('E'))
            return Symbols.Number(value);
        return exact.Length <= MostTyped || value % 1 == 0 ? exact : Numbers.Short(value, 5);
    }

    /// <summary>Where the rows differ in their unit, a column of units follows the last column that has them.</summary>
    private IEnumerable<TableColumn> WithUnits(Column column, int place)
    {
        yield return Scaled(column);
        bool HasSameUnits(Column other) => _rows.All(row => other.SymbolAt(row).Unit == column.SymbolAt(row).Unit);
        if (column.HasMixedUnits && !Sources.Skip(place + 1).Any(HasSameUnits))
            yield return new(UnitColumn, new Symbol(UnitColumn), IsNumeric: false, row =>
                new(column.SymbolAt(row).Unit)
            );
    }

    private TableColumn Scaled(Column column)
    {
        double largest = _rows.Max(row => Math.Abs(column.LimitAt(row) ?? column.ValueAt(row) ?? 0));
        bool needsPower =
            column is { HasErrors: true, HasMixedUnits: false } && largest is > 0 and (< LeastPlain or >= MostPlain);
        int power = needsPower ? (int)Math.Floor(Math.Log10(largest)) : 0;
        string unit = needsPower ? $"{Symbols.PowerOfTen(power)} {column.Heading.Unit}".TrimEnd() : column.Heading.Unit;
        Symbol heading = column.Heading with { Unit = unit };
        return new TableColumn(column.Name, heading, column.IsNumeric, row =>
            CellOf(row, column, Math.Pow(10, -power))
        );
    }

    private TableRow RowOf(Row row)
    {
        string[] codes = WarningColumns.SeriousIn(row);
        IEnumerable<string> letters = codes.Select(code => _codes.IndexOf(code)).Order().Select(Footnotes.Letter);
        return new TableRow(Array.ConvertAll(Columns, column => column.CellOf(row)), codes, string.Join(",", letters));
    }
}
