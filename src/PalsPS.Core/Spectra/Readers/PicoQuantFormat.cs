using PalsPS.Common;
using PalsPS.Spectra.Tables;
using PalsPS.Spectra.Text;

namespace PalsPS.Spectra.Readers;

/// <summary>
/// The text export of HydraHarp, PicoHarp and TimeHarp: # labels with their values, then a column for each curve.
/// </summary>
internal sealed class PicoQuantFormat : ISpectrumFormat
{
    /// <summary>In characters. The header of the largest instrument, with all its curves, is shorter.</summary>
    private const int HeaderWithin = 8192;

    public string Name => "picoquant";

    public bool Recognises(SpectrumSource source) =>
        source.Text is { } text
        && text.AsSpan(0, Math.Min(text.Length, HeaderWithin)).Contains("#ns/", StringComparison.OrdinalIgnoreCase);

    public IReadOnlyList<PalsSpectrum> Read(SpectrumSource source)
    {
        Lines lines = source.Lines;
        var row = new NumberRow();
        string? title = null;
        string label = "";
        double[] widths = [];
        double? declared = null;
        while (label != "#counts")
        {
            if (!lines.ReadFilled(out ReadOnlySpan<char> line))
                throw lines.Error("the file ends before the line '#counts'. If it was cut short, export it again.");
            if (line[0] == '#')
            {
                title ??= line[1..].ToString();
                label = line.ToString().ToLowerInvariant();
            }
            else if (label.StartsWith("#ns/", StringComparison.Ordinal))
            {
                row.DecimalComma = true;
                widths = row.Parse(line) == RowKind.Numbers ? [.. row.Cells] : [];
            }
            else if (label == "#channels per curve" && row.Parse(line) == RowKind.Numbers)
            {
                declared = row.Cells[0];
                if (declared > Limits.Channels)
                    throw CountRules.TooMany(lines.Place);
            }
        }

        var table = new NumberTable(ref lines);
        table.RequireRectangle();
        if (table.Rows < (declared ?? 1))
        {
            throw lines.Error(
                $"the file ends after {table.Rows} of the {Numbers.Exact(declared ?? 1)} channels that it declares, "
                    + "so it was cut short. Export it again."
            );
        }
        int column = table.ChooseCurve([.. Enumerable.Range(0, table.Width)], source.Curve);
        double width = widths.Length == 1 ? widths[0] : widths.ElementAtOrDefault(column);
        string[] parts = title!.Split('\t', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var spectrum = new PalsSpectrum(source.FileName, Name, table.CountsInColumn(column))
        {
            Title = parts.FirstOrDefault(""),
            ChannelWidth = CountRules.IsWidth(width) ? width : null,
            Applied = new ReadOptions(Curve: source.Curve),
        };
        return
        [
            spectrum
                .WithMetadata("Date", parts.ElementAtOrDefault(1))
                .WithMetadata("Curve", Invariant($"{column + 1} of {table.Width}")),
        ];
    }
}
