using PalsPS.Configuration.ModelSettings;

namespace PalsPS.Reporting.Columns;

/// <summary>A property as a paper writes it: words, then a letter with its subscript, and a unit.</summary>
internal sealed record Symbol(string Words, string Letter = "", string Subscript = "", string Unit = "")
{
    /// <summary>True for a fraction of one, which can be given in percent.</summary>
    public bool IsShare { get; init; }

    /// <summary>How many decimals mean something, for a value that has no error to be rounded to.</summary>
    public int? Decimals { get; init; }

    public string Bare => Words + Letter + string.Concat(Subscript.Select(digit => (char)('₀' + digit - '0')));

    public override string ToString() => Headings.WithUnit(Bare, Symbols.Raised(Unit));
}

/// <summary>The units that the user has asked for.</summary>
internal sealed record Units(bool Picoseconds = false, bool Percent = false)
{
    public static Units Plain { get; } = new();

    /// <summary>The symbol in these units, and the factor that takes its values there.</summary>
    public (Symbol Symbol, double Factor) Convert(Symbol symbol)
    {
        // A slope's unit, such as ns/K or 1/K, changes before its stroke.
        string before = symbol.Unit.Split('/')[0];
        Symbol In(string unit) => symbol with { Unit = unit + symbol.Unit[before.Length..] };

        if (Picoseconds && before == "ns")
            return (In("ps"), 1000);
        if (Percent && symbol.IsShare)
            return (In("%"), 100);
        return (symbol, 1);
    }
}
