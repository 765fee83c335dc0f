using System.Globalization;
using System.IO.Enumeration;
using PalsPS.Common;
using PalsPS.Models.Parameters;
using PalsPS.Reporting.Logs;
using PalsPS.Reporting.Summaries;
using Row = System.Collections.Generic.OrderedDictionary<string, object?>;

namespace PalsPS.Reporting.Tables;

/// <paramref name="Scale"/> takes a value to the heading's unit.
internal sealed record TableColumn(string Name, Symbol Heading, double Scale, bool IsNumeric);

internal sealed record TableCell(string Text, bool IsNumber = false, bool IsFixed = false);

/// <paramref name="Mark"/> is the letter of the row's note, and empty if it has no serious warnings.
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

    /// <summary>What a fit's row has beside its results and the user's properties.</summary>
    private static readonly string[] Bookkeeping =
    [
        "ChiSquare",
        "DegreesOfFreedom",
        "PValue",
        "Objective",
        "Statistic",
        "Converged",
        WarningColumns.All,
        WarningColumns.Serious,
        "TotalCounts",
        "ChannelWidth",
        "FirstChannel",
        "LastChannel",
        "ZeroChannel",
        "Title",
        "Path",
        "Shared",
        "Ties",
        "Priors",
        "RunFolder",
        "Samples",
        "ModelTemperature",
    ];

    private readonly SummaryTable _summary;
    private readonly bool _statistical;
    private readonly List<string> _warningSets = [];

    public ResultTable(
        SummaryTable summary,
        string[]? properties,
        bool picoseconds,
        bool percent,
        bool statistical = false
    )
    {
        _summary = summary;
        _statistical = statistical;
        IEnumerable<string> names = properties?.SelectMany(Matching).Distinct() ?? summary.Columns.Where(IsUsual);
        Columns = [.. names.Select(name => Column(name, picoseconds, percent))];
        Rows = [.. summary.Rows.Select(RowOf)];
    }

    public TableColumn[] Columns { get; }

    public TableRow[] Rows { get; }

    public string ErrorsInWords =>
        ErrorColumns.InWords(
            _summary.Rows.SelectMany(row => Columns.Select(column => ErrorColumn(row, column.Name))).OfType<string>()
        );

    /// <summary>The notes below the table, each with its mark.</summary>
    public IEnumerable<(string Mark, string Text)> Notes
    {
        get
        {
            TableCell[] cells = [.. Rows.SelectMany(row => row.Cells)];
            if (cells.Any(cell => cell.IsNumber && cell.Text.EndsWith(')')))
                yield return ("", $"Brackets give {ErrorsInWords}. They count in the last digits.");
            if (cells.Any(cell => cell.IsNumber && cell.Text.EndsWith("(?)", StringComparison.Ordinal)))
                yield return ("", "(?) Not determined.");
            if (cells.Any(cell => cell.IsFixed))
                yield return (FixedMark, "Fixed.");
            foreach ((int i, string codes) in _warningSets.Index())
                yield return (Letter(i), $"Warnings: {codes}.");
        }
    }

    /// <summary>A cell's finite number. Rows that come from Import-Csv have it as text.</summary>
    public static double? Number(Row row, string column)
    {
        double number = row.GetValueOrDefault(column) switch
        {
            string text => !SummaryTable.HoldsNames(column)
            && !text.Contains(',')
            && Numbers.TryParse(text, out double parsed)
                ? parsed
                : double.NaN,
            IConvertible value and not (bool or DateTime) => value.ToDouble(CultureInfo.InvariantCulture),
            _ => double.NaN,
        };
        return double.IsFinite(number) ? number : null;
    }

    public bool IsError(string column) =>
        ErrorColumns.Measured(column) is var measured && measured != column && _summary.Columns.Contains(measured);

    public bool HasErrors(string column) => ErrorColumns.Of(column, _statistical).Any(_summary.Columns.Contains);

    /// <summary>The column that holds the error to show beside a value, if the row has one.</summary>
    public string? ErrorColumn(Row row, string column) =>
        Array.Find(ErrorColumns.Of(column, _statistical), name => row.GetValueOrDefault(name) is not (null or ""));

    public Symbol SymbolOf(string column) =>
        Symbols.Of(
            column,
            _summary.Rows.Select(row => row.GetValueOrDefault("Geometry") as string).Distinct().ToArray() is [{ } only]
                ? only
                : null
        );

    private static string Letter(int index) =>
        index < 26 ? $"{(char)('a' + index)}" : Letter(index / 26 - 1) + Letter(index % 26);

    /// <summary>
    /// The sample's results and the user's own properties, without the spectrometer's parameters and empty columns.
    /// </summary>
    private bool IsUsual(string column)
    {
        bool ofInstrument = HasErrors(column) && Quantity.Of(column) is { Part: not Part.Sample };
        bool isFilled = _summary.Rows.Any(row => row.GetValueOrDefault(column) is not (null or ""));
        bool isUnusedWidth =
            Quantity.Of(column) == Quantity.Sigma && _summary.Rows.All(row => Number(row, column) is null or 0);
        return isFilled && !IsError(column) && !ofInstrument && !isUnusedWidth && !Bookkeeping.Contains(column);
    }

    /// <summary>An error stands with its value, so only its full name gives it a column.</summary>
    private string[] Matching(string pattern)
    {
        bool IsNamed(string column) => column.Equals(pattern, StringComparison.OrdinalIgnoreCase);
        bool Matches(string column) =>
            IsNamed(column) || (!IsError(column) && FileSystemName.MatchesSimpleExpression(pattern, column));
        if (_summary.Columns.Where(Matches).ToArray() is [_, ..] found)
            return found;
        throw PalsException.BadConfig(
            "-Property",
            $"{Lines.Quote(pattern)} matches no property of these results. "
                + $"{Spelling.Suggest(pattern, _summary.Columns.Where(IsUsual))}"
        );
    }

    private TableColumn Column(string name, bool picoseconds, bool percent)
    {
        string measured = IsError(name) ? ErrorColumns.Measured(name) : name;
        Symbol symbol = SymbolOf(measured);
        if (measured != name)
            symbol = symbol with
            {
                Words = (ErrorColumns.IsTotal(name) ? "Total error of " : "Error of ") + symbol.Words,
            };

        double scale = 1;
        if (picoseconds && symbol.Unit == "ns")
            (symbol, scale) = (symbol with { Unit = "ps" }, 1000);
        if (percent && HasErrors(measured) && Symbols.IsShare(measured))
            (symbol, scale) = (symbol with { Unit = "%" }, 100);

        double[] values = [.. _summary.Rows.Select(row => Number(row, name)).OfType<double>()];
        double largest = scale * values.Select(Math.Abs).DefaultIfEmpty().Max();
        if (HasErrors(name) && largest is > 0 and (< LeastPlain or >= MostPlain))
        {
            int power = (int)Math.Floor(Math.Log10(largest));
            (symbol, scale) = (
                symbol with
                {
                    Unit = $"{Symbols.PowerOfTen(power)} {symbol.Unit}".TrimEnd(),
                },
                scale / Math.Pow(10, power)
            );
        }

        return new TableColumn(name, symbol, scale, values.Length > 0);
    }

    private TableRow RowOf(Row row)
    {
        string[] codes = WarningColumns.SeriousIn(row);
        string set = string.Join(", ", codes);
        if (codes.Length > 0 && !_warningSets.Contains(set))
            _warningSets.Add(set);
        return new TableRow(
            Array.ConvertAll(Columns, column => CellOf(row, column)),
            codes,
            codes.Length > 0 ? Letter(_warningSets.IndexOf(set)) : ""
        );
    }

    private TableCell CellOf(Row row, TableColumn column)
    {
        object? cell = row.GetValueOrDefault(column.Name);
        if (Number(row, column.Name) is not { } number)
        {
            string text = cell is DateTime time
                ? Dates.Text(time)
                : Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";
            return new TableCell(string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)));
        }

        double value = column.Scale * number;
        if (ErrorColumn(row, column.Name) is not { } errorColumn)
        {
            // A user's own number keeps its digits. A computed one has sixteen, of which few mean anything.
            const int MostTyped = 9;
            string exact = Numbers.Exact(Numbers.Tidy(value));
            string plain = exact.Length <= MostTyped || value % 1 == 0 ? exact : Numbers.Short(value, 5);
            return new TableCell(column.Name == "ReducedChiSquare" ? Numbers.Fixed(value, 3) : plain, IsNumber: true);
        }

        double error = column.Scale * (Number(row, errorColumn) ?? double.PositiveInfinity);
        return new TableCell(Numbers.WithError(value, error), IsNumber: true, IsFixed: error == 0);
    }
}
