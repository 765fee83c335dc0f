using PalsPS.Common;
using PalsPS.Spectra.Tables;

namespace PalsPS.Spectra.Readers;

/// <summary>
/// Plain numbers between any title lines and a footer. "columns": counts alone, or beside channels, times or text.
/// "rows": counts that run along the lines, as in PALSfit's spectrum files, which may hold several.
/// </summary>
internal sealed class ColumnsFormat(bool byRows) : ISpectrumFormat
{
    public string Name => byRows ? "rows" : "columns";

    public bool Recognises(SpectrumSource source) => !byRows;

    public IReadOnlyList<PalsSpectrum> Read(SpectrumSource source)
    {
        try
        {
            return ReadNumbers(source);
        }
        catch (PalsException) when (!byRows && source.Text is { } text && TextColumns.Removed(text) is { } bare)
        {
            return ReadNumbers(source with { Text = bare });
        }
    }

    /// <summary>
    /// A first line may hold the number of channels. Where it could as well be a count, a usual length decides.
    /// </summary>
    private static PalsSpectrum WithoutLength(PalsSpectrum spectrum)
    {
        double[] values = spectrum.Values;
        if (values[0] != values.Length - 1 || values.Length <= Limits.MinChannels)
            return spectrum;
        if (CountRules.MayBeNeighbours(values[0], values[1]) && CountRules.IsUsualLength(values.Length))
            return spectrum;
        return NotingLength(spectrum with { Values = values[1..] });
    }

    private static PalsSpectrum NotingLength(PalsSpectrum spectrum) =>
        spectrum.Noting(
            WarningCodes.SkippedLine,
            $"The first line of numbers, {spectrum.Channels}, equals the number of values after it, and was taken "
                + "as their number. If it is a count, all channel numbers are one too low."
        );

    private static PalsSpectrum Titled(PalsSpectrum spectrum, TitleLines titles, NumberTable table)
    {
        spectrum = titles.WithWidth(spectrum with { Title = titles.Title });
        if (titles.Last?.Text.Trim(' ', '\t', ',', ';', '"') == Numbers.Exact(spectrum.Channels))
            return NotingLength(spectrum);
        if (titles.Last is { } last && EdgeLine.Check(last, table, before: true) is { } doubt)
            return spectrum.Noting(WarningCodes.SkippedLine, doubt);
        if (titles.NumericLine is not { } number)
            return spectrum;
        return spectrum.Noting(
            WarningCodes.SkippedLine,
            $"Line {number} holds numbers but is not like the lines after it, so it was taken as a header. Check "
                + "that it holds no counts."
        );
    }

    /// <summary>
    /// Further spectra follow their labels. They must be as long as the first, or the label may be a damaged line.
    /// </summary>
    private static List<PalsSpectrum> ReadRows(SpectrumSource source, Lines lines, TitleLines titles, NumberTable table)
    {
        List<PalsSpectrum> spectra = [];
        NumberTable first = table;
        while (table.Rows > 0)
        {
            double[] counts = table.CountsByRows(labels: RowLayout.HasChannelLabels(table) ? 1 : 0);
            if (spectra.Count > 0 && counts.Length != spectra[0].Channels)
                throw first.NotANumber();
            string? doubt = table.Ending is { } ending ? EdgeLine.Check(ending, table, before: false) : null;
            PalsSpectrum spectrum = Titled(new PalsSpectrum(source.FileName, "rows", counts), titles, table);
            spectra.Add(doubt is null ? spectrum : spectrum.Noting(WarningCodes.SkippedLine, doubt));

            titles = new TitleLines(ref lines);
            table = new NumberTable(ref lines, mayEndInText: true);
        }

        return spectra;
    }

    private List<PalsSpectrum> ReadNumbers(SpectrumSource source)
    {
        Lines lines = source.Lines;
        var titles = new TitleLines(ref lines);
        var table = new NumberTable(ref lines, mayEndInText: true);
        if (table.Rows == 0)
        {
            throw PalsException.BadFile(
                source.FileName,
                "no line holds only numbers, so this is not a spectrum. If it is a log or a list of settings, "
                    + "leave it out of the files to read."
            );
        }

        if (byRows || RowLayout.Holds(table, mayBeFull: source.Curve is null))
            return ReadRows(source, lines, titles, table);

        string? doubt = Footer.Check(lines, table);
        PalsSpectrum spectrum = Titled(TableColumns.Read(source, table, titles), titles, table);
        if (table.Width == 1)
            spectrum = WithoutLength(spectrum);
        return [doubt is null ? spectrum : spectrum.Noting(WarningCodes.SkippedLine, doubt)];
    }
}
