using System.Globalization;
using PalsPS.Common;

namespace PalsPS.Reporting.Columns;

/// <summary>One result as a flat row, which knows what each of its columns means.</summary>
/// <param name="kind">Null where only the columns can tell.</param>
internal sealed class Row(ResultKind? kind = null)
    : OrderedDictionary<string, object?>(StringComparer.OrdinalIgnoreCase)
{
    /// <summary>Ends the name of a user's property where a result has that name.</summary>
    public const string UserSuffix = "_User";

    /// <summary>Ask for this only when the row is complete.</summary>
    public ResultKind Kind => field ??= kind ?? ResultKind.Recognised(this);

    public static bool HoldsNames(string column) => column is "Name" or "Title" or "Path" or "RunFolder";

    /// <summary>The user's own columns come right after the name. None may pass for a result.</summary>
    public Row WithProperties(IReadOnlyDictionary<string, object?> properties)
    {
        foreach ((int i, (string name, object? value)) in properties.Index())
        {
            string free = name;
            while (ContainsKey(free) || Kind.Owns(free) || (free != name && properties.ContainsKey(free)))
                free += UserSuffix;
            Insert(i + 1, free, value);
        }

        return this;
    }

    /// <summary>Gives each column with a unit in its heading its bare name too, unless that is a result's.</summary>
    public Row WithBareNames()
    {
        var named = new Row(Kind);
        foreach ((string name, object? value) in Headings.WithBareNames(this))
        {
            if (ContainsKey(name) || !Kind.Owns(name))
                named[name] = value;
        }

        return named;
    }

    public bool IsFilled(string column) => this.GetValueOrDefault(column) is not (null or "");

    public string? Text(string column) => IsFilled(column) ? this[column] as string : null;

    /// <summary>A cell's finite number. Rows that come from Import-Csv have it as text.</summary>
    public double? Number(string column)
    {
        double number = this.GetValueOrDefault(column) switch
        {
            string text when HoldsNames(column) || text.Contains(',') => double.NaN,
            string text => Numbers.TryParse(text, out double parsed) ? parsed : double.NaN,
            IConvertible value and not (bool or DateTime) => value.ToDouble(CultureInfo.InvariantCulture),
            _ => double.NaN,
        };
        return double.IsFinite(number) ? number : null;
    }

    /// <summary>
    /// What a column means. A user's column has the unit that its heading states, and otherwise none.
    /// </summary>
    public Symbol SymbolOf(string column)
    {
        if (Kind.SymbolOf(column, this) is { } own)
            return own;
        if (Headings.Split(column) is (string name, string unit))
            return new Symbol(name, Unit: unit);

        string measured = ErrorColumns.Measured(column);
        string stated = Headings.UnitOf(column, this);
        if (measured == column || stated.Length > 0 || !(ContainsKey(measured) || Kind.Owns(measured)))
            return new Symbol(column, Unit: stated);

        Symbol value = SymbolOf(measured);
        string what =
            ErrorColumns.IsLimit(column) ? "Lower limit of "
            : ErrorColumns.IsTotal(column) ? "Total error of "
            : "Error of ";
        return value with { Words = what + value.Words };
    }

    /// <summary>The column that holds the error of a value, in that value's unit, if the row has one.</summary>
    public string? ErrorColumn(string column, bool statistical)
    {
        bool isHeadingOfBare = Headings.Split(column) is (string bare, _) && Headings.Of(bare, this) == column;
        string name = isHeadingOfBare ? Headings.Split(column)!.Value.Name : column;
        bool IsUsable(string error) => IsFilled(error) && SymbolOf(error).Unit == SymbolOf(column).Unit;

        return Array.Find(ErrorColumns.Of(name, statistical), IsUsable);
    }

    /// <summary>True if a column only repeats a bare name's value, under a heading with its unit.</summary>
    public bool Repeats(string column) =>
        Headings.Split(column) is (string name, _) && (!IsFilled(column) || Headings.Of(name, this) == column);
}
