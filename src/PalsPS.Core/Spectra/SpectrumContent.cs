using System.Text.Json.Serialization;
using PalsPS.Spectra.Text;

namespace PalsPS.Spectra;

/// <summary>A spectrum as JSON holds it, in fit.json and in remoting.</summary>
internal sealed record SpectrumContent(
    string Name,
    string? Path,
    string Title,
    string Format,
    string? Sha256,
    double? ChannelWidth,
    double? Fwhm,
    string? ForcedFormat,
    int? Curve,
    int Rebin,
    bool Reverse,
    Dictionary<string, string> Metadata,
    Dictionary<string, double>? Truth,
    PalsWarning[] Warnings,
    double[] Counts
)
{
    /// <summary>The analysis that came with the counts in a control file.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredAnalysis? Analysis { get; init; }

    /// <summary>That which was given for a list of events.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? TimeUnit { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? StartCurve { get; init; }

    public static SpectrumContent From(PalsSpectrum s) =>
        new(
            s.Name,
            s.Path,
            s.Title,
            s.Format,
            s.Sha256,
            s.ChannelWidth,
            s.Fwhm,
            s.Applied.Format,
            s.Applied.Curve,
            s.Applied.Rebin,
            s.Applied.Reverse,
            s.Metadata.ToDictionary(),
            s.Truth?.ToDictionary(),
            [.. s.Notices],
            s.Values
        )
        {
            Analysis = s.Control?.ToStored(),
            TimeUnit = s.Applied.TimeUnit,
            StartCurve = s.Applied.StartCurve,
        };

    public PalsSpectrum ToSpectrum() =>
        CountRules.Wrap(Name, Counts, ChannelWidth) with
        {
            Path = Path,
            Title = Title,
            Format = Format,
            Sha256 = Sha256,
            Fwhm = Fwhm,
            Applied = new ReadOptions(ForcedFormat, Curve, null, Math.Max(Rebin, 1), Reverse, TimeUnit, StartCurve),
            Metadata = Metadata.ToImmutableSortedDictionary(StringComparer.OrdinalIgnoreCase),
            Truth = Truth is null ? null : TruthFile.Frozen(Truth),
            Notices = [.. Warnings],
            Control = Analysis is null ? null : PalsfitDataSet.From(Analysis),
        };
}
