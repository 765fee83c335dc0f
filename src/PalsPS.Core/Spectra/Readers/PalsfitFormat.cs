using PalsPS.Common;
using PalsPS.Spectra.Text;

namespace PalsPS.Spectra.Readers;

/// <summary>The counts of a PALSfit control file, which it either holds or names.</summary>
internal sealed class PalsfitFormat : ISpectrumFormat
{
    public string Name => "palsfit";

    public bool Recognises(SpectrumSource source) => source.Text is { } text && PalsfitDataSet.IsControlFile(text);

    public IReadOnlyList<PalsSpectrum> Read(SpectrumSource source) =>
        [.. PalsfitDataSet.Split(source.Lines).Select(set => Read(source, set))];

    private PalsSpectrum Read(SpectrumSource source, PalsfitDataSet set)
    {
        PalsfitBlock block = set.Block(PalsfitDataSet.SpectrumBlock);
        int channels = block.Whole("the number of channels", 1, Limits.Channels);
        var format = new FortranFormat(block.Text("the Fortran format"), block.Lines.Place);
        string file = block.Text("the spectrum's file");
        string filePlace = block.Lines.Place;
        string label = block.Text("the spectrum's label");
        double[] counts;
        if (HoldsCounts(block))
        {
            block.Text("the spectrum's label");
            Lines inline = block.Lines;
            counts = format.Read(ref inline, channels);
        }
        else
        {
            counts = ReadNamed(NamedFile.Locate(source.Path, file, filePlace), label, format, channels);
        }

        PalsfitBlock scale = set.Block(PalsfitDataSet.TimeScaleBlock);
        scale.Values(4, "the area and fit ranges");
        double width = scale.Value("the ns per channel");
        if (!CountRules.IsWidth(width))
            throw scale.Lines.Error($"{Numbers.Exact(width)} cannot be the ns per channel. Correct it.");
        return new PalsSpectrum(source.FileName, Name, counts)
        {
            Title = label,
            ChannelWidth = width,
            Control = set,
        }.WithMetadata("SpectrumFile", file);
    }

    /// <summary>PALSfit3 often writes a second 0 after the flag.</summary>
    private static bool HoldsCounts(PalsfitBlock block)
    {
        double[] flags = block.Line("the flag for a spectrum within the file");
        if (flags is [0 or 1] or [0 or 1, 0])
            return flags[0] == 1;
        throw block.Lines.Error(
            "expected 0 or 1, the flag for a spectrum within the file, and at most a further 0. Correct the line."
        );
    }

    /// <summary>
    /// A data file may hold several spectra, each after its label. With only one, the label need not match.
    /// </summary>
    private static double[] ReadNamed(string path, string label, FortranFormat format, int channels)
    {
        var start = new Lines(Path.GetFileName(path), InputFile.ReadText(path, Limits.SpectrumBytes));
        Lines lines = start;
        while (label.Length > 0 && lines.ReadFilled(out ReadOnlySpan<char> line))
        {
            if (line.SequenceEqual(label))
                return format.Read(ref lines, channels);
        }

        lines = start;
        lines.Read(out _);
        double[] counts = format.Read(ref lines, channels);
        var row = new NumberRow();
        bool afterTitle = false;
        while (lines.ReadFilled(out ReadOnlySpan<char> line))
        {
            RowKind kind = row.Parse(line);
            if (kind == RowKind.Numbers && afterTitle)
            {
                throw lines.Error(
                    $"the file holds several spectra, and none has the label {Lines.Quote(label)}. "
                        + "Correct the label in the control file."
                );
            }
            afterTitle |= kind == RowKind.Text;
        }
        return counts;
    }
}
