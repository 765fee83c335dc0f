using System.Text;
using System.Text.RegularExpressions;
using PalsPS.Common;

namespace PalsPS.Models.Materials;

/// <summary>What a sample is made of, as far as that decides how many positrons it scatters back.</summary>
/// <param name="Name">An element's symbol, or else what the user wrote.</param>
/// <param name="AtomicNumber">The mean of its elements'. Null if nobody has named the material.</param>
internal sealed partial record Material(string Name, double? AtomicNumber)
{
    /// <summary>Longer text is no material's name.</summary>
    private const int LongestName = 100;

    public static readonly Material Unknown = new("unknown", null);

    /// <summary>Where no material is named, the reference's stands in for silicon.</summary>
    public static readonly Material OfReference = new("reference", null);

    /// <summary>A formula, a common name or an atomic number.</summary>
    /// <param name="place">Where the text was given, for the error.</param>
    public static Material Parse(string text, string place)
    {
        // This form turns subscripts into digits.
        text = text.Trim().Normalize(NormalizationForm.FormKC);
        PalsException Refusal(string message) => PalsException.BadConfig(place, message);

        if (Array.Find([Unknown, OfReference], one => IsSame(one.Name, text)) is { } unnamed)
            return unnamed;
        if (Numbers.TryParse(text, out double number))
        {
            return number >= 1 && number <= Elements.All.Count
                ? new Material(Numbers.Exact(number), number)
                : throw Refusal($"no material has the atomic number {text}. Give its formula, such as GaN.");
        }

        if (Elements.AtomicNumber(text) > 0)
            return OfFormula(text, text);
        if (CommonNames.Formulas.Keys.FirstOrDefault(name => IsSame(name, text)) is { } common)
            return OfFormula(common, CommonNames.Formulas[common]);

        bool isFormula = text.Length <= LongestName && Formula.AtomicNumber(text) is not null;
        if (Elements.All.Select(one => one.Symbol).FirstOrDefault(symbol => IsSame(symbol, text)) is { } symbol)
        {
            return isFormula
                ? throw Refusal(
                    $"the material '{text}' may be the element {symbol}, or a compound of {text[0]} and {text[1]}. "
                        + $"Write {symbol} for the element, or {text[0]}1{text[1]}1 for the compound."
                )
                : OfFormula(symbol, symbol);
        }

        if (isFormula && !IsOnlyALabel().IsMatch(text))
            return OfFormula(text, text);
        throw Refusal(
            $"the material '{(text.Length > LongestName ? text[..LongestName] : text)}' is not known. Give its formula "
                + $"in the usual letter case, such as GaN or C8H8, or its atomic number. {Nearest(text)}".TrimEnd()
        );
    }

    public override string ToString() => Name;

    private static bool IsSame(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    /// <summary>An element is one material under all its names.</summary>
    private static Material OfFormula(string name, string formula) =>
        new(Elements.AtomicNumber(formula) > 0 ? formula : name, Formula.AtomicNumber(formula));

    private static string Nearest(string text)
    {
        IEnumerable<string> known = CommonNames.Formulas.Keys.Concat(Elements.All.Select(one => one.Symbol));
        string[] nearest = Spelling.Nearest(text, known);
        return nearest.Length > 0 ? $"The nearest names are {string.Join(", ", nearest)}." : "";
    }

    /// <summary>
    /// Some labels read as formulas by chance: a sample's number such as S1, and an abbreviation such as PBS or PU.
    /// </summary>
    [GeneratedRegex("^([A-Z][a-z]?[0-9]+|[A-Z]{3,}|P[A-Z]+[0-9]*)$")]
    private static partial Regex IsOnlyALabel();
}
