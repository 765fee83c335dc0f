using PalsPS.Common;
using PalsPS.Reporting.Columns;
using PalsPS.Spectra.Text;

namespace PalsPS.Reporting.Summaries;

/// <summary>Fits as flat rows. Rows may differ in their columns; the table has them all.</summary>
internal sealed class SummaryTable
{
    private static readonly StringComparer Names = StringComparer.OrdinalIgnoreCase;
    private readonly HashSet<string> _known = new(Names);

    public List<string> Columns { get; } = [];
    public List<Row> Rows { get; } = [];

    /// <summary>The settings of each row that came from a fit.</summary>
    public List<(string Name, PalsConfig Config)> Configs { get; } = [];

    /// <summary>
    /// The fits, by their rows' places. They are kept only on request, since each holds its spectrum.
    /// </summary>
    public Dictionary<int, PalsFit> Fits { get; } = [];

    public bool KeepsFits { get; init; }

    /// <summary>The trends among the rows, with their points.</summary>
    public List<PalsTrend> Trends { get; } = [];

    /// <summary>
    /// Spreadsheets take text that starts with one of these for a formula. A leading apostrophe keeps it text.
    /// </summary>
    public static object? Defused(object? value)
    {
        if (value is not string text)
            return value;
        bool looksLikeFormula =
            text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !Numbers.TryParse(text, out _);
        return looksLikeFormula ? "'" + text : text;
    }

    /// <summary>
    /// Rows that come from Import-Csv are all text. Numbers become numbers again, except in the columns that hold
    /// names.
    /// </summary>
    public static object? Typed(string column, object? value)
    {
        if (value is not string text || Row.HoldsNames(column))
            return value;
        return Numbers.TryParse(text, out double number) && Numbers.Exact(number) == text ? number : text;
    }

    public void Add(PalsFit fit, IReadOnlyDictionary<string, object?> properties)
    {
        if (KeepsFits)
            Fits[Rows.Count] = fit;
        Add(ResultRows.Of(fit, properties));
        Configs.Add((fit.Name, fit.Config));
    }

    public void Add(PalsTrend trend, IReadOnlyDictionary<string, object?> properties)
    {
        Trends.Add(trend);
        Add(ResultRows.Of(trend, properties));
    }

    /// <summary>
    /// A new column goes after the one that it follows in its own row, so that Tau3 lands beside Tau2.
    /// </summary>
    public void Add(Row row)
    {
        string? previous = null;
        foreach (string name in row.Keys)
        {
            if (_known.Add(name))
                Columns.Insert(Columns.FindIndex(column => Names.Equals(column, previous)) + 1, name);
            previous = name;
        }
        Rows.Add(row);
    }

    /// <summary>
    /// The rows of trends, and the others. The two have no columns in common that would be worth one table.
    /// </summary>
    public (SummaryTable Trends, SummaryTable Others) Split()
    {
        (SummaryTable trends, SummaryTable others) = (new(), new());
        foreach ((int i, Row row) in Rows.Index())
        {
            if (Fits.TryGetValue(i, out PalsFit? fit))
                others.Fits[others.Rows.Count] = fit;
            (row.Kind == ResultKind.Trend ? trends : others).Add(row);
        }

        return (trends, others);
    }

    public IEnumerable<object?[]> Cells() =>
        Rows.Select(row => Columns.Select(column => row.GetValueOrDefault(column)).ToArray());
}
