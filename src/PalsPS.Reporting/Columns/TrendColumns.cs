using System.Text.RegularExpressions;
using PalsPS.Analysis.Laws;

namespace PalsPS.Reporting.Columns;

/// <summary>
/// The symbols and units of a trend's values. Those of its levels and slopes follow from its X and Y.
/// </summary>
internal static partial class TrendColumns
{
    private static IEnumerable<LawParameter> All =>
        Law.All.SelectMany(law => law.Parameters.Concat(law.Derived)).DistinctBy(parameter => parameter.Name);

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
        foreach (LawParameter parameter in All)
            columns[parameter.Name] = row => SymbolIn(row, parameter);
        return columns;
    }

    public static Symbol XOf(PalsTrend trend) => new(trend.X, Unit: trend.XUnit);

    public static Symbol YOf(PalsTrend trend) =>
        trend.YUnit is PalsTrend.Fraction
            ? new(trend.YSymbol) { IsShare = true }
            : new(trend.YSymbol, Unit: trend.YUnit);

    public static Symbol Of(PalsEstimate parameter, PalsTrend trend) =>
        Of(All.First(one => one.Name == parameter.Name), trend.X, trend.XUnit, trend.YUnit);

    /// <summary>A row from which the units were selected away has none for the values that depend on them.</summary>
    private static Symbol SymbolIn(Row row, LawParameter parameter)
    {
        string[] needed = [nameof(PalsTrend.X), nameof(PalsTrend.XUnit), nameof(PalsTrend.YUnit)];
        if (!needed.All(row.ContainsKey) && parameter.DependsOnData)
            return new Symbol(InWords(parameter.Name));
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

    [GeneratedRegex("(?<=.)[A-Z]")]
    private static partial Regex LaterCapital();
}
