using PalsPS.Analysis.Pores;
using PalsPS.Models.Parameters;

namespace PalsPS.Reporting;

/// <summary>A property as a paper writes it: words, then a letter with its subscript, and a unit.</summary>
internal sealed record Symbol(string Words, string Letter = "", string Subscript = "", string Unit = "")
{
    public string Bare => Words + Letter + string.Concat(Subscript.Select(digit => (char)('₀' + digit - '0')));

    public override string ToString() => Unit.Length > 0 ? $"{Bare} ({Unit})" : Bare;
}

/// <summary>The symbols and units of the properties that results have. Any other name stands for itself.</summary>
internal static class Symbols
{
    private static readonly Dictionary<string, Symbol> Known = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Tau"] = new("", "τ"),
        ["Intensity"] = new("", "I"),
        ["Sigma"] = new("", "σ"),
        ["Kappa"] = new("", "κ"),
        ["Detrapping"] = new("", "δ"),
        ["BulkTau"] = new("Bulk ", "τ"),
        ["DefectTau"] = new("Defect ", "τ"),
        ["SourceTau"] = new("Source ", "τ"),
        ["SourceIntensity"] = new("Source ", "I"),
        ["SourceFraction"] = new("Source fraction"),
        ["SampleFraction"] = new("Sample fraction"),
        ["TrappingFraction"] = new("Trapping fraction"),
        ["Fwhm"] = new("FWHM"),
        ["Weight"] = new("Weight"),
        ["Shift"] = new("Shift"),
        ["LeftTail"] = new("Left tail"),
        ["RightTail"] = new("Right tail"),
        ["TimeZero"] = new("Time zero"),
        ["Background"] = new("Background"),
        ["BackgroundSlope"] = new("Background slope"),
        ["Concentration"] = new("Concentration ", "c"),
        ["MeanLifetime"] = new("Mean ", "τ", Unit: "ns"),
        ["ChannelWidth"] = new("Channel width", Unit: "ns"),
        ["ReducedChiSquare"] = new("", "χ²/ν"),
        ["Size"] = new("Size", Unit: "nm"),
        ["Spread"] = new("Spread", Unit: "nm"),
        ["Diameter"] = new("Diameter", Unit: "nm"),
        ["Volume"] = new("Hole volume", Unit: "nm³"),
        ["FreeVolume"] = new("Free volume"),
    };

    /// <paramref name="geometry"/> is that of a pore, which decides what its size and volume are.
    public static Symbol Of(string name, string? geometry = null)
    {
        string bare = name.TrimEnd("0123456789".ToCharArray());
        if (!Known.TryGetValue(bare, out Symbol? symbol))
            return new Symbol(name);
        symbol = symbol with
        {
            Subscript = name[bare.Length..],
            Unit = Quantity.Of(bare, StringComparison.OrdinalIgnoreCase)?.Dimension.Unit ?? symbol.Unit,
        };
        return (symbol.Words, geometry) switch
        {
            ("Size", PoreSizes.Sphere or PoreSizes.ThermalSphere or PoreSizes.Cylinder) => symbol with
            {
                Words = "Radius",
            },
            ("Size", not null) => symbol with { Words = "Side" },
            ("Hole volume", PoreSizes.Channel or PoreSizes.Cylinder) => new Symbol("Cross-section", Unit: "nm²"),
            ("Hole volume", PoreSizes.Sheet) => new Symbol("Side", Unit: "nm"),

            // Without a geometry these are the user's own properties, whose units are unknown.
            ("Size" or "Spread" or "Diameter" or "Hole volume", null) => new Symbol(name),
            _ => symbol,
        };
    }

    /// <summary>True for a fraction of one.</summary>
    public static bool IsShare(string name) => Quantity.Of(name)?.Dimension == Dimension.Share || name == "FreeVolume";

    /// <summary>
    /// The name with its unit, for a spreadsheet's heading. Scripts read these, so they stay as they are.
    /// </summary>
    public static string Heading(string name)
    {
        string measured = ErrorColumns.Measured(name);
        string unit = measured switch
        {
            "MeanLifetime" or "ChannelWidth" => "ns",
            "Size" or "Spread" => "nm",
            _ => Quantity.Of(measured)?.Dimension.Unit ?? "",
        };
        return unit.Length > 0 ? $"{name} ({unit})" : name;
    }

    public static string PowerOfTen(int power) =>
        "10" + string.Concat(Invariant($"{power}").Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));
}
