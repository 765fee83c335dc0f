using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Models.Materials;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration;

/// <summary>Reads and checks the settings that concern several spectra, before any of them is fitted.</summary>
internal static class SeriesRules
{
    public const string SeriesKey = "fit.series";
    public const string SharedKey = "fit.shared";

    /// <summary>References, sortings and shared parameters make a series, whether or not that is said.</summary>
    public static PalsConfig Read(PalsConfig config, Settings settings)
    {
        config = config with
        {
            References = SpectrumPatterns.ReadReferences(settings),
            SourceFractions = SpectrumPatterns.ReadFractions(settings),
            Setups = config.Setups.WithTable(settings),
            Groups = config.Groups.WithTable(settings),
            Materials = config.Materials.WithTable(settings),
        };
        foreach (NamedLabel named in config.Materials.Table)
            Material.Parse(named.Label, named.Place);
        if (config.References.Length == 0 && config.Shared.Count == 0 && !config.Sortings.Any(one => one.IsGiven))
            return config;
        if (!config.Series && settings[SeriesKey] is { } off)
        {
            throw off.Error(
                "references, set-ups, groups, materials and shared parameters need a series, and this setting switches "
                    + "the series off. Remove one or the other."
            );
        }

        return config with
        {
            Series = true,
        };
    }

    public static void CheckShared(PalsConfig config, Settings settings)
    {
        foreach (string name in config.Shared)
        {
            Setting setting = settings[SharedKey]!;
            PalsModel model = ListOrder.Sorted(WithMostComponents(config.Model));
            bool[] named = ParameterNames.Select(model, [name], setting.Place);
            PalsModelParameter[] fitted = [.. model.All.Where((parameter, i) => named[i] && parameter.Free)];
            if (fitted.Length == 0)
                throw setting.Error(ParameterNames.OnlyFixed(name));
            if (Array.Find(fitted, IsAlwaysOwn) is { } own)
            {
                throw setting.Error(
                    $"each spectrum of a series has its own {own.Name}. Leave the name out, or share it with "
                        + "Invoke-PalsJointFit."
                );
            }
        }
    }

    /// <summary>The fewest plain components that have all the shared names, as two have Tau2.</summary>
    public static int LeastComponents(PalsConfig config)
    {
        if (!config.Model.ChoosesComponents)
            return config.Model.Layout.Components;
        bool HasAllNames(int components)
        {
            PalsModel model = config.Model.Resized(components, config.Model.Layout.Gaussians);
            return config.Shared.All(name => ParameterNames.Matching(model, name).Length > 0);
        }

        return Enumerable.Range(1, Limits.Components).First(HasAllNames);
    }

    /// <summary>The model with the source fraction that is held for this spectrum, if there is one.</summary>
    public static PalsModel WithOwnFraction(PalsConfig config, PalsSpectrum spectrum)
    {
        if (SpectrumPatterns.Find(config.SourceFractions, spectrum) is not { } fraction)
            return config.Model;
        RequireSource(config, fraction);
        return SourceTerm.WithFraction(config.Model, fraction.Value);
    }

    public static void RequireSource(PalsConfig config, NamedValue fraction)
    {
        if (config.Model.Layout.Sources > 0 || config.References.Length > 0 || fraction.Value == 0)
            return;
        throw PalsException.BadConfig(
            fraction.Place,
            "a source fraction needs the source's lifetimes. Give tau under [source], a -Calibration that has a "
                + "source term, or a -Reference to find them from."
        );
    }

    private static bool IsAlwaysOwn(PalsModelParameter parameter) =>
        parameter.Quantity.Part == Part.Background || parameter.Quantity.Dimension == Dimension.Position;

    private static PalsModel WithMostComponents(PalsModel model) =>
        model.Resized(model.ChoosesComponents ? Limits.Components : model.Layout.Components, model.Layout.Gaussians);
}
