using System.Globalization;
using System.Text.RegularExpressions;

namespace PalsPS.Models.Materials;

/// <summary>Reads a chemical formula, such as GaN, Fe0.8Cr0.2, Ca(OH)2 or (C2H4)n.</summary>
internal static partial class Formula
{
    /// <summary>
    /// Z = Σ n·Z² / Σ n·Z over the atoms, which weighs each element by its electrons. Null for text that is no formula.
    /// </summary>
    public static double? AtomicNumber(string text)
    {
        // The sums of each bracket that is still open. The whole formula is the outermost.
        Stack<(double Electrons, double Squares)> open = new([(0, 0)]);
        void Add((double Electrons, double Squares) part, double times)
        {
            (double electrons, double squares) = open.Pop();
            open.Push((electrons + times * part.Electrons, squares + times * part.Squares));
        }

        MatchCollection parts = Part().Matches(text);
        if (parts.Sum(part => part.Length) != text.Length)
            return null;
        foreach (Match part in parts)
        {
            string symbol = part.Groups["symbol"].Value;
            string count = part.Groups["count"].Value;
            double times = count.Length > 0 ? double.Parse(count, CultureInfo.InvariantCulture) : 1;
            int z = Elements.AtomicNumber(symbol);
            if (part.Value == "(")
                open.Push((0, 0));
            else if (symbol.StartsWith(')') && open.Count > 1)
                Add(open.Pop(), times);
            else if (z > 0)
                Add((z, z * z), times);
            else
                return null;
        }

        double mean = open.Peek().Squares / open.Peek().Electrons;
        return open.Count == 1 && double.IsFinite(mean) ? mean : null;
    }

    /// <summary>An opening bracket, or else a symbol or a closing bracket with its count. A polymer's is n.</summary>
    [GeneratedRegex(@"\(|(?<symbol>[A-Z][a-z]?|\)n?)(?<count>[0-9]+(\.[0-9]+)?)?")]
    private static partial Regex Part();
}
