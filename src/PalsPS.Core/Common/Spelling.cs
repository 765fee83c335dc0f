namespace PalsPS.Common;

/// <summary>Lists of names in messages, and what a misspelt word was meant to be.</summary>
internal static class Spelling
{
    /// <summary>Longer text is no misspelt name, and comparing it would be slow.</summary>
    private const int LongestWord = 40;

    /// <summary>Two swapped letters are two edits. Longer words may be off by a third.</summary>
    private const int AlwaysClose = 2;

    /// <summary>"Did you mean 'tau'?" if one of the known words is close, and otherwise the list of them.</summary>
    public static string Suggest(string typed, IEnumerable<string> known)
    {
        string[] words = [.. known];
        string? nearest = typed.Length > LongestWord ? null : words.MinBy(word => Edits(typed, word));
        bool close = nearest is not null && Edits(typed, nearest) <= Math.Max(AlwaysClose, nearest.Length / 3);
        return close ? $"Did you mean '{nearest}'?" : $"Use one of: {string.Join(", ", words)}.";
    }

    /// <summary>The few known words that are nearest to a misspelt one. None if it is far too long.</summary>
    public static string[] Nearest(string typed, IEnumerable<string> known)
    {
        const int Shown = 3;
        return typed.Length > LongestWord ? [] : [.. known.OrderBy(word => Edits(typed, word)).Take(Shown)];
    }

    /// <summary>The first few of a list of names, and the number of the others.</summary>
    public static string Some(IEnumerable<string> names)
    {
        const int Shown = 5;
        string[] all = [.. names];
        string first = string.Join(", ", all.Take(Shown));
        return all.Length > Shown ? Invariant($"{first} and {all.Length - Shown} more") : first;
    }

    private static int Edits(string a, string b) =>
        Fastenshtein.Levenshtein.Distance(a.ToLowerInvariant(), b.ToLowerInvariant());
}
