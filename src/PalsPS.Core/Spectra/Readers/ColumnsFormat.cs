using System.Text.RegularExpressions;

namespace PalsPS;

/// <summary>
/// Plain numbers after any title lines. "columns": counts alone, or after a channel or time column.
/// "rows": counts that run along the lines, which is recognised only where a short last line rules out columns.
/// </summary>
internal sealed partial class ColumnsFormat(bool byRows) : ISpectrumFormat
{
    private const int MostTitleLines = 200;

    public string Name => byRows ? "rows" : "columns";

    public bool Recognises(SpectrumSource source) => !byRows;

    public IReadOnlyList<PalsSpectrum> Read(SpectrumSource source)
    {
        Lines lines = source.Lines;
        (List<string> titles, int numericTitle) = ReadTitles(ref lines);
        var table = new NumberTable(ref lines);
        if (table.Rows == 0)
        {
            throw PalsException.BadFile(
                source.FileName,
                "no line holds only numbers, so this is not a spectrum. "
                    + "If it is a log or a list of settings, leave it out of the files to read; if it has a column "
                    + "of text, remove that."
            );
        }

        PalsSpectrum spectrum;
        int labels = table.Width >= 5 && table.HasChannelLabels ? 1 : 0;
        if (
            byRows
            || labels > 0
            || (table.Rows == 1 && table.Width >= Limits.MinChannels)
            || (table.EndsShort && table.Width >= 4 && !table.IsRegular(0, table.Rows - 1))
        )
        {
            spectrum = new PalsSpectrum(source.FileName, "rows", table.CountsByRows(labels));
        }
        else
        {
            spectrum = ReadColumns(source, table, titles);
        }

        string title = titles.Count > 0 ? titles[0].Trim('#', ';', ',', '"', ' ', '\t') : "";
        if (
            spectrum.ChannelWidth is null
            && WidthInTitle().Match(title) is { Success: true } match
            && Numbers.TryParse(match.Groups[1].Value, out double width)
            && width is > 0 and < 1
        )
        {
            spectrum = spectrum with { ChannelWidth = width };
        }
        if (numericTitle > 0)
        {
            spectrum = spectrum.Noting(
                "SkippedLine",
                $"Line {numericTitle} holds numbers but is not like the lines after it, so it was taken as a header. "
                    + "Check that it holds no counts."
            );
        }
        if (titles.Count > 0 && LooksLikeData(titles[^1], table))
        {
            spectrum = spectrum.Noting(
                "SkippedLine",
                $"The line {Lines.Quote(titles[^1])} was taken as a header, but looks like a damaged first channel. "
                    + "If it is one, all channel numbers are one too low."
            );
        }
        return [spectrum with { Title = title }];
    }

    private static PalsSpectrum ReadColumns(SpectrumSource source, NumberTable table, List<string> titles)
    {
        table.RequireRectangle();
        int axes = 0;
        double? width = null;
        while (axes < table.Width - 1 && IsAxis(table, axes))
        {
            double step = Math.Abs(table[table.Rows - 1, axes] - table[0, axes]) / (table.Rows - 1);
            if (TimeUnits.InHeader(titles, axes, table.Width) is { } ns && CountRules.IsWidth(step * ns))
                width ??= Numbers.Tidy(step * ns);
            axes++;
        }

        int column = table.ChooseCurve(
            axes,
            source.Curve,
            axes == 0
                ? "; if the counts run along the lines, pass -Format rows; if these are decimal commas, write points"
                : ""
        );
        double[] counts = table.CountsInColumn(column);
        if (
            table.Width == 1
            && Array.FindLastIndex(counts, count => count % 1 != 0) is >= 0 and < 4 and int fraction
            && counts.Length >= Limits.MinChannels
        )
        {
            throw PalsException.BadFile(
                table.PlaceOf(row: fraction),
                "a fraction before whole counts looks like a damaged LT header. "
                    + "That needs four lines: a title, the ns per channel, a key number and the FWHM in ns. "
                    + "Restore or remove them."
            );
        }
        return new PalsSpectrum(source.FileName, "columns", counts)
        {
            ChannelWidth = width,
            Applied = new ReadOptions(Curve: column - axes + 1),
        };
    }

    /// <summary>
    /// True if a title has the cells of a row, and one of them marks a missing value or continues its column backwards.
    /// </summary>
    private static bool LooksLikeData(string title, NumberTable table)
    {
        string[] cells = title.Split(
            title.AsSpan().ContainsAny('\t', ';') ? ['\t', ';']
                : title.Contains(',') ? [',']
                : [' '],
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );
        return cells.Length == table.Width
            && table.Rows > 2
            && cells
                .Select(cell => cell.Trim('"'))
                .Index()
                .Any(cell =>
                    NumberRow.IsMissingValue(cell.Item)
                    || (
                        Numbers.TryParse(cell.Item, out double value)
                        && table[0, cell.Index] is var first
                        && Math.Abs(value - first)
                            <= 1.01 * Math.Abs(table[1, cell.Index] - first)
                                + (cell.Index > 0 ? 5 * Math.Sqrt(Math.Abs(first)) : 0)
                    )
                );
    }

    /// <summary>A column that mostly moves one way is an axis, and must then move in equal steps.</summary>
    private static bool IsAxis(NumberTable table, int column)
    {
        if (table.Rows < Limits.MinChannels)
            return column == 0;
        double[] steps =
        [
            .. Enumerable.Range(1, table.Rows - 1).Select(row => table[row, column] - table[row - 1, column]),
        ];
        double usual = steps.Order().ElementAt(steps.Length / 2);
        if (usual == 0 || steps.Count(step => Math.Abs(step - usual) <= 0.55 * Math.Abs(usual)) < 0.9 * steps.Length)
            return false;
        if (table.IsRegular(column, table.Rows))
            return true;
        int worst = Array.IndexOf(steps, steps.MaxBy(step => Math.Abs(step - usual)));
        throw PalsException.BadFile(
            table.PlaceOf(row: worst + 1),
            $"column {column + 1} moves by {Numbers.Short(steps[worst])} here and by {Numbers.Short(usual)} elsewhere. "
                + "Channels must be equally wide with none missing; restore the lines, or export the spectrum again."
        );
    }

    /// <summary>
    /// Moves to the first line of data. One line of numbers that is shorter than the next two counts as a title.
    /// </summary>
    private static (List<string> Titles, int NumericTitle) ReadTitles(ref Lines lines)
    {
        List<string> titles = [];
        var row = new NumberRow();
        int numericTitle = 0;
        for (Lines before = lines; lines.Read(out ReadOnlySpan<char> line); before = lines)
        {
            if (row.Parse(line) == RowKind.Numbers)
            {
                int cells = row.Cells.Count;
                (int Second, int Third) next = NextWidths(lines, row);
                if (
                    numericTitle > 0
                    || next.Second != next.Third
                    || next.Second <= cells
                    || (cells > 1 && next.Second < 5)
                )
                {
                    lines = before;
                    break;
                }
                numericTitle = lines.Number;
            }
            if (titles.Count < MostTitleLines && line.Trim().ContainsAnyExcept(";, \t\""))
                titles.Add(line[..Math.Min(line.Length, 1000)].TrimEnd().ToString());
        }
        return (titles, numericTitle);
    }

    private static (int, int) NextWidths(Lines lines, NumberRow row)
    {
        int second =
            lines.ReadFilled(out ReadOnlySpan<char> line) && row.Parse(line) == RowKind.Numbers ? row.Cells.Count : 0;
        return (second, lines.ReadFilled(out line) && row.Parse(line) == RowKind.Numbers ? row.Cells.Count : 0);
    }

    /// <summary>The MePS beam ends its title in the channel width, as in _0.003ns.</summary>
    [GeneratedRegex(@"_(\d+[.,]\d+)ns$")]
    private static partial Regex WidthInTitle();
}
