using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;

namespace PalsPS.Configuration;

/// <summary>
/// How the spectra of a study are sorted into set-ups, groups or materials: by a property that the user has added to
/// them, or by a table of their names.
/// </summary>
/// <param name="Noun">What messages call one of the sorts.</param>
/// <param name="Key">The setting that names the property.</param>
/// <param name="Section">The section that holds the table.</param>
internal sealed record Sorting(string Noun, string Key, string Section)
{
    public static readonly Sorting BySetup = new("set-up", "fit.setup", SpectrumPatterns.Setups);
    public static readonly Sorting ByGroup = new("group", "fit.group_by", SpectrumPatterns.Groups);
    public static readonly Sorting ByMaterial = new("material", "fit.material", SpectrumPatterns.Materials);
    public static readonly Sorting[] All = [BySetup, ByGroup, ByMaterial];

    public string? Property { get; private init; }
    public NamedLabel[] Table { get; init; } = [];

    /// <summary>Where it was given, for messages.</summary>
    public string Place { get; private init; } = "";

    public bool IsGiven => Property is not null || Table.Length > 0;

    /// <summary>An empty setting takes back that of a lower layer.</summary>
    public Sorting ByProperty(Setting setting) =>
        setting.Text.Length == 0 ? this : this with { Property = setting.Text, Place = setting.Place };

    public Sorting WithTable(Settings settings)
    {
        NamedLabel[] table = SpectrumPatterns.ReadLabels(settings, Section);
        if (table.Length == 0)
            return this;
        if (Property is null)
            return this with { Table = table, Place = table[0].Place };
        throw PalsException.BadConfig(
            Place,
            $"the {Noun}s are given both by the property {Property} and under [{Section}]. Keep one of the two."
        );
    }

    public void WriteTable(Settings settings, string place)
    {
        foreach (NamedLabel named in Table)
            settings.Set(SpectrumPatterns.Of(Section, named.Pattern, named.Label, place));
    }

    /// <summary>
    /// The label of each spectrum, which is empty if nothing was given. Labels that differ only in their letter case
    /// are the same, as they are in PowerShell.
    /// </summary>
    public string[] LabelsOf(PalsSpectrum[] spectra)
    {
        string[] labels = AsWritten(spectra);
        ILookup<string, string> spellings = labels.ToLookup(label => label, StringComparer.OrdinalIgnoreCase);
        return Array.ConvertAll(labels, label => spellings[label].Min(StringComparer.Ordinal)!);
    }

    /// <summary>The labels in their own letter case, which matters in a formula.</summary>
    public string[] AsWritten(PalsSpectrum[] spectra)
    {
        if (!IsGiven)
            return Array.ConvertAll(spectra, _ => "");
        RequireProperty(spectra);
        string[] labels = Array.ConvertAll(spectra, spectrum => LabelOf(spectrum)?.Trim() ?? "");
        RequireAll([.. spectra.Where((_, b) => labels[b].Length == 0)]);
        return labels;
    }

    public string? LabelOf(PalsSpectrum spectrum) =>
        Property is null
            ? SpectrumPatterns.Find(Table, spectrum)?.Label
            : spectrum.Properties.GetValueOrDefault(Property);

    private void RequireProperty(PalsSpectrum[] spectra)
    {
        if (Property is null || spectra.Length == 0 || spectra.Any(one => one.Properties.ContainsKey(Property)))
            return;
        string[] known = [.. spectra.SelectMany(spectrum => spectrum.Properties.Keys).Distinct()];
        string example = Key == ByMaterial.Key ? "@{ 'Si*' = 'Si'; '*' = 'W' }" : "@{ 'Jan*' = 'A' }";
        string advice =
            known.Length > 0
                ? Spelling.Suggest(Property, known)
                : $"Add it with Add-PalsProperty, or give a table by the spectra's names, as in {example}.";
        throw PalsException.BadConfig(Place, $"the spectra have no property {Lines.Quote(Property)}. {advice}");
    }

    private void RequireAll(PalsSpectrum[] lacking)
    {
        if (lacking.Length == 0)
            return;
        string names = Spelling.Some(lacking.Select(spectrum => spectrum.Label));
        string remedy = Property is null ? "Add a pattern that matches" : $"Give the property {Property} to";
        string whom = Key == ByGroup.Key ? "every sample" : "every spectrum, also the references";
        throw PalsException.BadConfig(Place, $"no {Noun} is given for {names}. {remedy} {whom}.");
    }
}
