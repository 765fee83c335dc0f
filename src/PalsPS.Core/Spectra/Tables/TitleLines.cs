using System.Text.RegularExpressions;
using PalsPS.Common;
using PalsPS.Spectra.Text;

namespace PalsPS.Spectra.Tables;

/// <summary>The lines of a plain file that stand before its data.</summary>
internal sealed partial class TitleLines
{
    // They bound what a file that is no spectrum can make this keep.
    private const int MostLines = 200;
    private const int LongestLine = 1000;

    /// <summary>
    /// Moves to the first line of data. One line of numbers that is shorter than the next two counts as a title.
    /// </summary>
    public TitleLines(ref Lines lines)
    {
        var row = new NumberRow();
        for (Lines before = lines; lines.Read(out ReadOnlySpan<char> line); before = lines)
        {
            RowKind kind = row.Parse(line);
            if (kind == RowKind.Numbers)
            {
                if (NumericLine is not null || !IsShorterThanData(row.Cells.Count, lines))
                {
                    lines = before;
                    break;
                }

                NumericLine = lines.Number;
            }

            if (!line.Trim().ContainsAnyExcept(";, \t\""))
                continue;
            string title = line[..Math.Min(line.Length, LongestLine)].TrimEnd().ToString();
            if (All.Count < MostLines)
                All.Add(title);
            if (kind != RowKind.Empty)
                Last = new TextLine(title, lines.Place);
        }
    }

    public List<string> All { get; } = [];

    /// <summary>The last line that is not a comment.</summary>
    public TextLine? Last { get; }

    /// <summary>The number of the line that holds only numbers and was taken as a title, if there is one.</summary>
    public int? NumericLine { get; }

    public string Title => All.Count > 0 ? All[0].Trim('#', ';', ',', '"', ' ', '\t') : "";

    /// <summary>The width that a title ends in, as in _0.003ns.</summary>
    private double? WidthInTitle =>
        Numbers.TryParse(EndsInTime().Match(Title).Groups[1].Value, out double width) && width is > 0 and < 1
            ? width
            : null;

    /// <summary>The width that a line states, with its unit. Lines that differ state none.</summary>
    private double? WidthInLine
    {
        get
        {
            static double? InNs(Match stated) =>
                Numbers.TryParse(stated.Groups["width"].Value, out double width)
                    ? Numbers.Tidy(width * TimeUnits.Nanoseconds(stated.Groups["unit"].Value)!.Value)
                    : null;
            double?[] widths = [.. All.SelectMany(line => StatesWidth().Matches(line)).Select(InNs).Distinct()];
            return widths is [double only] && CountRules.IsWidth(only) ? only : null;
        }
    }

    /// <summary>
    /// The spectrum with the width that these lines give, if it has none. The MePS beam ends its titles in the width.
    /// In any other title that time may as well be a delay.
    /// </summary>
    public PalsSpectrum WithWidth(PalsSpectrum spectrum)
    {
        if ((spectrum.ChannelWidth ?? WidthInLine) is { } stated)
            return spectrum with { ChannelWidth = stated };
        if (WidthInTitle is not { } width)
            return spectrum;

        spectrum = spectrum with { ChannelWidth = width };
        return MepsTitle().IsMatch(Title) ? spectrum : spectrum.Noting(ReadOptions.WidthFromTitle(width));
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
    private static partial Regex EndsInTime();

    /// <summary>The energy, the temperature, the counts in millions, and the width.</summary>
    [GeneratedRegex(@"_[\d.,]+keV_[\d.,]+K_[\d.,]+Mio_[\d.,]+ns$")]
    private static partial Regex MepsTitle();

    private const string Time = @"(?<![\w.,])(?<width>\d[\d.,]*(e[-+]?\d+)?)\s*(?<unit>[fpn]s)(ec)?";

    /// <summary>Such as "25 ps/ch", or "Channel width: 25 ps".</summary>
    [GeneratedRegex(
        $@"{Time}\s*(/|per)\s*(ch|chn|chan|channel|kanal|bin)\b"
            + $@"|(channel|bin)[-_ ]?(width|resolution)\s*[:=]\s*{Time}\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex StatesWidth();
}
