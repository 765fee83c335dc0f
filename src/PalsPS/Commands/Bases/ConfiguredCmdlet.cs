using System.Collections;
using PalsPS.Binding;
using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Storage;

namespace PalsPS.Commands;

/// <summary>A cmdlet that takes a configuration, a model and overrides.</summary>
public abstract class ConfiguredCmdlet : PalsCmdlet
{
    private protected ConfiguredCmdlet() { }

    [Parameter]
    [ValidateNotNull]
    public object? Config { get; set; }

    [Parameter]
    [ValidateNotNull]
    [Live]
    public PalsModel? Model { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(SettingCompleter))]
    public IDictionary? Set { get; set; }

    [Parameter]
    [NoComma]
    public double? ChannelWidth { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? Resolution { get; set; }

    [Parameter]
    [NoComma]
    public double? ResolutionTau { get; set; }

    /// <summary>
    /// Each parameter is a name, the key that it sets and its value, which is null if it was not given.
    /// </summary>
    private protected ConfigLayers Layers(int? components, params (string Name, string Key, object? Value)[] parameters)
    {
        var overrides = new Settings();
        foreach (DictionaryEntry entry in Set ?? new Hashtable())
            TieKeys.AddAny(overrides, entry.Key.ToString()!, SettingText.Of(entry.Value), $"-Set '{entry.Key}'");
        ConfigReader.ResolvePaths(overrides, SessionState.Path.CurrentFileSystemLocation.ProviderPath);
        Settings named = SettingText.Settings([
            (nameof(ChannelWidth), "spectrum.channel_width", ChannelWidth),
            (nameof(ResolutionTau), CurveKeys.Tau, ResolutionTau),
            .. parameters,
        ]);
        if (Resolution is not null)
            named.Set(CurveSetting(Portable.Unpack(Resolution)));
        Settings shape = SettingText.Settings([("Components", ModelKeys.Components, components)]);

        (Settings? file, string? path) = ReadConfig();
        return new ConfigLayers(
            file is null ? null : Calibrated(file),
            path,
            Model,
            shape,
            OnTop(Calibrated(overrides), named)
        );
    }

    /// <summary>The settings of -Set with those of the command's other parameters on top.</summary>
    private protected virtual Settings OnTop(Settings set, Settings named) => set.With(named);

    private Settings Calibrated(Settings layer) => Calibrations.Expanded(layer, WriteWarning);

    private (Settings? Settings, string? Path) ReadConfig()
    {
        object? given = Portable.Unpack(Config);
        if (given is null)
            return (null, null);
        if (((given as PalsFit)?.Config ?? given) is PalsConfig config)
            return (ConfigWriter.ToSettings(config, complete: false), config.Path);
        string path = OneFile(given, "-Config");
        return (ConfigReader.Read(path), path);
    }

    private Setting CurveSetting(object given)
    {
        const string Place = "-" + nameof(Resolution);
        if (given is PalsSpectrum spectrum)
            return new Setting(CurveKeys.File, spectrum.Label, Place) { Spectrum = spectrum };
        return new Setting(
            CurveKeys.File,
            OneFile(given, Place, "Name one, or sum them with Merge-PalsSpectrum."),
            Place
        );
    }
}
