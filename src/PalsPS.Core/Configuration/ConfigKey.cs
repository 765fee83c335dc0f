namespace PalsPS;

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
    private static readonly string[] YesNo = ["yes", "no"];

    public static IReadOnlyList<ConfigKey> All { get; } =
    [
        new(
            "spectrum.channel_width",
            (c, s) => c with { ChannelWidth = s.Number(Limits.MinChannelWidth, Limits.MaxChannelWidth) },
            c => Text(c.ChannelWidth)
        ),
        new(
            "spectrum.zero_channel",
            (c, s) => c with { ZeroChannel = s.Number(-Limits.Channels, Limits.Channels) },
            c => Text(c.ZeroChannel)
        ),
        Choice("spectrum.format", SpectrumReader.FormatNames, (c, word) => c with { Format = word }, c => c.Format),
        new("spectrum.curve", (c, s) => c with { Curve = s.Whole(1) }, c => Text(c.Curve)),
        new("spectrum.rebin", (c, s) => c with { Rebin = s.Whole(1, Limits.Channels) }, c => Text(c.Rebin)),
        new("spectrum.reverse", (c, s) => c with { Reverse = s.Flag() }, c => Text(c.Reverse), YesNo),
        Choice(
            "window.mode",
            [WindowModes.Auto, WindowModes.Fraction, WindowModes.Manual],
            (c, word) => c with { WindowMode = word },
            c => c.WindowMode
        ),
        new("window.first", (c, s) => c with { FirstChannel = s.Whole(1) }, c => Text(c.FirstChannel)),
        new("window.last", (c, s) => c with { LastChannel = s.Whole(1) }, c => Text(c.LastChannel)),
        new("window.start_fraction", (c, s) => c with { StartFraction = s.Number(0, 1) }, c => Text(c.StartFraction)),
        new("window.stop_fraction", (c, s) => c with { StopFraction = s.Number(0, 1) }, c => Text(c.StopFraction)),
        new(
            "window.exclude",
            (c, s) => c with { Exclude = [.. s.Ranges()] },
            c => c.Exclude.Count == 0 ? null : string.Join(", ", c.Exclude)
        ),
        Choice(
            "fit.objective",
            [Objectives.Poisson, Objectives.Chi2],
            (c, word) => c with { Objective = word },
            c => c.Objective
        ),
        Choice(
            "fit.method",
            [Methods.Auto, Methods.Trf, Methods.NelderMead, Methods.Powell, Methods.DualAnnealing],
            (c, word) => c with { Method = word },
            c => c.Method
        ),
        new("fit.refine", (c, s) => c with { Refine = s.Flag() }, c => Text(c.Refine), YesNo),
        Choice(
            "fit.constraints",
            [ConstraintModes.Exact, ConstraintModes.Lagrangian, ConstraintModes.None],
            (c, word) => c with { Constraints = word },
            c => c.Constraints
        ),
        new("fit.seed", (c, s) => c with { Seed = s.Whole(int.MinValue) }, c => Text(c.Seed)),
        new("fit.max_evaluations", (c, s) => c with { MaxEvaluations = s.Whole(1) }, c => Text(c.MaxEvaluations)),
        new(
            "output.directory",
            (c, s) => c with { OutputDirectory = s.Text.Length > 0 ? s.Text : null },
            c => c.OutputDirectory
        ),
        new(
            "output.formats",
            (c, s) => c with { Formats = [.. s.Items().Select(item => s.Word(item, ReportFormats.All)).Distinct()] },
            c => string.Join(", ", c.Formats),
            ReportFormats.All
        ),
        new(
            "simulation.channels",
            (c, s) => c with { SimulationChannels = s.Whole(Limits.MinChannels, Limits.Channels) },
            c => Text(c.SimulationChannels)
        ),
        new(
            "simulation.counts",
            (c, s) => c with { SimulationCounts = s.Number(1, 1e13) },
            c => Text(c.SimulationCounts)
        ),
        new(
            "simulation.noise",
            (c, s) =>
                c with
                {
                    SimulationNoise =
                        s.Text.Equals(Objectives.Poisson, StringComparison.OrdinalIgnoreCase)
                        || (!s.Text.Equals("none", StringComparison.OrdinalIgnoreCase) && s.Flag()),
                },
            c => Text(c.SimulationNoise),
            YesNo
        ),
        new(
            "simulation.seed",
            (c, s) => c with { SimulationSeed = s.Whole(int.MinValue) },
            c => Text(c.SimulationSeed)
        ),
    ];

    /// <summary>In the order in which they are written.</summary>
    public static string[] Sections { get; } =
    ["spectrum", "window", "sample", "source", "resolution", "background", "fit", "output", "simulation"];

    /// <summary>Every key, the model's included.</summary>
    public static string[] Names { get; } = [.. All.Select(key => key.Key), .. ModelKeys.All];

    public static string Text(bool value) => value ? "yes" : "no";

    public static void RequireSection(string section, string place)
    {
        if (!Sections.Contains(section))
        {
            throw PalsException.BadConfig(
                place,
                $"unknown section {Lines.Quote(section)}. {Spelling.Suggest(section, Sections)}"
            );
        }
    }

    public static void RequireKnown(Setting setting)
    {
        if (Names.Contains(setting.Key))
            return;
        if (!setting.Key.Contains('.'))
        {
            throw setting.Error(
                "a key is written as section.key, such as 'sample.tau.max', "
                    + $"and {Lines.Quote(setting.Key)} has no section."
            );
        }
        string section = setting.Key[..setting.Key.IndexOf('.')];
        RequireSection(section, setting.Place);
        string[] elsewhere = [.. Sections.Where(other => Names.Contains($"{other}.{setting.Name}"))];
        IEnumerable<string> here = Names
            .Where(key => key.StartsWith(section + ".", StringComparison.Ordinal))
            .Select(key => key[(section.Length + 1)..]);
        throw setting.Error(
            $"unknown key {Lines.Quote(setting.Name)} in [{section}]. "
                + (
                    elsewhere.Length > 0
                        ? $"It belongs under [{string.Join("] or [", elsewhere)}]."
                        : Spelling.Suggest(
                            setting.Name,
                            here.Where(key => key.Contains('.') == setting.Name.Contains('.'))
                                .DefaultIfEmpty(here.First())
                        )
                )
        );
    }

    private static string? Text(double? value) => value is null ? null : Numbers.Exact(value.Value);

    private static ConfigKey Choice(
        string key,
        string[] words,
        Func<PalsConfig, string, PalsConfig> read,
        Func<PalsConfig, string?> write
    ) => new(key, (config, setting) => read(config, setting.Word(words)), write, words);
}
