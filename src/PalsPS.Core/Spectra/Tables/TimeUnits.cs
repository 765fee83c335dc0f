using System.Text.RegularExpressions;

namespace PalsPS.Spectra.Tables;

internal static partial class TimeUnits
{
    /// <summary>The length of a unit in ns, or null if it is no unit of time.</summary>
    public static double? Nanoseconds(string unit) =>
        unit.ToLowerInvariant() switch
        {
            "fs" => 1e-6,
            "ps" or "psec" => 1e-3,
            "ns" or "nsec" => 1,
            "us" or "µs" or "μs" => 1e3,
            "s" or "sec" => 1e9,
            _ => null,
        };

    /// <summary>
    /// The unit that a column's heading states, as in "Time (ps)", "t/ns" or "time_ns". Only a line with one heading
    /// for each column counts, so that a unit in a title is not mistaken for that of a channel column.
    /// </summary>
    public static double? InHeader(List<string> titles, int column, int columns)
    {
        foreach (string line in titles.TakeLast(2).Reverse())
        {
            string bare = line.TrimStart('#', '%', ' ').TrimEnd(';', ',', '\t');
            string[] cells = bare.AsSpan().ContainsAny('\t', ';', ',')
                ? bare.Split('\t', ';', ',')
                : Spaces().Split(bare);

            // Empty headings in front are a spreadsheet's margin only if there are more headings than columns; else one
            // is an index column's.
            while (cells.Length > columns && cells[0].Length == 0)
                cells = cells[1..];
            if (cells.Length != columns)
                continue;
            // East Asian keyboards type brackets of their own.
            string heading = cells[column].Replace('（', '(').Replace('）', ')');
            Match match = Heading().Match(heading.Trim('"', ' ', '\u00a0'));
            bool namesTime = match.Success && !ChannelWord().IsMatch(cells[column]);
            if (namesTime && Nanoseconds(match.Groups[1].Value) is { } unit)
                return unit;
        }
        return null;
    }

    /// <summary>The last word of a heading, perhaps in brackets.</summary>
    [GeneratedRegex(@"^(?:\D*[\s_/(\[,]|.*[(\[])?(\p{L}+)[)\]]?$")]
    private static partial Regex Heading();

    /// <summary>
    /// The spaces between headings, but not those that join a unit to its heading, as in "time in ns".
    /// </summary>
    [GeneratedRegex(@"(?<!\bin|/)\s+(?![\s(\[/]|in\s|[pn]s\s)")]
    private static partial Regex Spaces();

    /// <summary>With a number, as in channel2, the word names a digitizer's input.</summary>
    [GeneratedRegex(@"(chan|kanal|bin)(?![a-z]*\d)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ChannelWord();
}
