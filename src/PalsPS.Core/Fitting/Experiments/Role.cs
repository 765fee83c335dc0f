using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Models.Materials;

namespace PalsPS.Fitting.Experiments;

/// <summary>What the settings say of one spectrum's place in a study.</summary>
/// <param name="Reference">The known lifetime, if it is a reference.</param>
/// <param name="Material">Null if no materials were given.</param>
internal sealed record Role(NamedValue? Reference, string Setup, string Group, Material? Material)
{
    /// <summary>A pattern that matches nothing is refused, and so is a spectrum that lacks a label.</summary>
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

        Material?[] materials = MaterialsOf(config.Materials, spectra, references);

        // A reference's sample is known, so it needs no group.
        var groups = new Queue<string>(config.Groups.LabelsOf([.. spectra.Where((_, b) => references[b] is null)]));
        string GroupOf(int b) =>
            references[b] is not null ? ""
            : config.Groups.IsGiven ? groups.Dequeue()
            : materials[b]?.Name ?? "";
        return [.. spectra.Select((_, b) => new Role(references[b], setups[b], GroupOf(b), materials[b]))];
    }

    private static Material?[] MaterialsOf(Sorting sorting, PalsSpectrum[] spectra, NamedValue?[] references)
    {
        if (!sorting.IsGiven)
            return new Material?[spectra.Length];
        Material[] materials =
        [
            .. sorting
                .AsWritten(spectra)
                .Zip(spectra, (label, spectrum) => Material.Parse(label, $"{sorting.Place}, for {spectrum.Label}")),
        ];
        if (
            spectra.Where((_, b) => references[b] is not null && materials[b].AtomicNumber is null).ToArray()
            is [var lacking, ..]
        )
        {
            throw PalsException.BadConfig(
                sorting.Place,
                $"the samples' source fractions follow from that of the reference {lacking.Name}, so its material must "
                    + "be known. Give its formula, such as Si."
            );
        }

        return materials;
    }
}
