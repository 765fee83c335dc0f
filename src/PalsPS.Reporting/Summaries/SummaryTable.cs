using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Reporting.Summaries;

/// <summary>Fits as flat rows. Rows may differ in their columns; the table has them all.</summary>
internal sealed class SummaryTable
{
    /// <summary>Ends the name of a user's property where a result has that name.</summary>
    public const string UserSuffix = "_User";

    private static readonly StringComparer Names = StringComparer.OrdinalIgnoreCase;
    private readonly HashSet<string> _known = new(Names);

    public List<string> Columns { get; } = [];
    public List<OrderedDictionary<string, object?>> Rows { get; } = [];

    /// <summary>The settings of each row that came from a fit.</summary>
    public List<(string Name, PalsConfig Config)> Configs { get; } = [];

    /// <summary>
    /// The fits, by their rows' places. They are kept only on request, since each holds its spectrum.
    /// </summary>
    public Dictionary<int, PalsFit> Fits { get; } = [];

    public bool KeepsFits { get; init; }

    public static OrderedDictionary<string, object?> NewRow() => new(Names);

    public static OrderedDictionary<string, object?> Row(
        PalsFit fit,
        IReadOnlyDictionary<string, object?> properties,
        string? runFolder = null
    )
    {
        OrderedDictionary<string, object?> row = NewRow();
        row["Name"] = fit.Name;
        foreach (PalsParameter parameter in fit.Parameters)
        {
            row[parameter.Name] = parameter.Value;
            row[parameter.Name + ErrorColumns.Statistical] = parameter.Error;
            if (Quantity.Of(parameter.Name)!.Part is Part.Sample or Part.Source)
                row[parameter.Name + ErrorColumns.Total] = parameter.TotalError;
        }
        row["MeanLifetime"] = fit.MeanLifetime;
        row["MeanLifetimeError"] = fit.MeanLifetimeError;
        row["MeanLifetimeTotalError"] = fit.MeanLifetimeTotalError;
        row["ReducedChiSquare"] = fit.ReducedChiSquare;
        row["ChiSquare"] = fit.ChiSquare;
        row["DegreesOfFreedom"] = fit.DegreesOfFreedom;
        row["PValue"] = fit.PValue;
        row["Objective"] = fit.Objective;
        row["Statistic"] = fit.Statistic;
        row["Converged"] = fit.Converged;
        WarningColumns.Fill(row, fit.Warnings);
        row["TotalCounts"] = fit.Spectrum.TotalCounts;
        row["ChannelWidth"] = fit.Spectrum.ChannelWidth;
        row["FirstChannel"] = fit.FirstChannel;
        row["LastChannel"] = fit.LastChannel;
        row["ZeroChannel"] = fit.ZeroChannel;
        row["Title"] = fit.Spectrum.Title;
        row["Path"] = fit.Path;
        if (fit.Joint is not null)
            row["Shared"] = string.Join(", ", fit.Joint.Shared);
        if (fit.Model.Ties.Count > 0)
            row["Ties"] = string.Join("; ", fit.Model.Ties);
        if (TextReport.Priors(fit) is { Length: > 0 } priors)
            row["Priors"] = priors;
        if (runFolder is not null)
            row["RunFolder"] = runFolder;

        return WithProperties(row, properties);
    }

    /// <summary>
    /// The user's own columns come right after the name; one that is named like a result must not replace it.
    /// </summary>
    public static OrderedDictionary<string, object?> WithProperties(
        OrderedDictionary<string, object?> row,
        IReadOnlyDictionary<string, object?> properties
    )
    {
        foreach ((int i, (string name, object? value)) in properties.Index())
            row.Insert(i + 1, row.ContainsKey(name) ? name + UserSuffix : name, value);
        return row;
    }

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

    public static bool HoldsNames(string column) => column is "Name" or "Title" or "Path" or "RunFolder";

    /// <summary>
    /// Rows that come from Import-Csv are all text. Numbers become numbers again, except in the columns that hold
    /// names.
    /// </summary>
    public static object? Typed(string column, object? value)
    {
        if (value is not string text || HoldsNames(column))
            return value;
        return Numbers.TryParse(text, out double number) && Numbers.Exact(number) == text ? number : text;
    }

    public void Add(PalsFit fit, IReadOnlyDictionary<string, object?> properties)
    {
        if (KeepsFits)
            Fits[Rows.Count] = fit;
        Add(Row(fit, properties));
        Configs.Add((fit.Name, fit.Config));
    }

    /// <summary>
    /// A new column goes after the one that it follows in its own row, so that Tau3 lands beside Tau2.
    /// </summary>
    public void Add(OrderedDictionary<string, object?> row)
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

    public IEnumerable<object?[]> Cells() =>
        Rows.Select(row => Columns.Select(column => row.GetValueOrDefault(column)).ToArray());
}
