namespace PalsPS;

internal static class Spelling
{
    /// <summary>"Did you mean 'tau'?" if one of the known words is close, and otherwise the list of them.</summary>
    public static string Suggest(string typed, IEnumerable<string> known)
    {
        string[] words = [.. known];
        string? nearest = typed.Length > 40 ? null : words.MinBy(word => Distance(typed, word));
        return nearest is not null && Distance(typed, nearest) <= Math.Max(2, nearest.Length / 3)
            ? $"Did you mean '{nearest}'?"
            : $"Use one of: {string.Join(", ", words)}.";
    }

    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 1; i <= a.Length; i++)
        {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                int change = char.ToLowerInvariant(a[i - 1]) == char.ToLowerInvariant(b[j - 1]) ? 0 : 1;
                (diagonal, row[j]) = (row[j], Math.Min(diagonal + change, 1 + Math.Min(row[j], row[j - 1])));
            }
        }
        return row[^1];
    }
}
