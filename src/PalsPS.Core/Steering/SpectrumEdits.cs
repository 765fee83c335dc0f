using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Models.Materials;

namespace PalsPS.Steering;

/// <summary>Edits of one spectrum's part in the analysis: its labels, being a reference, or being left out.</summary>
internal sealed class SpectrumEdits(Draft draft, int place)
{
    private PalsSpectrum Spectrum => draft.Spectra[place];

    /// <param name="lifetime">With its error, if that is known. Empty for a spectrum that is no reference.</param>
    public Draft WithReference(string lifetime)
    {
        if (draft.LeftOut.Contains(place))
            throw Edit.Refusal("this spectrum is left out. Take it in first.");

        var settings = new Settings();
        SpectrumPatterns.Write(settings, SpectrumPatterns.References, OtherReferences(), Edit.Place);
        if (!string.IsNullOrWhiteSpace(lifetime))
            settings.Set(
                SpectrumPatterns.Of(SpectrumPatterns.References, PatternOf(place), lifetime.Trim(), Edit.Place)
            );
        return draft.With(draft.Whole with { References = SpectrumPatterns.ReadReferences(settings) });
    }

    public Draft Included(bool isIncluded)
    {
        var leftOut = isIncluded ? draft.LeftOut.Remove(place) : draft.LeftOut.Add(place);
        if (leftOut.Count == draft.Spectra.Length)
            throw Edit.Refusal("this is the last spectrum. Take another in first, or cancel.");

        return new Draft(draft.Spectra, draft.Whole, leftOut);
    }

    /// <summary>
    /// The sorting with another label for this spectrum, as a table by the spectra's names. Where nothing was sorted,
    /// the others get one label of their own.
    /// </summary>
    public Sorting Relabelled(Sorting sorting, string label)
    {
        bool isMaterial = sorting.Key == Sorting.ByMaterial.Key;
        string usual = isMaterial ? Material.Unknown.Name : "others";
        double? KnownLifetime(int one) => SpectrumPatterns.Find(draft.Whole.References, draft.Spectra[one])?.Value;

        // References with one lifetime are of one material, and the fit needs that for all of them at once.
        bool IsMeant(int one) =>
            one == place || (isMaterial && KnownLifetime(one) is { } lifetime && lifetime == KnownLifetime(place));
        string LabelOf(int one) =>
            (IsMeant(one) ? label : sorting.LabelOf(draft.Spectra[one]))?.Trim() is { Length: > 0 } given
                ? given
                : usual;
        NamedLabel[] table =
        [
            .. draft.Spectra.Select((_, one) => new NamedLabel(PatternOf(one), LabelOf(one), Edit.Place)),
        ];
        return new Sorting(sorting.Noun, sorting.Key, sorting.Section)
        {
            Table = table.All(named => named.Label == usual) ? [] : table,
        };
    }

    /// <summary>
    /// A pattern that also covers this spectrum is replaced by the names of the others that it covers.
    /// </summary>
    private NamedValue[] OtherReferences()
    {
        NamedValue[] all = draft.Whole.References;
        IEnumerable<NamedValue> ByName(int other) =>
            SpectrumPatterns.Find(all, draft.Spectra[other]) is { } named && named.Matches(Spectrum)
                ? [named with { Pattern = PatternOf(other) }]
                : [];

        return
        [
            .. all.Where(named => !named.Matches(Spectrum)),
            .. Enumerable.Range(0, draft.Spectra.Length).Except([place]).SelectMany(ByName),
        ];
    }

    /// <summary>A spectrum's name, with ? for each character that a key of an INI file cannot hold.</summary>
    private string PatternOf(int one)
    {
        string name = draft.Spectra[one].Name;
        bool IsAwkward(char c, int i) =>
            c is '"' or '/' or '\\' or '*'
            || char.IsControl(c)
            || (char.IsWhiteSpace(c) && (i == 0 || i == name.Length - 1));

        var named = new NamedValue(string.Concat(name.Select((c, i) => IsAwkward(c, i) ? '?' : c)), 0, 0, Edit.Place);
        if (draft.Spectra.Count(named.Matches) > 1)
            throw Edit.Refusal(
                $"several spectra have the name {name}, and the settings know a spectrum by its name. Rename one."
            );
        return named.Pattern;
    }
}
