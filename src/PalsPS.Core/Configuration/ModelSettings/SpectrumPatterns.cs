using System.IO.Enumeration;
using PalsPS.Common;
using PalsPS.Configuration.Text;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>Something that holds for the spectra whose names match a pattern, with * and ? as wildcards.</summary>
/// <param name="Place">Where it was written, for messages.</param>
internal abstract record Named(string Pattern, string Place)
{
    /// <summary>
    /// The pattern with more letters of its own says more, so that 'W_1' can be an exception to 'W*'.
    /// </summary>
    public int Letters => Pattern.Count(letter => letter is not ('*' or '?'));

    /// <summary>A name may be written with its file's extension or without.</summary>
    public bool Matches(PalsSpectrum spectrum) =>
        FileSystemName.MatchesSimpleExpression(Pattern, spectrum.Name)
        || FileSystemName.MatchesSimpleExpression(Pattern, Path.GetFileName(spectrum.Path));
}

/// <param name="Error">Zero if the value is exact.</param>
internal sealed record NamedValue(string Pattern, double Value, double Error, string Place) : Named(Pattern, Place);

/// <summary>The name of a set-up, a group or a material.</summary>
internal sealed record NamedLabel(string Pattern, string Label, string Place) : Named(Pattern, Place);

/// <summary>The sections whose keys are patterns of spectra's names.</summary>
internal static class SpectrumPatterns
{
    public const string References = "references";
    public const string SourceFractions = "source_fractions";
    public const string Setups = "setups";
    public const string Groups = "groups";
    public const string Materials = "materials";

    // In ns. No solid has a shorter lifetime, and a longer one is positronium's, which never comes alone.
    private const double ShortestReference = 0.05;
    private const double LongestReference = 0.6;

    public static bool IsPattern(Setting setting) => IsSection(setting.Section);

    public static bool IsSection(string section) =>
        section is References or SourceFractions or Setups or Groups or Materials;

    public static Setting Of(string section, string pattern, string text, string place) =>
        new($"{section}.{pattern.Trim().ToLowerInvariant()}", text, place) { Name = pattern.Trim() };

    public static NamedValue[] ReadReferences(Settings settings) => [.. Given(settings, References).Select(Reference)];

    public static NamedValue[] ReadFractions(Settings settings) =>
        [.. Given(settings, SourceFractions).Select(Fraction)];

    public static NamedLabel[] ReadLabels(Settings settings, string section) =>
        [.. Given(settings, section).Select(Label)];

    public static void Write(Settings settings, string section, NamedValue[] values, string place)
    {
        foreach (NamedValue named in values)
        {
            string error = named.Error > 0 ? $", {Numbers.Exact(named.Error)}" : "";
            settings.Set(Of(section, named.Pattern, Numbers.Exact(named.Value) + error, place));
        }
    }

    /// <summary>The value for one spectrum, if a pattern matches it.</summary>
    public static T? Find<T>(T[] values, PalsSpectrum spectrum)
        where T : Named
    {
        T[] matching = [.. values.Where(named => named.Matches(spectrum)).OrderByDescending(named => named.Letters)];
        if (matching is not [T best, ..])
            return null;
        bool Contradicts(Named other) =>
            other.Letters == best.Letters && other with { Pattern = best.Pattern, Place = best.Place } != best;

        if (Array.Find(matching, Contradicts) is not { } rival)
            return best;
        throw PalsException.BadConfig(
            rival.Place,
            $"{spectrum.Name} matches both {Lines.Quote(best.Pattern)} and {Lines.Quote(rival.Pattern)}, which give "
                + "different values. Change one of the patterns, or add one with the spectrum's whole name."
        );
    }

    /// <summary>What to say of a pattern that matches none of the spectra with these names.</summary>
    public static string Unmatched(Named named, IEnumerable<string> names)
    {
        // A few names show how they are spelled.
        const int Shown = 4;
        return $"{Lines.Quote(named.Pattern)} matches none of the spectra, whose names begin "
            + $"{string.Join(", ", names.Take(Shown))}. Correct the pattern; * stands for any text.";
    }

    private static IEnumerable<Setting> Given(Settings settings, string section)
    {
        foreach (Setting setting in settings.In(section).Where(setting => !setting.Is(TieKeys.None)))
        {
            if (setting.Name.Length == 0 || setting.Name.AsSpan().ContainsAny('"', '/', '\\'))
            {
                throw setting.Error(
                    $"{Lines.Quote(setting.Name)} is no pattern for a spectrum's name. Give the name without its "
                        + "folder, as in Si*."
                );
            }

            yield return setting;
        }
    }

    private static NamedLabel Label(Setting setting) =>
        setting.Text.Length > 0
            ? new NamedLabel(setting.Name, setting.Text, setting.Place)
            : throw setting.Error($"{Lines.Quote(setting.Name)} has no value. Give it a name, as in Si* = January.");

    private static NamedValue Reference(Setting setting)
    {
        double[] numbers = setting.NumberList(0, double.MaxValue);
        if (numbers.Length > 2)
        {
            throw setting.Error(
                $"the reference {setting.Name} takes one lifetime, and perhaps its error. Write it as 0.218, or as "
                    + "0.218, 0.001."
            );
        }

        double tau = numbers[0];
        double error = numbers.ElementAtOrDefault(1);
        if (tau is < ShortestReference or > LongestReference)
        {
            throw setting.Error(
                $"the reference {setting.Name} has a lifetime of {Numbers.Exact(tau)} ns, and a solid without "
                    + Invariant($"positronium has {ShortestReference} to {LongestReference} ns. {TimeChecks.Unit}")
            );
        }

        if (error >= tau)
        {
            throw setting.Error(
                $"the lifetime of the reference {setting.Name} has an error of {Numbers.Exact(error)} ns, which is "
                    + $"more than the lifetime itself. {TimeChecks.Unit}"
            );
        }

        return new NamedValue(setting.Name, tau, error, setting.Place);
    }

    private static NamedValue Fraction(Setting setting)
    {
        double fraction = setting.Number(0, double.MaxValue);
        if (fraction < 1)
            return new NamedValue(setting.Name, fraction, Error: 0, setting.Place);
        throw setting.Error(
            $"a source fraction of {Numbers.Exact(fraction)} leaves nothing for the sample. Give it as a fraction of "
                + "one, such as 0.14."
        );
    }
}
