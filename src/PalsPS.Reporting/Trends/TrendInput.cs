using PalsPS.Analysis;
using PalsPS.Analysis.Laws;
using PalsPS.Analysis.Trends;
using PalsPS.Common;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Results;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Trends;

/// <summary>One input of a trend: its row, and what is known of the fit behind it.</summary>
internal sealed record TrendRow(Row Row, Origin? Origin, string Name);

/// <summary>Reads the points of a trend from rows, with their units, and says which it left out.</summary>
/// <param name="xUnit">The unit that the user gave for X, if any.</param>
/// <param name="xRange">Only the points within it count.</param>
internal sealed class TrendInput(Law law, string x, string y, double?[] held, string? xUnit, double[]? xRange)
{
    /// <param name="name">Null for the usual one.</param>
    public PalsTrend Fit(IReadOnlyList<TrendRow> all, string? name, JointWork? work = null)
    {
        name ??= $"{y} against {x}";
        List<string> notes = [];
        TrendRow[] Without(IEnumerable<TrendRow> rows, Func<TrendRow, bool> isLeftOut, string what)
        {
            ILookup<bool, TrendRow> parts = rows.ToLookup(isLeftOut);
            if (parts[true].Any())
                notes.Add($"Left out {what}: {Spelling.Some(parts[true].Select(one => one.Name))}.");
            return [.. parts[false]];
        }

        // A folder of accepted results holds fits and their trends side by side.
        bool hasFits = all.Any(one => one.Origin is not null);
        TrendRow[] rows = Without(all, one => hasFits && one.Row.Kind == ResultKind.Trend, "the trends");
        rows = Without(rows, IsReference, "the references");
        rows = Without(rows, one => IsOutOfRange(Number(one, x)), "the points outside -XRange");
        Observation[] points = Array.ConvertAll(rows, ObservationOf);

        Symbol[] symbols = [.. rows.Select(one => one.Row.SymbolOf(y))];
        Symbol ySymbol = symbols.FirstOrDefault() ?? new Symbol(y);
        string yUnit = OneUnit(y, symbols.Select(symbol => symbol.Unit), name);
        string unitOfX = OneUnit(x, rows.Select(XUnitOf), name);
        var request = new TrendRequest(name, law, Bare(x), Bare(y))
        {
            XUnit = law is Depth or Layers && unitOfX is "" ? Depth.Kilovolts : unitOfX,
            YUnit = ySymbol.IsShare ? PalsTrend.Fraction : yUnit,
            YSymbol = ySymbol.Bare,
            Held = held,
            Notes = [.. notes],
        };
        return new TrendFitter(request, work).Fit(points) with { InputCommand = rows[0].Origin?.Command };
    }

    /// <summary>The rows by their value of a property. References need none, and belong to no group.</summary>
    public static (string Name, TrendRow[] Rows)[] Groups(IReadOnlyList<TrendRow> all, string property)
    {
        bool hasFits = all.Any(one => one.Origin is not null);
        bool IsPoint(TrendRow one) => !IsReference(one) && !(hasFits && one.Row.Kind == ResultKind.Trend);
        string NameOf(TrendRow one) =>
            one.Row.IsFilled(property)
                ? TrendPoints.TextOf(one.Row[property])
                : throw PalsException.CannotAnalyse(
                    one.Name,
                    $"it has no {property} to be grouped by. Add that with Add-PalsProperty, or check -GroupBy."
                );

        return [.. all.Where(IsPoint).GroupBy(NameOf).Select(group => (group.Key, group.ToArray()))];
    }

    /// <summary>A group's property with its unit, for the group's trend to carry.</summary>
    public static Dictionary<string, object?> PropertyOf(TrendRow[] group, string property)
    {
        Row row = group[0].Row;
        return new() { [Headings.Of(property, row) ?? property] = row[property] };
    }

    private static string Bare(string column) => Headings.Split(column)?.Name ?? column;

    private static bool IsReference(TrendRow one) =>
        one.Origin?.IsReference
        ?? string.Equals(
            $"{one.Row.GetValueOrDefault(nameof(PalsFit.IsReference))}",
            "True",
            StringComparison.OrdinalIgnoreCase
        );

    private static double Number(TrendRow one, string column)
    {
        if (one.Row.Number(column) is { } number)
            return number;
        IEnumerable<string> numeric = one.Row.Keys.Where(key => one.Row.Number(key) is not null);
        string cause = one.Row.IsFilled(column)
            ? $"its {column} is {Lines.Quote(Invariant($"{one.Row[column]}"))}, which is no number. "
                + "Give a plain number, and state its unit with Add-PalsProperty -Unit."
            : $"it has no {column}. Add that with Add-PalsProperty, or check the name. "
                + Spelling.Suggest(column, numeric.Where(key => ErrorColumns.Measured(key) == key));
        throw PalsException.CannotAnalyse(one.Name, cause);
    }

    private static string OneUnit(string column, IEnumerable<string> units, string place)
    {
        string[] distinct = [.. units.Distinct()];
        if (distinct.Length <= 1)
            return distinct.FirstOrDefault("");
        string list = string.Join(", ", distinct.Select(unit => unit is "" ? "none" : unit));
        throw PalsException.CannotAnalyse(place, $"{column} has different units ({list}). Give all its values in one.");
    }

    private bool IsOutOfRange(double value) => xRange is [double from, double to] && (value < from || value > to);

    private string XUnitOf(TrendRow one)
    {
        string stated = Temperatures.Spelled(one.Row.SymbolOf(x).Unit);
        if (xUnit is null || stated is "" || stated == xUnit)
            return xUnit ?? stated;
        throw PalsException.CannotAnalyse(
            one.Name,
            $"its {x} is stated to be in {stated}, and -XUnit says {xUnit}. Leave out -XUnit, or correct the unit."
        );
    }

    private Observation ObservationOf(TrendRow one)
    {
        Row row = one.Row;
        bool isLimit = row.IsFilled(y + ErrorColumns.LowerLimit);
        double value = isLimit ? row.Number(y) ?? double.PositiveInfinity : Number(one, y);
        double error = isLimit ? double.PositiveInfinity : ErrorOf(one, value, statistical: true);
        double total = isLimit ? error : Math.Max(error, ErrorOf(one, value, statistical: false));
        Dependence? dependence = one.Origin?.Find(y);
        CountedValue? counted = one.Origin?.Counted.GetValueOrDefault(y);
        bool isFit =
            row.Kind == ResultKind.Fit
            && row.IsFilled(nameof(PalsFit.MeanLifetime))
            && row.IsFilled(nameof(PalsFit.Converged));
        return new Observation(one.Name, Number(one, x), value, error, total)
        {
            Dependence = dependence,

            // Releases up to 1.1 did not say which fits belong to one series.
            Counted = counted is { Fit: { Joint: not null, SeriesId: null } } ? null : counted,
            Marks = WarningColumns.SeriousIn(row),
            HasSourceTerm = dependence?.HasSourceTerm ?? (isFit ? row.IsFilled("SourceTau1") : null),
            Components = TrendPoints.ComponentsBehind(row, y),
            LostItsSeries = one.Origin is null && MayShare(row),
        };
    }

    /// <summary>A fit's row says whether it shared anything. A derived result's cannot.</summary>
    private static bool MayShare(Row row) =>
        row.Kind == ResultKind.Fit
            ? Array.Exists(["Shared", "Calibration", nameof(PalsFit.Joint)], row.IsFilled)
            : row.IsFilled("Name") && (row.Kind.Type == typeof(PalsPoreSize) || row.Kind.Type == typeof(PalsTrapping));

    /// <summary>Infinite for a value that is not determined.</summary>
    private double ErrorOf(TrendRow one, double value, bool statistical)
    {
        if (one.Row.ErrorColumn(y, statistical) is not { } column)
        {
            throw PalsException.CannotAnalyse(
                one.Name,
                $"its {y} has no error, and a law cannot be fitted without. "
                    + $"Add a property {Bare(y)}Error, in the same unit."
            );
        }

        bool isUnknown = Invariant($"{one.Row[column]}") is "Infinity" or "NaN" or "∞";
        double error = isUnknown ? double.PositiveInfinity : Number(one, column);
        if (error > 0 && !Numbers.IsRoundingNoise(error, value))
            return Numbers.IsDetermined(value, error) || one.Origin is null ? error : double.PositiveInfinity;
        throw PalsException.CannotAnalyse(
            one.Name,
            $"its {column} is {Numbers.Short(error)}, so its {y} was held, and not measured. Leave it out with "
                + "Where-Object, or give an error above zero."
        );
    }
}
