using System.Collections;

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
    public double? ChannelWidth { get; set; }

    /// <summary>
    /// Each parameter is a name, the key that it sets and its value, which is null if it was not given.
    /// </summary>
    private protected ConfigLayers Layers(int? components, params (string Name, string Key, object? Value)[] parameters)
    {
        var overrides = new Settings();
        foreach (DictionaryEntry entry in Set ?? new Hashtable())
        {
            overrides.Set(
                entry.Key.ToString()!.Trim().ToLowerInvariant(),
                SettingText.Of(entry.Value),
                $"-Set '{entry.Key}'"
            );
        }
        ConfigReader.ResolveDirectory(overrides, SessionState.Path.CurrentFileSystemLocation.ProviderPath);
        overrides = overrides.With(
            SettingText.Settings([(nameof(ChannelWidth), "spectrum.channel_width", ChannelWidth), .. parameters])
        );

        object? config = Portable.Unpack(Config);
        config = (config as PalsFit)?.Config ?? config;
        string? path =
            config is null or PalsConfig ? (config as PalsConfig)?.Path
            : Files(config) is [string one] ? one
            : throw PalsException.BadConfig("-Config", "the wildcard matches several files. Name one.");
        Settings? file =
            config is PalsConfig given ? ConfigWriter.ToSettings(given, complete: false)
            : path is null ? null
            : ConfigReader.Read(path);
        return new ConfigLayers(
            file,
            path,
            Model,
            SettingText.Settings([("Components", ModelKeys.Components, components)]),
            overrides
        );
    }
}
