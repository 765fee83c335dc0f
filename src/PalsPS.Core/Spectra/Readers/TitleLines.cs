using System.Text.RegularExpressions;
using PalsPS.Common;
using PalsPS.Spectra.Text;

namespace PalsPS.Spectra.Readers;

/// <summary>The lines of a plain file that stand before its data.</summary>
internal sealed partial class TitleLines
{
    // They bound what a file that is no spectrum can make this keep.
    private const int MostLines = 200;
    private const int LongestLine = 1000;

    /// <summary>The first channel's count lies within this many standard deviations of the second's.</summary>
    private const double CountSigmas = 5;

    /// <summary>An axis's step may be off by this factor through the rounding of printed times.</summary>
    private const double StepRounding = 1.01;

    /// <summary>
    /// Moves to the first line of data. One line of numbers that is shorter than the next two counts as a title.
    /// </summary>
    public TitleLines(ref Lines lines)
    {
        var row = new NumberRow();
        for (Lines before = lines; lines.Read(out ReadOnlySpan<char> line); before = lines)
        {
            if (row.Parse(line) == RowKind.Numbers)
            {
                if (NumericLine is not null || !IsShorterThanData(row.Cells.Count, lines))
                {
                    lines = before;
                    break;
                }

                NumericLine = lines.Number;
            }

            bool filled = line.Trim().ContainsAnyExcept(";, \t\"");
            if (filled && All.Count < MostLines)
                All.Add(line[..Math.Min(line.Length, LongestLine)].TrimEnd().ToString());
        }
    }

    public List<string> All { get; } = [];

    /// <summary>The number of the line that holds only numbers and was taken as a title, if there is one.</summary>
    public int? NumericLine { get; }

    public string Title => All.Count > 0 ? All[0].Trim('#', ';', ',', '"', ' ', '\t') : "";

    /// <summary>The MePS beam ends its title in the channel width, as in _0.003ns.</summary>
    public double? ChannelWidth =>
        Numbers.TryParse(WidthInTitle().Match(Title).Groups[1].Value, out double width) && width is > 0 and < 1
            ? width
            : null;

    /// <summary>
    /// True if the last title has the cells of a row, and one marks a missing value or continues its column backwards.
    /// </summary>
    public bool EndsInData(NumberTable table)
    {
        if (All.Count == 0 || table.Rows <= 2)
            return false;
        string[] cells = All[^1]
            .Split(Separators(All[^1]), StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return cells.Length == table.Width
            && cells.Where((cell, column) => IsData(cell.Trim('"'), table, column)).Any();
    }

    private static char[] Separators(string line)
    {
        if (line.AsSpan().ContainsAny('\t', ';'))
            return ['\t', ';'];
        return line.Contains(',') ? [','] : [' '];
    }

    private static bool IsData(string cell, NumberTable table, int column)
    {
        if (NumberRow.IsMissingValue(cell))
            return true;
        double first = table[0, column];
        double step = Math.Abs(table[1, column] - first);
        double noise = column > 0 ? CountSigmas * Math.Sqrt(Math.Abs(first)) : 0;
        return Numbers.TryParse(cell, out double value) && Math.Abs(value - first) <= StepRounding * step + noise;
    }

    /// <summary>Before a few columns, a line with several numbers is more likely a damaged row than a header.</summary>
    private static bool IsShorterThanData(int cells, Lines following)
    {
        var row = new NumberRow();
        int NextWidth() =>
            following.ReadFilled(out ReadOnlySpan<char> line) && row.Parse(line) == RowKind.Numbers
                ? row.Cells.Count
                : 0;

        int second = NextWidth();
        int third = NextWidth();
        return second == third && second > cells && (cells == 1 || second >= NumberTable.LongLine);
    }

    [GeneratedRegex(@"_(\d+[.,]\d+)ns$")]
    private static partial Regex WidthInTitle();
}
