using PalsPS.Common;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Methods;

/// <summary>Numbers and lists as they stand in a sentence.</summary>
internal static class Wording
{
    public static string Listed(IEnumerable<string> items) =>
        items.Distinct().ToArray() is [.. { Length: > 0 } front, string last]
            ? $"{string.Join(", ", front)} and {last}"
            : items.First();

    /// <summary>Such as "1.2 to 3.4", or one number where both ends read alike.</summary>
    public static string Range(IEnumerable<double> values, int digits = 3)
    {
        string[] ends = [.. new[] { values.Min(), values.Max() }.Select(end => Symbols.Number(end, digits)).Distinct()];
        return string.Join(" to ", ends).Replace('-', '−');
    }

    public static string SpectraCount(int count) => count == 1 ? "1 spectrum" : Invariant($"{count} spectra");

    /// <summary>Each text once. Where they differ, each says how many spectra it holds for.</summary>
    public static string Kinds(IEnumerable<string> texts)
    {
        KeyValuePair<string, int>[] kinds = [.. texts.CountBy(text => text).OrderByDescending(kind => kind.Value)];
        return kinds is [var only]
            ? only.Key
            : string.Join("; ", kinds.Select(kind => $"{kind.Key} ({SpectraCount(kind.Value)})"));
    }

    /// <summary>One value with its total error, or the range of several.</summary>
    public static string Values(IEnumerable<PalsParameter> values)
    {
        PalsParameter[] all = [.. values.DistinctBy(one => one.Value)];
        string number = all is [PalsParameter only]
            ? Numbers.WithError(only.Value, only.TotalError)
            : Range(all.Select(one => one.Value));
        string held = all.All(one => one.Error == 0) ? " (fixed)" : "";
        return $"{Symbols.Of(all[0].Name).Bare} = {number} {all[0].Unit}".TrimEnd() + held;
    }
}
