using PalsPS.Common;
using PalsPS.Spectra.Tables;
using PalsPS.Spectra.Text;

namespace PalsPS.Spectra.Readers;

/// <summary>ORTEC Maestro's text format: sections that each open with a line such as $DATA:.</summary>
internal sealed class SpeFormat : ISpectrumFormat
{
    // Far more than Maestro writes; they bound what a damaged file can make this keep.
    private const int MostSections = 100;
    private const int MostSectionLines = 20;

    public string Name => "spe";

    public bool Recognises(SpectrumSource source) =>
        source.Text is { } text
        && (text.Contains("$DATA:", StringComparison.Ordinal) || text.AsSpan().TrimStart().StartsWith("$SPEC_ID:"));

    public IReadOnlyList<PalsSpectrum> Read(SpectrumSource source)
    {
        Lines lines = source.Lines;
        var sections = new Dictionary<string, List<string>>();
        List<string> section = [];
        PalsSpectrum? spectrum = null;
        while (lines.ReadFilled(out ReadOnlySpan<char> line))
        {
            if (line.StartsWith("$DATA:"))
            {
                if (spectrum is not null)
                    throw lines.Error("a second $DATA: section. Save each spectrum in a file of its own.");
                spectrum = ReadData(ref lines);
            }
            else if (line is ['$', .. var name, ':'] && sections.Count < MostSections)
            {
                section = [];
                sections[name.ToString()] = section;
            }
            else if (section.Count < MostSectionLines)
            {
                section.Add(line.ToString());
            }
        }
        if (spectrum is null)
            throw lines.Error("the file ends without a $DATA: section. If it was cut short, copy it again.");

        string Line(string name, int index) => sections.GetValueOrDefault(name)?.ElementAtOrDefault(index) ?? "";
        string[] times = Words(Line("MEAS_TIM", 0));
        double? width = TimeScale(Words(Line("MCA_CAL", 1))) ?? TimeScale(Words(Line("ENER_FIT", 0)));
        spectrum = spectrum with { Title = Line("SPEC_ID", 0), ChannelWidth = width };
        return
        [
            spectrum
                .WithMetadata("Date", Line("DATE_MEA", 0))
                .WithMetadata("LiveTime", times.ElementAtOrDefault(0))
                .WithMetadata("RealTime", times.ElementAtOrDefault(1))
                .WithMetadata("Remarks", string.Join("; ", sections.GetValueOrDefault("SPEC_REM") ?? [])),
        ];
    }

    private static string[] Words(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>
    /// A calibration is "offset slope [curvature] unit". It is a time scale only if it is straight and its unit is a
    /// time.
    /// </summary>
    private static double? TimeScale(string[] words)
    {
        if (words is not [_, string slopeText, .. string[] higher, string unitText])
            return null;
        if (TimeUnits.Nanoseconds(unitText) is not { } unit || !Numbers.TryParse(slopeText, out double slope))
            return null;
        bool straight = higher.All(word => Numbers.TryParse(word, out double coefficient) && coefficient == 0);
        return straight && CountRules.IsWidth(slope * unit) ? Numbers.Tidy(slope * unit) : null;
    }

    private PalsSpectrum ReadData(ref Lines lines)
    {
        var row = new NumberRow();
        bool hasNumbers = lines.ReadFilled(out ReadOnlySpan<char> line) && row.Parse(line) == RowKind.Numbers;
        if (!hasNumbers || row.Cells is not [>= 0 and var first, var last] || last < first)
        {
            throw lines.Error(
                "$DATA: must be followed by the first and the last channel, such as '0 8191'. Restore that line."
            );
        }
        if (last - first >= Limits.Channels)
            throw CountRules.TooMany(lines.Place);

        int declared = (int)(last - first) + 1;
        double[] counts = new NumberTable(ref lines, stop: '$').CountsByRows();
        Lines rest = lines;
        if (counts.Length < declared && !rest.ReadFilled(out _))
        {
            throw lines.Error(
                $"the file ends after {counts.Length} of the {declared} channels that it declares, "
                    + "so it was cut short. Copy or save it again."
            );
        }

        PalsSpectrum spectrum = new PalsSpectrum(lines.FileName, Name, counts).WithMetadata(
            "FirstChannel",
            first == 0 ? null : Numbers.Exact(first)
        );
        return counts.Length == declared
            ? spectrum
            : spectrum.Noting(
                WarningCodes.ChannelCount,
                $"The file declares {declared} channels and holds {counts.Length}. "
                    + "Those it holds are used; check that none is missing from the middle."
            );
    }
}
