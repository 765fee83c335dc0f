using System.Text.RegularExpressions;
using PalsPS.Analysis.Laws;

namespace PalsPS.Reporting.Columns;

/// <summary>
/// The symbols and units of a trend's values. Those of its levels and slopes follow from its X and Y.
/// </summary>
internal static partial class TrendColumns
{
    /// <summary>Each named parameter with its law. A name can have another unit in another law.</summary>
    private static readonly (string Law, LawParameter Parameter)[] All =
    [
        .. Law
            .All.Append(new Layers([.. Enumerable.Repeat(new DepthLayer(1), Layers.Most)]))
            .SelectMany(law => law.Parameters.Concat(law.Derived), (law, parameter) => (law.Name, parameter)),
    ];

    public static Dictionary<string, Func<Row, Symbol>> OfRows()
    {
        Dictionary<string, Func<Row, Symbol>> columns = new(StringComparer.OrdinalIgnoreCase)
        {
            [nameof(PalsTrend.ReducedChiSquare)] = _ =>
                Symbols.Of(nameof(PalsTrend.ReducedChiSquare)) with
                {
                    Decimals = 2,
                },
            [nameof(PalsTrend.Density)] = _ => new Symbol("Density", Unit: "g/cm³"),
        };
        foreach (string name in All.Select(one => one.Parameter.Name))
            columns[name] = row => SymbolIn(row, name);
        return columns;
    }

    public static Symbol XOf(PalsTrend trend) => new(trend.X, Unit: trend.XUnit);

    public static Symbol YOf(PalsTrend trend) =>
        trend.YUnit is PalsTrend.Fraction
            ? new(trend.YSymbol) { IsShare = true }
            : new(trend.YSymbol, Unit: trend.YUnit);

    /// <summary>A parameter of the user's formula keeps its name, and has no unit that we know.</summary>
    public static Symbol Of(PalsEstimate parameter, PalsTrend trend) =>
        Meanings(parameter.Name, trend.Law) is [var known, ..]
            ? Of(known, trend.X, trend.XUnit, trend.YUnit)
            : new(parameter.Name);

    /// <param name="law">Null for any.</param>
    private static LawParameter[] Meanings(string name, string? law) =>
        [
            .. All.Where(one => one.Parameter.Name == name && one.Law == (law ?? one.Law))
                .Select(one => one.Parameter)
                .DistinctBy(one => one.Unit),
        ];

    /// <summary>A row from which the units were selected away has none for the values that depend on them.</summary>
    private static Symbol SymbolIn(Row row, string name)
    {
        string[] needed = [nameof(PalsTrend.X), nameof(PalsTrend.XUnit), nameof(PalsTrend.YUnit)];
        if (Meanings(name, row.Text(nameof(PalsTrend.Law))) is not [var parameter])
            return new Symbol(InWords(name));
        if (!needed.All(row.ContainsKey) && parameter.DependsOnData)
            return new Symbol(InWords(name));
        string[] texts = Array.ConvertAll(needed, column => row.Text(column) ?? "");
        return Of(parameter, x: texts[0], xUnit: texts[1], yUnit: texts[2]);
    }

    private static Symbol Of(LawParameter parameter, string x, string xUnit, string yUnit) =>
        new(InWords(parameter.Name), Unit: parameter.UnitFor(x, xUnit, yUnit))
        {
            IsShare = yUnit is PalsTrend.Fraction && parameter.ScalesWithY,
        };

    /// <summary>SlopeBelow is "Slope below".</summary>
    private static string InWords(string name) =>
        LaterCapital().Replace(name, letter => " " + letter.Value.ToLowerInvariant());

    [GeneratedRegex("(?<=.)[A-Z0-9]")]
    private static partial Regex LaterCapital();
}
