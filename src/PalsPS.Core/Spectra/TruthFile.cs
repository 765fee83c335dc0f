using System.Collections.ObjectModel;
using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Spectra;

/// <summary>The parameter values behind a simulated spectrum, stored as &lt;name&gt;.truth.json.</summary>
internal static class TruthFile
{
    private const int FormatVersion = 1;

    /// <summary>Shifts count from this channel, which a simulated spectrum keeps in its metadata.</summary>
    public const string ZeroChannelKey = "ZeroChannel";

    public static string PathBeside(string spectrumPath) => Path.ChangeExtension(spectrumPath, ".truth.json");

    public static void Write(string path, PalsSpectrum spectrum)
    {
        var content = new Content(FormatVersion, Json.ModuleVersion, ZeroChannel(spectrum), new(spectrum.Truth!));
        OutputFile.WriteText(path, Json.Write(content), replace: true);
    }

    public static (IReadOnlyDictionary<string, double> Values, double? ZeroChannel) Read(string path)
    {
        string text = InputFile.ReadText(path, Limits.ConfigBytes);
        Content content = Json.ReadVersioned<Content>(text, Path.GetFileName(path), "truth file", FormatVersion);
        return (Frozen(content.Parameters), content.ZeroChannel);
    }

    /// <summary>The spectrum with the truth that lies beside its file, if there is one.</summary>
    public static PalsSpectrum Attach(PalsSpectrum spectrum)
    {
        if (spectrum.Path is null || !File.Exists(PathBeside(spectrum.Path)))
            return spectrum;
        var (values, zero) = Read(PathBeside(spectrum.Path));
        return Rebinned(WithTruth(spectrum, values, zero), spectrum.Applied.Rebin);
    }

    /// <summary>The spectrum with its truth restated for channels that are this many times as wide.</summary>
    public static PalsSpectrum Rebinned(PalsSpectrum spectrum, int factor)
    {
        if (spectrum.Truth is not { } truth)
            return spectrum;
        double InWideChannels(string name, double value) =>
            Quantity.Of(name)?.Part == Part.Background ? value * factor : value;
        var restated = Frozen(
            truth.Select(pair => KeyValuePair.Create(pair.Key, InWideChannels(pair.Key, pair.Value)))
        );
        return WithTruth(spectrum, restated, (ZeroChannel(spectrum) - 1) / factor + 1);
    }

    public static double? ZeroChannel(PalsSpectrum spectrum) =>
        spectrum.Metadata.TryGetValue(ZeroChannelKey, out string? text) && Numbers.TryParse(text, out double zero)
            ? zero
            : null;

    public static IReadOnlyDictionary<string, double> Frozen(IEnumerable<KeyValuePair<string, double>> values) =>
        new ReadOnlyDictionary<string, double>(
            values
                .DistinctBy(pair => pair.Key, StringComparer.OrdinalIgnoreCase)
                .ToDictionary(StringComparer.OrdinalIgnoreCase)
        );

    private static PalsSpectrum WithTruth(
        PalsSpectrum spectrum,
        IReadOnlyDictionary<string, double> values,
        double? zero
    ) =>
        (spectrum with { Truth = values }).WithMetadata(
            ZeroChannelKey,
            zero is null ? null : Numbers.Exact(zero.Value)
        );

    private sealed record Content(
        int FormatVersion,
        string ModuleVersion,
        double? ZeroChannel,
        Dictionary<string, double> Parameters
    );
}
