using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;

namespace PalsPS.Steering;

/// <summary>Edits of one spectrum's part in the analysis: as a reference, or left out.</summary>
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
        return draft.With(draft.Config with { References = SpectrumPatterns.ReadReferences(settings) });
    }

    public Draft Included(bool isIncluded)
    {
        var leftOut = isIncluded ? draft.LeftOut.Remove(place) : draft.LeftOut.Add(place);
        if (leftOut.Count == draft.Spectra.Length)
            throw Edit.Refusal("this is the last spectrum. Take another in first, or cancel.");

        // A series refuses a name that matches none of its spectra.
        bool IsUsed(Named named) => draft.Spectra.Where((_, i) => !leftOut.Contains(i)).Any(named.Matches);
        PalsConfig config = draft.Config with
        {
            References = Array.FindAll(draft.Config.References, IsUsed),
            SourceFractions = Array.FindAll(draft.Config.SourceFractions, IsUsed),
        };
        if (config.SourceFractions.Length < draft.Config.SourceFractions.Length && config.Series)
            throw Edit.Refusal("a source fraction is held for this spectrum alone. Start again without the spectrum.");
        if (Array.Find(config.Sortings, sorting => !sorting.Table.All(IsUsed)) is { } idle)
            throw Edit.Refusal(
                $"the table of {idle.Noun}s names this spectrum alone. Start again without the spectrum."
            );
        return new Draft(draft.Spectra, config with { SourceFractions = draft.Config.SourceFractions }, leftOut);
    }

    /// <summary>
    /// A pattern that also covers this spectrum is replaced by the names of the others that it covers.
    /// </summary>
    private NamedValue[] OtherReferences()
    {
        NamedValue[] all = draft.Config.References;
        IEnumerable<NamedValue> ByName(int other) =>
            SpectrumPatterns.Find(all, draft.Spectra[other]) is { } named && named.Matches(Spectrum)
                ? [named with { Pattern = PatternOf(other) }]
                : [];

        return [.. all.Where(named => !named.Matches(Spectrum)), .. draft.Included.Except([place]).SelectMany(ByName)];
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
                $"several spectra have the name {name}, and a reference is known by its name. Rename one."
            );
        return named.Pattern;
    }
}
