using PalsPS.Common;

namespace PalsPS.Reporting.Columns;

/// <summary>One column of some rows, in the units that were asked for, and with the kind of error that was.</summary>
internal sealed class Column
{
    private readonly Units _units;
    private readonly bool _statistical;

    public Column(string name, IReadOnlyList<Row> rows, Units units, bool statistical = false)
    {
        Name = name;
        _units = units;
        _statistical = statistical;

        Symbol[] symbols = [.. rows.Where(row => row.IsFilled(name)).Select(SymbolAt).Distinct()];
        Symbol first = symbols.FirstOrDefault() ?? new Symbol(name);
        AllUnits = [.. symbols.Select(symbol => symbol.Unit).Distinct()];
        Symbol common = symbols.All(symbol => symbol.Bare == first.Bare) ? first : new Symbol(name);
        Heading = common with { Unit = HasMixedUnits ? "" : first.Unit };
        IsNumeric = rows.Any(row => row.Number(name) is not null);
        ErrorsUsed = [.. rows.Select(row => row.ErrorColumn(name, statistical)).OfType<string>().Distinct()];
    }

    public string Name { get; }

    /// <summary>It has a unit only if all rows agree on one.</summary>
    public Symbol Heading { get; }

    public string[] AllUnits { get; }

    public bool HasMixedUnits => AllUnits.Length > 1;

    public bool IsNumeric { get; }

    /// <summary>The names of the columns that its errors come from.</summary>
    public string[] ErrorsUsed { get; }

    public bool HasErrors => ErrorsUsed.Length > 0;

    public Symbol SymbolAt(Row row) => _units.Convert(row.SymbolOf(Name)).Symbol;

    public double? ValueAt(Row row) => FactorAt(row) * row.Number(Name);

    /// <summary>Null if the row gives no error, zero for a fixed value, and infinite if it is no number.</summary>
    public double? ErrorAt(Row row)
    {
        if (row.ErrorColumn(Name, _statistical) is not { } column)
            return null;
        double error = row.Number(column) ?? double.PositiveInfinity;
        return Numbers.IsRoundingNoise(error, row.Number(Name) ?? 0) ? 0 : FactorAt(row) * error;
    }

    /// <summary>Null unless the value is bounded from below only.</summary>
    public double? LimitAt(Row row) => FactorAt(row) * row.Number(Name + ErrorColumns.LowerLimit);

    public double FactorAt(Row row) => _units.Convert(row.SymbolOf(Name)).Factor;
}
