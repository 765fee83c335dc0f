using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Palsfit;
using PalsPS.Configuration.Text;
using PalsPS.Spectra.Readers;

namespace PalsPS.Configuration;

/// <summary>
/// One INI key outside the model: how it is read and written, and the words it takes, if it takes words.
/// </summary>
internal sealed record ConfigKey(
    string Key,
    Func<PalsConfig, Setting, PalsConfig> Read,
    Func<PalsConfig, string?> Write,
    IReadOnlyList<string>? Words = null
)
{
    /// <summary>Beyond this a simulated channel's count would no longer be a whole number in a double.</summary>
    private const double MostSimulatedCounts = 1e13;

    private static readonly string[] YesNo = ["yes", "no"];

    public static IReadOnlyList<ConfigKey> All { get; } =
    [.. Spectrum(), .. Window(), .. Fit(), .. Output(), .. Simulation()];

    private static ConfigKey[] Spectrum() =>
        [
            Number(
                "spectrum.channel_width",
                (Limits.MinChannelWidth, Limits.MaxChannelWidth),
                config => config.ChannelWidth,
                (config, width) => config with { ChannelWidth = width }
            ),
            Number(
                "spectrum.zero_channel",
                (-Limits.Channels, Limits.Channels),
                config => config.ZeroChannel,
                (config, channel) => config with { ZeroChannel = channel }
            ),
            Choice(
                "spectrum.format",
                SpectrumReader.FormatNames,
                config => config.Format,
                (config, format) => config with { Format = format }
            ),
            Whole(
                "spectrum.curve",
                (1, int.MaxValue),
                config => config.Curve,
                (config, curve) => config with { Curve = curve }
            ),
            Whole(
                "spectrum.start_curve",
                (1, int.MaxValue),
                config => config.StartCurve,
                (config, curve) => config with { StartCurve = curve }
            ),
            Choice(
                "spectrum.time_unit",
                ["ns", "ps"],
                config => config.TimeUnit,
                (config, unit) => config with { TimeUnit = unit }
            ),
            Whole(
                "spectrum.rebin",
                (1, Limits.Channels),
                config => config.Rebin,
                (config, factor) => config with { Rebin = factor }
            ),
            Flag("spectrum.reverse", config => config.Reverse, (config, reverse) => config with { Reverse = reverse }),
        ];

    private static ConfigKey[] Window() =>
        [
            Choice(
                WindowKeys.Mode,
                [WindowModes.Auto, WindowModes.Fraction, WindowModes.Manual],
                config => config.WindowMode,
                (config, mode) => config with { WindowMode = mode }
            ),
            Whole(
                WindowKeys.First,
                (1, int.MaxValue),
                config => config.FirstChannel,
                (config, channel) => config with { FirstChannel = channel }
            ),
            Whole(
                WindowKeys.Last,
                (1, int.MaxValue),
                config => config.LastChannel,
                (config, channel) => config with { LastChannel = channel }
            ),
            Number(
                WindowKeys.StartFraction,
                (0, 1),
                config => config.StartFraction,
                (config, fraction) => config with { StartFraction = fraction }
            ),
            Number(
                WindowKeys.StopFraction,
                (0, 1),
                config => config.StopFraction,
                (config, fraction) => config with { StopFraction = fraction }
            ),
            new(
                "window.exclude",
                Read: (config, setting) => config with { Exclude = [.. setting.Ranges()] },
                Write: config => config.Exclude.Count == 0 ? null : string.Join(", ", config.Exclude)
            ),
        ];

    private static ConfigKey[] Fit() =>
        [
            Choice(
                "fit.objective",
                [Objectives.Poisson, Objectives.Chi2],
                config => config.Objective,
                (config, objective) => config with { Objective = objective }
            ),
            Choice(
                "fit.method",
                [Methods.Auto, Methods.Trf, Methods.NelderMead, Methods.Powell, Methods.DualAnnealing],
                config => config.Method,
                (config, method) => config with { Method = method }
            ),
            new(
                SeriesRules.SeriesKey,
                Read: (config, setting) => config with { Series = setting.Flag() },
                Write: config => config.Series ? Setting.TextOf(true) : null,
                YesNo
            ),
            new(
                SeriesRules.SharedKey,
                Read: (config, setting) => config with { Shared = setting.Text.Length > 0 ? setting.Items() : [] },
                Write: config => config.Shared.Count == 0 ? null : string.Join(", ", config.Shared)
            ),
            new(
                Sorting.BySetup.Key,
                Read: (config, setting) => config with { Setups = config.Setups.ByProperty(setting) },
                Write: config => config.Setups.Property
            ),
            new(
                Sorting.ByGroup.Key,
                Read: (config, setting) => config with { Groups = config.Groups.ByProperty(setting) },
                Write: config => config.Groups.Property
            ),
            new(
                Sorting.ByMaterial.Key,
                Read: (config, setting) => config with { Materials = config.Materials.ByProperty(setting) },
                Write: config => config.Materials.Property
            ),
            new(
                CalibrationKeys.File,
                Read: (config, setting) => config with { Calibration = setting.Text.Length > 0 ? setting.Text : null },
                Write: config => config.Calibration
            ),
            new(
                AreaCheck.Key,
                Read: (config, setting) => config with { Area = AreaCheck.Read(setting) },
                Write: config => config.Area?.ToString()
            ),
            Flag("fit.refine", config => config.Refine, (config, refine) => config with { Refine = refine }),
            Choice(
                "fit.constraints",
                [ConstraintModes.Exact, ConstraintModes.Lagrangian, ConstraintModes.None],
                config => config.Constraints,
                (config, mode) => config with { Constraints = mode }
            ),
            new(
                "fit.prefer",
                Read: (config, setting) => config with { Preferred = Preference.Read(setting) },
                Write: config => config.Preferred?.ToString()
            ),
            new(
                "fit.keep_doubts",
                Read: (config, setting) => config with { KeepsDoubts = setting.Flag() },
                Write: config => config.KeepsDoubts ? Setting.TextOf(true) : null,
                YesNo
            ),
            Whole(
                "fit.seed",
                (int.MinValue, int.MaxValue),
                config => config.Seed,
                (config, seed) => config with { Seed = seed }
            ),
            Whole(
                "fit.max_evaluations",
                (1, int.MaxValue),
                config => config.MaxEvaluations,
                (config, limit) => config with { MaxEvaluations = limit }
            ),
        ];

    private static ConfigKey[] Output() =>
        [
            new(
                "output.directory",
                Read: (config, setting) =>
                    config with
                    {
                        OutputDirectory = setting.Text.Length > 0 ? setting.Text : null,
                    },
                Write: config => config.OutputDirectory
            ),
            new(
                "output.formats",
                Read: (config, setting) => config with { Formats = Formats(setting) },
                Write: config => string.Join(", ", config.Formats),
                ReportFormats.All
            ),
        ];

    private static ConfigKey[] Simulation() =>
        [
            Whole(
                "simulation.channels",
                (Limits.MinChannels, Limits.Channels),
                config => config.SimulationChannels,
                (config, channels) => config with { SimulationChannels = channels }
            ),
            Number(
                "simulation.counts",
                (1, MostSimulatedCounts),
                config => config.SimulationCounts,
                (config, counts) => config with { SimulationCounts = counts }
            ),
            new(
                "simulation.noise",
                Read: (config, setting) => config with { SimulationNoise = HasNoise(setting) },
                Write: config => Setting.TextOf(config.SimulationNoise),
                YesNo
            ),
            Whole(
                "simulation.seed",
                (int.MinValue, int.MaxValue),
                config => config.SimulationSeed,
                (config, seed) => config with { SimulationSeed = seed }
            ),
        ];

    private static IReadOnlyList<string> Formats(Setting setting) =>
        [.. setting.Items().Select(item => setting.Word(item, ReportFormats.All)).Distinct()];

    private static bool HasNoise(Setting setting)
    {
        if (setting.Is(Objectives.Poisson))
            return true;
        return !setting.Is("none") && setting.Flag();
    }

    private static ConfigKey Number(
        string key,
        (double Least, double Most) range,
        Func<PalsConfig, double?> get,
        Func<PalsConfig, double, PalsConfig> set
    ) =>
        new(
            key,
            (config, setting) => set(config, setting.Number(range.Least, range.Most)),
            config => Setting.TextOf(get(config))
        );

    private static ConfigKey Whole(
        string key,
        (int Least, int Most) range,
        Func<PalsConfig, int?> get,
        Func<PalsConfig, int, PalsConfig> set
    ) =>
        new(
            key,
            (config, setting) => set(config, setting.Whole(range.Least, range.Most)),
            config => Setting.TextOf(get(config))
        );

    private static ConfigKey Flag(string key, Func<PalsConfig, bool> get, Func<PalsConfig, bool, PalsConfig> set) =>
        new(key, (config, setting) => set(config, setting.Flag()), config => Setting.TextOf(get(config)), YesNo);

    private static ConfigKey Choice(
        string key,
        string[] words,
        Func<PalsConfig, string?> get,
        Func<PalsConfig, string, PalsConfig> set
    ) => new(key, (config, setting) => set(config, setting.Word(words)), get, words);
}
