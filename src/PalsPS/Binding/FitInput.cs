using System.Globalization;

namespace PalsPS.Binding;

/// <summary>One file or spectrum to fit, with the properties that the user had added to it.</summary>
internal sealed record FitInput(
    string Label,
    Func<IReadOnlyList<PalsSpectrum>> Read,
    IReadOnlyDictionary<string, object?> Added
)
{
    /// <summary>One of its spectra, with those properties at hand if the settings sort by any.</summary>
    public PalsSpectrum Labelled(PalsSpectrum spectrum, PalsConfig config)
    {
        static string TextOf(object? value) =>
            value switch
            {
                null => "",
                DateTime time => time.ToString(
                    time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s",
                    CultureInfo.InvariantCulture
                ),
                _ => SettingText.Of(value),
            };

        return config.Sortings.All(sorting => sorting.Property is null)
            ? spectrum
            : spectrum with
            {
                Properties = Added.ToDictionary(
                    one => one.Key,
                    one => TextOf(one.Value),
                    StringComparer.OrdinalIgnoreCase
                ),
            };
    }
}

/// <summary>A spectrum that waits for the others of its series or joint fit.</summary>
internal sealed record Gathered(PalsSpectrum Spectrum, PalsConfig Config, IReadOnlyDictionary<string, object?> Added)
{
    public (PalsSpectrum, PalsConfig) Input => (Spectrum, Config);
}
