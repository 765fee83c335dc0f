using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;

namespace PalsPS.Configuration.Layers;

/// <summary>
/// Finds the settings that have no effect although no higher layer overrides them, so that a command can say so.
/// </summary>
internal static class IdleSettings
{
    /// <summary>Each remark names the setting's place, and what would give it an effect.</summary>
    public static IEnumerable<string> In(Settings? file, Settings overrides, PalsConfig config)
    {
        foreach (Settings layer in file is null ? [overrides] : (Settings[])[file, overrides])
        {
            bool otherMode = layer[WindowKeys.Mode]?.Is(WindowModes.Fraction) == false;
            if (layer[WindowKeys.StartFraction] is { } start && (otherMode || layer[WindowKeys.First] is not null))
                yield return Remark(start, "It needs mode = fraction, and no first channel.");
            if (layer[WindowKeys.StopFraction] is { } stop && (otherMode || layer[WindowKeys.Last] is not null))
                yield return Remark(stop, "It needs mode = fraction, and no last channel.");
        }

        if (
            config is { Series: true, Method: not Methods.Auto }
            && (overrides["fit.method"] ?? file?["fit.method"]) is { } method
        )
        {
            yield return Remark(method, "A series has a search of its own.");
        }

        // A method from a higher layer overrides the lower layer's way of finishing.
        Setting? refine = overrides["fit.refine"] ?? (overrides["fit.method"] is null ? file?["fit.refine"] : null);
        if (refine is not null && config is { Refine: false, Method: Methods.Auto or Methods.Trf })
            yield return Remark(refine, "It applies to nelder-mead, powell and dual-annealing.");
    }

    /// <summary>
    /// A file may serve both fitting and simulating; what was typed for one command should be that command's.
    /// </summary>
    public static IEnumerable<string> ForOtherCommand(Settings overrides, bool simulating)
    {
        static bool OnlyFits(Setting setting) =>
            setting.Section is "fit" or "output" or TieKeys.Priors
            || SpectrumPatterns.IsPattern(setting)
            || setting.Key
                is "spectrum.rebin"
                    or "spectrum.reverse"
                    or "spectrum.format"
                    or "spectrum.curve"
                    or "spectrum.start_curve"
                    or ModelKeys.BackgroundRange
            || (setting.Section == "window" && setting.Key != WindowKeys.Last);

        IEnumerable<Setting> idle = simulating ? overrides.All.Where(OnlyFits) : overrides.In("simulation");
        return idle.Select(setting =>
            Remark(setting, simulating ? "It applies to fits." : "It applies to New-PalsSpectrum.")
        );
    }

    private static string Remark(Setting setting, string remedy) =>
        $"{setting.Place}: {setting.Name} has no effect here. {remedy}";
}
