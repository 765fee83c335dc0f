using PalsPS.Common;
using PalsPS.Spectra.Tables;

namespace PalsPS.Spectra.Readers;

/// <summary>
/// Amptek's .mca text: lines of "KEY - value", and sections that each open with a name in double angle brackets.
/// </summary>
internal sealed class AmptekFormat : ISpectrumFormat
{
    private static readonly Dictionary<string, string> MetadataOfKey = new()
    {
        ["LIVE_TIME"] = "LiveTime",
        ["REAL_TIME"] = "RealTime",
        ["START_TIME"] = "Date",
    };

    public string Name => "amptek";

    public bool Recognises(SpectrumSource source) => source.Text.AsSpan().TrimStart().StartsWith("<<PMCA SPECTRUM>>");

    public IReadOnlyList<PalsSpectrum> Read(SpectrumSource source)
    {
        Lines lines = source.Lines;
        Dictionary<string, string> metadata = [];
        string title = "";
        while (true)
        {
            if (!lines.ReadFilled(out ReadOnlySpan<char> line))
                throw lines.Error("the file ends before <<DATA>>. If it was cut short, copy it again.");
            if (line is "<<DATA>>")
                break;
            if (line.ToString().Split(" -", 2, StringSplitOptions.TrimEntries) is not [string key, string value])
                continue;
            if (key == "DESCRIPTION")
                title = value;
            if (MetadataOfKey.TryGetValue(key, out string? name))
                metadata[name] = Numbers.TryParse(value, out double seconds) ? Numbers.Exact(seconds) : value;
        }

        var table = new NumberTable(ref lines, stop: '<');
        if (table.Ending?.Text != "<<END>>")
            throw lines.Error("the counts do not end in <<END>>. If the file was cut short, copy it again.");

        var spectrum = new PalsSpectrum(source.FileName, Name, table.CountsByRows()) { Title = title };
        return [metadata.Aggregate(spectrum, (noted, entry) => noted.WithMetadata(entry.Key, entry.Value))];
    }
}
