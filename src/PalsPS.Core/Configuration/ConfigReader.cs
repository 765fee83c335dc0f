using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Palsfit;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;
using PalsPS.Spectra.Text;

namespace PalsPS.Configuration;

/// <summary>Files to settings, and settings to a checked configuration.</summary>
internal static class ConfigReader
{
    /// <summary>The settings of an INI file, or of each data set in a PALSfit control file.</summary>
    public static IReadOnlyList<Settings> ReadAll(string path)
    {
        // A control file may hold its spectrum, and so has the spectrum's limit.
        bool control = Path.GetExtension(path).ToLowerInvariant() is ".pfc" or ".rfc";
        string text = InputFile.ReadText(path, control ? Limits.SpectrumBytes : Limits.ConfigBytes);
        string name = Path.GetFileName(path);
        if (control || PalsfitDataSet.IsControlFile(text))
            return [.. PalsfitDataSet.Split(new Lines(name, text)).Select(PalsfitSettings.From)];

        Settings settings = IniFile.Parse(text, name);
        ResolvePaths(settings, Path.GetDirectoryName(Path.GetFullPath(path))!);
        return [settings];
    }

    public static Settings Read(string path)
    {
        IReadOnlyList<Settings> all = ReadAll(path);
        if (all.DistinctBy(IniFile.Format).Count() == 1)
            return all[0];
        throw PalsException.BadConfig(
            Path.GetFileName(path),
            $"its {all.Count} data sets have different settings. "
                + "Pick one, as in -Config (Import-PalsConfig file)[0]."
        );
    }

    /// <summary>Makes relative paths absolute, from the folder that their settings start at.</summary>
    public static void ResolvePaths(Settings settings, string folder)
    {
        foreach (string key in (string[])["output.directory", CurveKeys.File, CalibrationKeys.File])
        {
            if (settings[key] is { Text.Length: > 0 } path)
                settings.Set(path with { Text = Resolved(path, folder) });
        }
    }

    public static PalsConfig Parse(string text, string name) => Bind(IniFile.Parse(text, name));

    public static bool HasFractions(Settings settings) =>
        (settings[WindowKeys.StartFraction] ?? settings[WindowKeys.StopFraction]) is not null;

    public static PalsConfig Bind(Settings settings, string? path = null)
    {
        foreach (Setting setting in settings.All)
            KnownKeys.Require(setting);
        var config = new PalsConfig { Path = path };
        foreach (ConfigKey key in ConfigKey.All)
        {
            if (settings[key.Key] is { } setting)
                config = key.Read(config, setting);
        }

        config = SeriesRules.Read(config, settings);
        bool findsSource = config.References.Length > 0;
        PalsModel model = ModelReader.Read(settings);
        if (findsSource)
            model = SourceTerm.Opened(model);

        // Where every spectrum's fraction is held by name, the model needs none of its own.
        if (model.Layout.Sources > 0 && Array.Find(config.SourceFractions, named => named.Pattern == "*") is { } all)
            model = SourceTerm.WithFraction(model, all.Value);

        ModelRules.Check(model, config.Constraints, key => PlaceOf(settings, key, path), findsSource);
        config = WithWindowMode(config, settings) with { Model = model };
        SeriesRules.CheckShared(config, settings);
        return config;
    }

    /// <summary>Where a key was set, or else one of its .fit, .min and .max.</summary>
    public static string PlaceOf(Settings settings, string key, string? path)
    {
        Setting? setting = ModelKeys
            .Suffixes.Select(suffix => settings[key + suffix])
            .FirstOrDefault(found => found is not null);
        return setting?.Place ?? Path.GetFileName(path) ?? "the settings";
    }

    private static PalsConfig WithWindowMode(PalsConfig config, Settings settings)
    {
        bool both = config is { FirstChannel: not null, LastChannel: not null };
        if (config.FirstChannel >= config.LastChannel)
        {
            throw settings[WindowKeys.Last]!.Error(
                $"the window's last channel, {config.LastChannel}, is not after its first, {config.FirstChannel}. "
                    + "Swap or correct them."
            );
        }
        if (settings[WindowKeys.Mode] is not { } mode)
        {
            string withoutEnds = HasFractions(settings) ? WindowModes.Fraction : WindowModes.Auto;
            return config with { WindowMode = both ? WindowModes.Manual : withoutEnds };
        }

        bool manual = config.WindowMode == WindowModes.Manual;
        if (both && !manual)
        {
            throw mode.Error(
                $"mode = {config.WindowMode} has nothing left to choose, because first and last are given. "
                    + "Remove either the mode or those two."
            );
        }

        if (manual && !both)
            throw mode.Error("mode = manual needs both first and last under [window]. Add them, or remove the mode.");
        return config;
    }

    /// <summary>A path that starts at home or on a drive is left for the shell to resolve.</summary>
    private static string Resolved(Setting path, string folder)
    {
        string start = path.Text.Split('/', '\\')[0];
        if (start is ['$', ..] or ['%', .., '%'])
        {
            throw path.Error(
                $"{Lines.Quote(start)} in {path.Name} is a variable, and those are not expanded here. "
                    + "Write the folder out; ~ stands for your home folder."
            );
        }

        string local = path.Text.Replace('\\', Path.DirectorySeparatorChar);
        bool rooted = start == "~" || start.EndsWith(':');
        return rooted ? local : Path.GetFullPath(local, folder);
    }
}
