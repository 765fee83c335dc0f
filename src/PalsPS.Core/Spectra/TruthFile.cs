using System.Collections.ObjectModel;

namespace PalsPS;

/// <summary>The parameter values behind a simulated spectrum, stored as &lt;name&gt;.truth.json.</summary>
internal static class TruthFile
{
    private const int FormatVersion = 1;

    /// <summary>Shifts count from this channel, which a simulated spectrum keeps in its metadata.</summary>
    public const string ZeroChannelKey = "ZeroChannel";

    public static string PathBeside(string spectrumPath) => Path.ChangeExtension(spectrumPath, ".truth.json");

    public static void Write(string path, PalsSpectrum spectrum) =>
        OutputFile.WriteText(
            path,
            Json.Write(new Content(FormatVersion, Json.ModuleVersion, ZeroChannel(spectrum), new(spectrum.Truth!))),
            replace: true
        );

    public static (IReadOnlyDictionary<string, double> Values, double? ZeroChannel) Read(string path)
    {
        Content content = Json.ReadVersioned<Content>(
            InputFile.ReadText(path, Limits.ConfigBytes),
            Path.GetFileName(path),
            "truth file",
            FormatVersion
        );
        return (Frozen(content.Parameters), content.ZeroChannel);
    }

    /// <summary>The spectrum with the truth that lies beside its file, if there is one.</summary>
    public static PalsSpectrum Attach(PalsSpectrum spectrum)
    {
        if (spectrum.Path is null || !File.Exists(PathBeside(spectrum.Path)))
            return spectrum;
        var (values, zero) = Read(PathBeside(spectrum.Path));
        return Rebinned(
            (spectrum with { Truth = values }).WithMetadata(
                ZeroChannelKey,
                zero is null ? null : Numbers.Exact(zero.Value)
            ),
            spectrum.Applied.Rebin
        );
    }

    /// <summary>The spectrum with its truth restated for channels that are this many times as wide.</summary>
    public static PalsSpectrum Rebinned(PalsSpectrum spectrum, int factor) =>
        spectrum.Truth is not { } truth
            ? spectrum
            : (
                spectrum with
                {
                    Truth = Frozen(
                        truth.Select(pair =>
                            pair.Key == Quantity.Background.Name ? new(pair.Key, pair.Value * factor) : pair
                        )
                    ),
                }
            ).WithMetadata(
                ZeroChannelKey,
                ZeroChannel(spectrum) is { } zero ? Numbers.Exact((zero - 1) / factor + 1) : null
            );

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

    private sealed record Content(
        int FormatVersion,
        string ModuleVersion,
        double? ZeroChannel,
        Dictionary<string, double> Parameters
    );
}
