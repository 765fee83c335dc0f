using System.Globalization;
using System.Text.RegularExpressions;
using PalsPS.Analysis.Pores;
using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Reporting.Columns;

/// <summary>The symbols and units of our results.</summary>
internal static class Symbols
{
    public static readonly Symbol Lifetime = new("", "τ", Unit: "ns");
    public static readonly Symbol Intensity = new("", "I") { IsShare = true };

    private static readonly Dictionary<Quantity, Symbol> OfQuantities = new()
    {
        [Quantity.Tau] = new("", "τ"),
        [Quantity.Intensity] = new("", "I"),
        [Quantity.Sigma] = new("", "σ"),
        [Quantity.Kappa] = new("", "κ"),
        [Quantity.Detrapping] = new("", "δ"),
        [Quantity.BulkTau] = new("Bulk ", "τ"),
        [Quantity.DefectTau] = new("Defect ", "τ"),
        [Quantity.SourceTau] = new("Source ", "τ"),
        [Quantity.SourceIntensity] = new("Source ", "I"),
        [Quantity.SourceFraction] = new("Source fraction"),
        [Quantity.SampleFraction] = new("Sample fraction"),
        [Quantity.BaseFraction] = new("Base fraction"),
        [Quantity.FractionExponent] = new("Fraction exponent"),
        [Quantity.TrappingFraction] = new("Trapping fraction"),
        [Quantity.Fwhm] = new("FWHM"),
        [Quantity.Weight] = new("Weight"),
        [Quantity.Shift] = new("Shift"),
        [Quantity.LeftTail] = new("Left tail"),
        [Quantity.RightTail] = new("Right tail"),
        [Quantity.TimeZero] = new("Time zero"),
        [Quantity.Background] = new("Background"),
        [Quantity.BackgroundSlope] = new("Background slope"),
    };

    private static readonly Dictionary<string, Symbol> Others = new(StringComparer.OrdinalIgnoreCase)
    {
        ["MeanLifetime"] = new("Mean ", "τ", Unit: "ns"),
        ["MeanPositronLifetime"] = new("Mean positron ", "τ", Unit: "ns"),
        ["ChannelWidth"] = new("Channel width", Unit: "ns"),
        ["ReducedChiSquare"] = new("", "χ²/ν") { Decimals = 3 },
    };

    /// <summary>
    /// The symbol of a result of a fit or of the trapping model. Null for any other name: a fit has a Sigma1, but never
    /// a Sigma.
    /// </summary>
    public static Symbol? OfResult(string name)
    {
        string bare = name.TrimEnd("0123456789".ToCharArray());
        string number = name[bare.Length..];
        if (number.Length > 0 && bare.Equals("Concentration", StringComparison.OrdinalIgnoreCase))
            return new Symbol("Concentration ", "c", number);

        Quantity? quantity = Quantity.Of(bare, StringComparison.OrdinalIgnoreCase);
        if (quantity is null || quantity.IsList != number.Length > 0)
            return Others.GetValueOrDefault(name);
        return OfQuantities[quantity] with
        {
            Subscript = number,
            Unit = quantity.Dimension.Unit,
            IsShare = quantity.Dimension == Dimension.Share,
        };
    }

    /// <summary>The symbol of a name that is known to be a fit's result.</summary>
    public static Symbol Of(string name) => OfResult(name) ?? new Symbol(name);

    public static Symbol PoreSize(string? geometry) =>
        geometry switch
        {
            null => new("Size", Unit: "nm"),
            PoreSizes.Sphere or PoreSizes.ThermalSphere or PoreSizes.Cylinder => new("Radius", Unit: "nm"),
            _ => new("Side", Unit: "nm"),
        };

    /// <summary>An open pore's volume is that for each nm of its length, or for each nm² of its area.</summary>
    public static Symbol PoreVolume(string? geometry) =>
        geometry switch
        {
            null => new("Volume"),
            PoreSizes.Channel or PoreSizes.Cylinder => new("Cross-section", Unit: "nm²"),
            PoreSizes.Sheet => new("Side", Unit: "nm"),
            _ => new("Hole volume", Unit: "nm³"),
        };

    /// <summary>The mean, or the spread, of the holes' volumes.</summary>
    public static Symbol OfVolumes(string words, string? geometry)
    {
        Symbol volume = PoreVolume(geometry);
        return volume with { Words = $"{words} {volume.Words.ToLowerInvariant()}" };
    }

    public static string PowerOfTen(int power) =>
        "10" + string.Concat(Invariant($"{power}").Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));

    /// <summary>A number without an error, as a paper sets it: 8×10¹⁵, and not 8E+15.</summary>
    public static string Number(double value, int digits = 6) =>
        Numbers.Short(value, digits).Split('E') is [string front, string power]
            ? $"{front}×{PowerOfTen(int.Parse(power, CultureInfo.InvariantCulture))}"
            : Numbers.Short(value, digits);

    /// <summary>A unit that was typed as cm^-2 is set as cm⁻².</summary>
    public static string Raised(string unit) =>
        Regex.Replace(unit, @"\^\{?(-?\d{1,2})\}?", power =>
            PowerOfTen(int.Parse(power.Groups[1].Value, CultureInfo.InvariantCulture))["10".Length..]
        );
}
