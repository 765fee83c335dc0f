using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;

namespace PalsPS.Configuration;

/// <summary>The sections and keys that there are. Any other is refused, with what may have been meant.</summary>
internal static class KnownKeys
{
    /// <summary>In the order in which they are written.</summary>
    public static string[] Sections { get; } =
    [
        "spectrum",
        "window",
        "sample",
        "source",
        "resolution",
        "background",
        TieKeys.Ties,
        TieKeys.Priors,
        SpectrumPatterns.References,
        SpectrumPatterns.SourceFractions,
        .. Sorting.All.Select(sorting => sorting.Section),
        "fit",
        "output",
        "simulation",
    ];

    /// <summary>Every key with a fixed name, the model's included.</summary>
    public static string[] Names { get; } = [.. ConfigKey.All.Select(key => key.Key), .. ModelKeys.All];

    public static void RequireSection(string section, string place)
    {
        if (Sections.Contains(section))
            return;
        throw PalsException.BadConfig(
            place,
            $"unknown section {Lines.Quote(section)}. {Spelling.Suggest(section, Sections)}"
        );
    }

    /// <summary>The names in ties and priors can only be checked against a model.</summary>
    public static void Require(Setting setting)
    {
        if (Names.Contains(setting.Key) || TieKeys.IsTieOrPrior(setting) || SpectrumPatterns.IsPattern(setting))
            return;
        if (!setting.Key.Contains('.'))
        {
            throw setting.Error(
                "a key is written as section.key, such as 'sample.tau.max', "
                    + $"and {Lines.Quote(setting.Key)} has no section."
            );
        }

        RequireSection(setting.Section, setting.Place);
        throw setting.Error($"unknown key {Lines.Quote(setting.Name)} in [{setting.Section}]. {Advice(setting)}");
    }

    private static string Advice(Setting unknown)
    {
        string[] elsewhere = Array.FindAll(Sections, other => Names.Contains($"{other}.{unknown.Name}"));
        if (elsewhere.Length > 0)
            return $"It belongs under [{string.Join("] or [", elsewhere)}].";

        // Keys with a suffix, such as tau.max, are offered only for a key that has one.
        string prefix = unknown.Section + ".";
        string[] here =
        [
            .. Names.Where(key => key.StartsWith(prefix, StringComparison.Ordinal)).Select(key => key[prefix.Length..]),
        ];
        IEnumerable<string> alike = here.Where(key => key.Contains('.') == unknown.Name.Contains('.'));
        return Spelling.Suggest(unknown.Name, alike.DefaultIfEmpty(here[0]));
    }
}
