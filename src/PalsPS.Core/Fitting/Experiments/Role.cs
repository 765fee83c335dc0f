using PalsPS.Configuration.ModelSettings;

namespace PalsPS.Fitting.Experiments;

/// <summary>What the settings say of one spectrum's place in a study.</summary>
/// <param name="Reference">The known lifetime, if it is a reference.</param>
internal sealed record Role(NamedValue? Reference, string Setup, string Group)
{
    /// <summary>A pattern that matches nothing is refused, and so is a spectrum with no set-up or group.</summary>
    public static Role[] OfAll(PalsConfig config, PalsSpectrum[] spectra)
    {
        Named[] patterns =
        [
            .. config.References,
            .. config.SourceFractions,
            .. config.Sortings.SelectMany(one => one.Table),
        ];
        if (Array.Find(patterns, named => !spectra.Any(named.Matches)) is { } idle)
            throw PalsException.BadConfig(
                idle.Place,
                SpectrumPatterns.Unmatched(idle, spectra.Select(one => one.Name))
            );

        NamedValue?[] references = Array.ConvertAll(spectra, spectrum =>
            SpectrumPatterns.Find(config.References, spectrum)
        );
        string[] setups = config.Setups.LabelsOf(spectra);

        // A reference's sample is known, so it needs no group.
        var groups = new Queue<string>(config.Groups.LabelsOf([.. spectra.Where((_, b) => references[b] is null)]));
        return
        [
            .. references.Zip(setups, (reference, setup) =>
                new Role(reference, setup, reference is null ? groups.Dequeue() : "")
            ),
        ];
    }
}
