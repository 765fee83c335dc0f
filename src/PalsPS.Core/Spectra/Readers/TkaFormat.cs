using PalsPS.Common;
using PalsPS.Spectra.Tables;
using PalsPS.Spectra.Text;

namespace PalsPS.Spectra.Readers;

/// <summary>Canberra's text format: the live time, the real time, and then the counts, one to a line.</summary>
internal sealed class TkaFormat : ISpectrumFormat
{
    private const int Times = 2;

    // Without the extension, the times must be nearly equal, and too large to be counts like those that follow.
    private const double LeastLiveShare = 0.8;
    private const double LeastSeconds = 100;
    private const double AboveCounts = 10;

    public string Name => "tka";

    public bool Recognises(SpectrumSource source)
    {
        if (source.Text is null)
            return false;
        Lines lines = source.Lines;
        var row = new NumberRow();
        double[] start = new double[Limits.MinChannels];
        for (int i = 0; i < start.Length; i++)
        {
            if (
                !lines.ReadFilled(out ReadOnlySpan<char> line)
                || row.Parse(line) != RowKind.Numbers
                || row.Cells.Count != 1
            )
                return false;
            start[i] = row.Cells[0];
        }

        double live = start[0];
        double real = start[1];
        if (live > real)
            return false;
        if (HasExtension(source))
            return true;

        double least = Math.Max(LeastSeconds, AboveCounts * start[Times..].Max());
        if (live < Math.Max(least, LeastLiveShare * real))
            return false;
        int length = source.Text.AsSpan().Trim().Count('\n') + 1;
        return CountRules.IsUsualLength(length) || CountRules.IsUsualLength(length - Times);
    }

    public IReadOnlyList<PalsSpectrum> Read(SpectrumSource source)
    {
        Lines lines = source.Lines;
        var table = new NumberTable(ref lines);
        if (table.Width != 1 || table.Rows <= Times)
        {
            throw PalsException.BadFile(
                source.FileName,
                "a TKA file has two times and then its counts, one to a line. Copy it again, or pass another -Format."
            );
        }

        double[] values = table.CountsByRows();
        string live = Numbers.Exact(values[0]);
        string real = Numbers.Exact(values[1]);
        PalsSpectrum spectrum = new PalsSpectrum(source.FileName, Name, values[Times..])
            .WithMetadata("LiveTime", live)
            .WithMetadata("RealTime", real);
        if (HasExtension(source) || source.IsForced)
            return [spectrum];
        return
        [
            spectrum.Noting(
                WarningCodes.SkippedLine,
                $"The first two lines, {live} and {real}, were taken as the live and real time of a Canberra TKA "
                    + "file. If they are counts, pass -Format columns."
            ),
        ];
    }

    private static bool HasExtension(SpectrumSource source) => source.Extension == ".tka";
}
