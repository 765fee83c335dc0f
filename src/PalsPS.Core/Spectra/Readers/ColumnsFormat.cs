using PalsPS.Common;

namespace PalsPS.Spectra.Readers;

/// <summary>
/// Plain numbers after any title lines. "columns": counts alone, or after a channel or time column.
/// "rows": counts that run along the lines, which is recognised only where a short last line rules out columns.
/// </summary>
internal sealed class ColumnsFormat(bool byRows) : ISpectrumFormat
{
    /// <summary>
    /// With fewer cells to a line, a short last one is more likely a file of columns that was cut off.
    /// </summary>
    private const int LeastInRow = 4;

    /// <summary>The lines of an LT header.</summary>
    private const int HeaderLines = 4;

    // Nine in ten steps of an axis lie within about half a step of the usual one, even where times are printed
    // coarsely. Counts never do that.
    private const double UsualSteps = 0.9;
    private const double StepTolerance = 0.55;

    public string Name => byRows ? "rows" : "columns";

    public bool Recognises(SpectrumSource source) => !byRows;

    public IReadOnlyList<PalsSpectrum> Read(SpectrumSource source)
    {
        Lines lines = source.Lines;
        var titles = new TitleLines(ref lines);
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

        bool labelled = table.Width >= NumberTable.LongLine && table.HasChannelLabels;
        PalsSpectrum spectrum =
            byRows || labelled || RunsAlongLines(table)
                ? new PalsSpectrum(source.FileName, "rows", table.CountsByRows(labels: labelled ? 1 : 0))
                : ReadColumns(source, table, titles);
        spectrum = spectrum with { Title = titles.Title, ChannelWidth = spectrum.ChannelWidth ?? titles.ChannelWidth };

        if (titles.NumericLine is { } number)
        {
            spectrum = spectrum.Noting(
                WarningCodes.SkippedLine,
                $"Line {number} holds numbers but is not like the lines after it, so it was taken as a header. "
                    + "Check that it holds no counts."
            );
        }

        if (titles.EndsInData(table))
        {
            spectrum = spectrum.Noting(
                WarningCodes.SkippedLine,
                $"The line {Lines.Quote(titles.All[^1])} was taken as a header, "
                    + "but looks like a damaged first channel. "
                    + "If it is one, all channel numbers are one too low."
            );
        }

        return [spectrum];
    }

    private static bool RunsAlongLines(NumberTable table)
    {
        if (table.Rows == 1)
            return table.Width >= Limits.MinChannels;
        return table.EndsShort && table.Width >= LeastInRow && !table.IsRegular(0, table.Rows - 1);
    }

    private static PalsSpectrum ReadColumns(SpectrumSource source, NumberTable table, TitleLines titles)
    {
        table.RequireRectangle();
        int axes = 0;
        double? width = null;
        for (; axes < table.Width - 1 && IsAxis(table, axes); axes++)
        {
            double step = Math.Abs(table[table.Rows - 1, axes] - table[0, axes]) / (table.Rows - 1);
            if (TimeUnits.InHeader(titles.All, axes, table.Width) is { } ns && CountRules.IsWidth(step * ns))
                width ??= Numbers.Tidy(step * ns);
        }

        const string WithoutAxis =
            "; if the counts run along the lines, pass -Format rows; " + "if these are decimal commas, write points";
        int column = table.ChooseCurve(axes, source.Curve, otherCure: axes == 0 ? WithoutAxis : "");
        double[] counts = table.CountsInColumn(column);
        if (table.Width == 1)
            RefuseDamagedHeader(table, counts);
        return new PalsSpectrum(source.FileName, "columns", counts)
        {
            ChannelWidth = width,
            Applied = new ReadOptions(Curve: column - axes + 1),
        };
    }

    private static void RefuseDamagedHeader(NumberTable table, double[] counts)
    {
        int lastFraction = Array.FindLastIndex(counts, count => count % 1 != 0);
        if (lastFraction is < 0 or >= HeaderLines || counts.Length < Limits.MinChannels)
            return;
        throw PalsException.BadFile(
            table.PlaceOf(row: lastFraction),
            "a fraction before whole counts looks like a damaged LT header. "
                + "That needs four lines: a title, the ns per channel, a key number and the FWHM in ns. "
                + "Restore or remove them."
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
        double median = steps.Order().ElementAt(steps.Length / 2);
        int usual = steps.Count(step => Math.Abs(step - median) <= StepTolerance * Math.Abs(median));
        if (median == 0 || usual < UsualSteps * steps.Length)
            return false;
        if (table.IsRegular(column, table.Rows))
            return true;

        int worst = Array.IndexOf(steps, steps.MaxBy(step => Math.Abs(step - median)));
        throw PalsException.BadFile(
            table.PlaceOf(row: worst + 1),
            $"column {column + 1} moves by {Numbers.Short(steps[worst])} here and by {Numbers.Short(median)} "
                + "elsewhere. "
                + "Channels must be equally wide with none missing; restore the lines, or export the spectrum again."
        );
    }
}
