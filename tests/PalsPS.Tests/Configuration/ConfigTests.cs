using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.Text;
using PalsPS.Steering;

namespace PalsPS.Tests;

public class ConfigTests
{
    [Theory]
    [InlineData("[sample]|taus = 1", "line 2: unknown key 'taus' in [sample]. Did you mean 'tau'?")]
    [InlineData("[sample]|fwhm = 1", "line 2: unknown key 'fwhm' in [sample]. It belongs under [resolution].")]
    [InlineData("[sampel]", "line 1: unknown section 'sampel'. Did you mean 'sample'?")]
    [InlineData("tau = 1", "line 1: this setting stands before any section")]
    [InlineData("[sample]|tau = 1|TAU = 2", "line 3: tau is already set")]
    [InlineData(
        "[sample]|tau = 1, 2|intensity = 1",
        "line 3: intensity has 1 value(s), but tau (pals.ini, line 2) calls for 2"
    )]
    [InlineData("[sample]|tau = 2|tau.max = 1", "line 2: Tau1 starts at 2, outside its bounds")]
    [InlineData("[resolution]|time_zero.fit = yes", "line 2: time_zero and every shift are free")]
    [InlineData("[sample]|tau = 0,15, 0,5", "line 2: '0,15,' in tau may be a decimal comma or a list")]
    [InlineData("[sample]|tau = 0.15; 0.5", "line 2: the ';' starts a comment")]
    [InlineData("[sample]|tau = 0.4 ns", "line 2: tau must be a number, and 'ns' is not one")]
    [InlineData("[window]|first = 2.980", "line 2: first must be a whole number")]
    [InlineData("[window]|first = 9|last = 3", "line 3: the window's last channel, 3, is not after its first")]
    [InlineData(
        "[sample]|tau = 1, 2|intensity = 0.5, 0.4|intensity.fit = no",
        "line 3: Intensity1 + Intensity2 must be 1"
    )]
    [InlineData("[sample]|components = 2|tau.fit = no", "line 3: Tau1 is fixed but has no value")]
    [InlineData("[source]|tau = 0.38", "line 2: the source's lifetimes need its share")]
    [InlineData("[sample]|kappa = 3", "line 2: kappa belongs to the trapping model")]
    [InlineData("[sample]|components = 13", "line 2: components is 13, and must lie between 1 and 12")]
    [InlineData("[resolution]|gaussians = 9", "line 2: gaussians is 9, and must lie between 1 and 8")]
    [InlineData("[fit]|method = powel", "line 2: method cannot be 'powel'. Did you mean 'powell'?")]
    public void A_bad_setting_is_refused_with_its_line(string lines, string message) =>
        Assert.StartsWith(
            "pals.ini, " + message,
            Assert.Throws<PalsException>(() => ConfigReader.Parse(lines.Replace('|', '\n'), "pals.ini")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Spelling_does_not_change_the_settings()
    {
        PalsConfig config = ConfigReader.Parse(
            "# title\n [SPECTRUM] ; remark\nChannel_Width: 0,025\n[Sample]\nTAU\t=\t0.15 AUTO # two\nintensity=60, "
                + "40\ntau.fit = Off, TRUE\n[fit]\nmethod = \"Nelder_Mead\"",
            ""
        );
        Assert.Equal((0.025, "nelder-mead"), (config.ChannelWidth, config.Method));
        Assert.Equal(
            [(0.15, false), (null, true), (0.6, true), (0.4, true)],
            config.Model.Parameters.Take(4).Select(p => (p.Value, p.Free))
        );
    }

    [Theory]
    [InlineData(Generic, false)]
    [InlineData(Generic, true)]
    [InlineData(
        "[sample]\ncomponents = 3\ntau.max = 9\n[resolution]\ngaussians = 2\n[background]\nrange = 5-50\n[window]\n"
            + "stop_fraction = 0.01\nexclude = 7-9, 20-30",
        true
    )]
    [InlineData(
        "[sample]\nmodel = trapping\ndefects = 2\ntau = 2\nsigma.fit = yes\n[output]\ndirectory = \"a #1; "
            + "b\"\nformats = txt, png",
        false
    )]
    [InlineData("", false)]
    public void A_written_configuration_reads_back_the_same(string ini, bool complete)
    {
        static object[] Meaning(PalsConfig c) =>
            [
                .. ConfigKey.All.Select(key => key.Write(c)),
                c.Model.ToString(),
                c.Model.BackgroundRange,
                .. c.Model.Parameters.Select(p => (p.Name, p.Value, p.Free, p.Min, p.Max)),
            ];
        PalsConfig config = ConfigReader.Parse(ini, "");
        Assert.Equal(
            Meaning(config),
            Meaning(ConfigReader.Parse(IniFile.Format(ConfigWriter.ToSettings(config, complete)), ""))
        );
    }

    [Fact]
    public void The_manual_names_every_key()
    {
        string manual = File.ReadAllText(Path.Combine(Reference.Repository, "docs", "configuration.md"));
        Assert.All(KnownKeys.Names.Where(key => key.Count(c => c == '.') == 1), key =>
            Assert.Contains($"`{key}`", manual, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_list_may_have_no_break_spaces() =>
        Assert.Equal(3, ConfigReader.Parse("[sample]\ntau = 0.1,\u00a00.4\u00a02", "pals.ini").Model.Components);

    [Theory]
    [InlineData("[sample", "line 1: '[sample' is not a section. Write it alone*")]
    [InlineData("[sample]|= 3", "line 2: '= 3' is not a setting. Write key = value*")]
    [InlineData("[sample]|tau.maxx = 3", "line 2: unknown key 'tau.maxx' in [sample]. Did you mean 'tau.max'?")]
    [InlineData("[fit]|a.b = 3", "line 2: unknown key 'a.b' in [fit]. Use one of: objective.")]
    [InlineData("[fit]|tau = 3", "line 2: *It belongs under [sample] or [source].")]
    [InlineData("[sample]|tau = 1, , 2", "line 2: tau has an empty place*")]
    [InlineData("[sample]|tau =", "line 2: tau has no value*")]
    [InlineData("[sample]|tau = 1,2", "line 2: *Write decimals with a point*")]
    [InlineData("[sample]|tau = 1; auto", "line 2: the ';' starts a comment*Separate values*")]
    [InlineData("[sample]|tau.fit = yes; no", "line 2: the ';' starts a comment*")]
    [InlineData("[sample]|tau.fit = no; YES # two", "line 2: the ';' starts a comment*")]
    [InlineData("[sample]|tau.fit = maybe", "line 2: tau.fit must be yes or no, not 'maybe'*")]
    [InlineData("[sample]|tau = 0", "line 2: tau is 0, and must lie between 1E-06 and 1000000. Times are in ns*")]
    [InlineData("[sample]|tau = 1 1 1 1 1 1 1 1 1 1 1 1 1", "line 2: tau has 13 values, and the limit is 12*")]
    [InlineData(
        "[sample]|model = trapping|tau = 1 1 1 1 1 1 1 1 1 1 1",
        "line 3: tau has 11 values, and the limit is 10*"
    )]
    [InlineData(
        "[sample]|model = trapping|defects = 12",
        "line 3: defects is 12, and must lie between 1 and 11. Correct it."
    )]
    [InlineData(
        "[sample]|model = trapping|defects = 2|components = 2",
        "line 4: components is 2, and must lie between 3 and 12*"
    )]
    [InlineData("[sample]|defects = 2", "line 2: defects belongs to the trapping model*")]
    [InlineData(
        "[sample]|components = 3|tau = 1, 2, 3|sigma = 0",
        "line 4: sigma has 1 value(s), but components (pals.ini, line 2) calls for 3. Give each*"
    )]
    [InlineData(
        "[sample]|tau = 1|tau.min = 1|tau.max = 1",
        "line 2: the bounds of Tau1, 1 to 1, leave it no room. Put tau.min below tau.max*"
    )]
    [InlineData(
        "[sample]|tau = 1|tau.min = 2",
        "line 2: Tau1 starts at 1, outside its bounds of 2 to 200. Change*(-Bound). Times are in ns*"
    )]
    [InlineData(
        "[sample]|intensity = 0.5, 0.5|intensity.max = 0.4",
        "line 2: Intensity1 starts*intensity.max (-Bound)."
    )]
    [InlineData(
        "[sample]|components = 2|intensity.min = 0.6",
        "line 3: Intensity1 + Intensity2 must be 1*at least 1.2. Correct*"
    )]
    [InlineData("[sample]|components = 2|intensity.max = 0.4995", "line 3: *at most 0.999.*")]
    [InlineData("[sample]|intensity = 0.5, 0.503|intensity.fit = no", "line 2: *at least 1.003*")]
    [InlineData("[sample]|intensity = 70, 30.6", "line 2: intensity is 70, and must lie between 0 and 1*")]
    [InlineData(
        "[sample]|intensity = 70, 30|intensity.max = 120",
        "line 3: intensity.max is 120, and must lie between 0 and 100*"
    )]
    [InlineData(
        "[sample]|intensity = auto, 0.5|intensity.fit = no, yes",
        "line 2: Intensity1 is fixed but has no value. Give intensity, or set intensity.fit*"
    )]
    [InlineData(
        "[sample]|intensity = auto, 0.5, auto|intensity.fit = no",
        "line 2: Intensity1 is fixed but has no value*"
    )]
    [InlineData("[resolution]|gaussians = 2|fwhm.fit = no", "line 3: Fwhm1 is fixed but has no value*")]
    [InlineData("[source]|fraction = 0.1", "line 2: a source fraction needs the source's lifetimes. Give tau*")]
    [InlineData("[source]|fraction.fit = yes", "line 2: a source fraction needs*")]
    [InlineData("[source]|tau.fit = yes", "line 2: tau.fit has no component to apply to*")]
    [InlineData("[source]|tau = 0.4|fraction = 1", "line 3: a source fraction of 1 leaves nothing*")]
    [InlineData("[background]|level.fit = no", "line 2: Background is fixed but has no value*")]
    [InlineData("[background]|level = 1,500", "line 2: the comma in '1,500' may be*no thousands mark.")]
    [InlineData("[background]|level = 5|range = 1-9", "line 3: range fixes the background*Keep one of the two.")]
    [InlineData("[background]|level.fit = yes|range = 1-9", "line 3: range fixes the background*")]
    [InlineData("[background]|range = 1-9, 20-30", "line 2: range takes one range*")]
    [InlineData("[window]|exclude = 0-9", "line 2: '0-9' in exclude is not a range of channels. Write it as*")]
    [InlineData("[window]|exclude = 9-8", "line 2: '9-8' in exclude is not a range*")]
    [InlineData("[window]|exclude = 1-5-9", "line 2: *is not a range*")]
    [InlineData("[window]|exclude = 1-x", "line 2: *is not a range*")]
    [InlineData("[window]|first = 5.5", "line 2: first must be a whole number, not '5.5'*")]
    [InlineData("[window]|first = 3.000", "line 2: first must be a whole number*")]
    [InlineData("[window]|first = 0", "line 2: first is 0, and must lie between 1 and*")]
    [InlineData("[window]|first = 5|last = 5", "line 3: the window's last channel*Swap or correct them.")]
    [InlineData("[window]|mode = manual|first = 5", "line 2: mode = manual needs both*")]
    [InlineData(
        "[window]|mode = auto|first = 5|last = 9",
        "line 2: mode = auto has nothing left to choose*Remove either*"
    )]
    public void A_refusal_names_the_cause_and_the_remedy(string lines, string message) =>
        Like($"pals.ini, {message}", Refusal(() => ConfigReader.Parse(lines.Replace('|', '\n'), "pals.ini")));

    [Theory]
    [InlineData("tau", "-Set: a key is written as section.key*'tau' has no section.")]
    [InlineData("smaple.tau", "-Set: unknown section 'smaple'*")]
    public void A_key_outside_a_file_needs_its_section(string key, string message) =>
        Like(message, Refusal(() => ConfigReader.Bind(Typed($"{key} = 1"))));

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.5, 2e6)]
    public void Bounds_outside_the_models_range_are_refused(double min, double max) =>
        Like(
            "*leave the range 1E-06 to 1000000 in which the model is defined*",
            Refusal(() => ModelEditor.Edit(null, Typed("sample.tau = 1"), [], [], [new("Tau1", min, max)]))
        );

    [Theory]
    [InlineData("[sample]|tau = '0.1' \"2\" ; both", "[sample]|tau = 0.1, 2")]
    [InlineData("[sample]|tau = \"0.1, 2\" # both", "[sample]|tau = 0.1, 2")]
    [InlineData("[sample]|tau = 1,2,3", "[sample]|tau = 1, 2, 3")]
    [InlineData("[sample]|tau = 0.1,2|tau.fit = no,yes", "[sample]|tau = 0.1, 2|tau.fit = 0, on")]
    [InlineData(
        "[sample]|tau = 0.1, 2; 5|;tau = 3|[sample]|tau.fit = false, 1",
        "[sample]|tau = 0.1, 2|tau.fit = no, yes"
    )]
    [InlineData("[sample]|tau = 2;was|[background]|level = 2; 3", "[sample]|tau = 2|[background]|level = 2")]
    [InlineData("[sample]|tau = 2#3|tau.max = INFINITY", "[sample]|tau = 2|tau.max = 1e6")]
    [InlineData(
        "[sample]|intensity = 66.5, 33.1|intensity.max = inf, 50",
        "[sample]|intensity = 0.665, 0.331|intensity.max = 1, 0.5"
    )]
    [InlineData(
        "[sample]|model = trapping|defects = 2|components = 4",
        "[sample]|model = trapping|kappa = auto, auto|tau = auto"
    )]
    [InlineData(
        "[source]|tau = 0.4|[sample]|fraction = 0.75|fraction.fit = yes",
        "[source]|tau = 0.4|fraction = 0.25|fraction.fit = yes"
    )]
    [InlineData("[resolution]|gaussians = 2", "[resolution]|fwhm = auto, auto|weight.fit = yes")]
    [InlineData("[resolution]|weight = 0.5, 0.5", "[resolution]|weight = 0.5, 0.5|weight.fit = no")]
    [InlineData("[resolution]|fwhm.fit = yes", "[resolution]|gaussians = 1|weight.fit = no")]
    [InlineData("[window]|exclude = 1..1, 5–9,", "[window]|exclude = 1-1, 5-9")]
    [InlineData("[window]|stop_fraction = 0.01", "[window]|mode = fraction|stop_fraction = 0.01")]
    [InlineData("[simulation]|noise = none|[output]|directory =", "[simulation]|noise = no")]
    [InlineData("[simulation]|noise = Poisson|[output]|formats = TXT txt csv", "[output]|formats = txt, csv")]
    [InlineData("[output]|directory = a#1;b ; remark", "[output]|directory = 'a#1;b'")]
    public void Two_spellings_mean_the_same(string one, string other) =>
        Assert.Equal(LayerTests.Meaning(Parsed(other)), LayerTests.Meaning(Parsed(one)));

    [Theory]
    [InlineData("[sample]|intensity = 0.5, 0.501|intensity.fit = no")]
    [InlineData("[sample]|intensity = auto, 0.5|intensity.fit = no")]
    [InlineData("[sample]|intensity = 0.5, 0.4|intensity.fit = no|[fit]|constraints = none")]
    [InlineData("[sample]|intensity.max = 0.6|tau.min = 0.1")]
    [InlineData("[sample]|components = 2|intensity.max = 0.5, 0.5|sigma.max = 1")]
    [InlineData("[sample]|tau = 1, 2|tau.min = 1, 0.5|tau.max = 3, 2|tau.fit = yes")]
    [InlineData("[sample]|tau = 1 1 1 1 1 1 1 1 1 1 1 1|tau.fit = no|tau.min = 5|tau.max = 5")]
    [InlineData("[sample]|model = trapping|defects = 3|[resolution]|fwhm.fit = no|[background]|level.max = inf")]
    [InlineData(
        "[sample]|model = trapping|components = 4|[source]|tau = auto, "
            + "auto|tau.fit = yes|fraction.fit = yes|intensity.fit = yes"
    )]
    [InlineData("[source]|tau = 0.4|fraction = 0.25|fraction.fit = yes|[sample]|fraction = 0.5|fraction.fit = no")]
    [InlineData("[source]|tau = 0.4|fraction = 0.25|fraction.fit = yes|[sample]|fraction = 0.5")]
    [InlineData("[window]|mode = auto|start_fraction = 0.5|[resolution]|time_zero.fit = yes|shift.fit = no, yes")]
    [InlineData("[window]|first = 1|[spectrum]|zero_channel = -5|[background]|range = 1-1")]
    public void An_unusual_configuration_is_accepted_and_survives_being_written(string lines)
    {
        PalsConfig config = Parsed(lines);
        Assert.Equal(
            LayerTests.Meaning(config),
            LayerTests.Meaning(ConfigReader.Bind(ConfigWriter.ToSettings(config, complete: false)))
        );

        // Only a fit's configuration is written in full, and its Gaussians are settled.
        config = config with { Model = config.Model with { ChoosesGaussians = false } };
        Assert.Equal(
            LayerTests.Meaning(config),
            LayerTests.Meaning(ConfigReader.Bind(ConfigWriter.ToSettings(config, complete: true)))
        );
    }

    [Fact]
    public void Every_key_reaches_its_property()
    {
        string path = Path.Combine(Reference.Repository, "tests", "stored", "v1", "every-key.ini");
        Assert.Equal(path, ConfigReader.Bind(ConfigReader.Read(path), path).Path);

        PalsConfig c = Parsed(
            "[spectrum]|channel_width = 0.5|zero_channel = 7|format = lt|curve = 2|rebin = 3|reverse = yes|"
                + "[window]|start_fraction = 0.25|stop_fraction = 0.125|last = 99|exclude = 4-6|"
                + "[fit]|objective = chi2|method = powell|refine = no|constraints = none|seed = -4|max_evaluations = 8|"
                + "[output]|directory = out|formats = png|[simulation]|channels = 64|counts = 9|noise = no|seed = -6"
        );
        Assert.Equal(
            (0.5, 7, "lt", 2, 3, true),
            (c.ChannelWidth, c.ZeroChannel, c.Format, c.Curve, c.Rebin, c.Reverse)
        );
        Assert.Equal(
            ("fraction", 0.25, 0.125, 99, new ChannelRange(4, 6)),
            (c.WindowMode, c.StartFraction, c.StopFraction, c.LastChannel, c.Exclude.Single())
        );
        Assert.Equal(
            ("chi2", "powell", false, "none", -4, 8),
            (c.Objective, c.Method, c.Refine, c.Constraints, c.Seed, c.MaxEvaluations)
        );
        Assert.Equal(
            ("out", "png", 64, 9, false, -6),
            (
                c.OutputDirectory,
                c.Formats.Single(),
                c.SimulationChannels,
                c.SimulationCounts,
                c.SimulationNoise,
                c.SimulationSeed
            )
        );
        Assert.Equal(
            c with
            {
                Model = null,
                Exclude = [],
                Formats = [],
            },
            ConfigReader.Parse(c.ToString(), "") with
            {
                Model = null,
                Exclude = [],
                Formats = [],
            }
        );

        PalsConfig d = Parsed("");
        Assert.Equal(
            (true, true, false, "auto", 6),
            (d.Refine, d.SimulationNoise, d.Reverse, d.WindowMode, d.Formats.Count)
        );
    }

    [Fact]
    public void Only_what_was_stated_is_written_unless_all_is_asked_for()
    {
        const string Stated =
            "[sample]\nmodel = plain\ntau = 0.1, auto\ntau.fit = no, yes\ntau.max = 9\n\n[fit]\nseed = 2\n";
        PalsConfig config = ConfigReader.Parse(Stated, "");
        Assert.Equal(Stated, config.ToString());

        Settings all = ConfigWriter.ToSettings(config, complete: true);
        string[] spelledOut =
        [
            "spectrum.rebin",
            "fit.objective",
            "sample.tau.min",
            "background.level.max",
            "resolution.time_zero.fit",
        ];
        Assert.Equal(["1", "poisson", "0.01", "inf", "no"], spelledOut.Select(key => all[key].Text));
        string[] leftOut =
        [
            "simulation.counts",
            "resolution.time_zero.min",
            "sample.sigma.fit",
            "source.fraction",
            "window.mode",
        ];
        Assert.All(leftOut, key => Assert.Null(all[key]));
    }

    [Fact]
    public void A_file_gives_its_name_to_messages_and_its_folder_to_the_output()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("lab.ini", "[output]\ndirectory = runs");
        PalsConfig config = ConfigReader.Bind(ConfigReader.Read(path), path);
        Assert.Equal(scratch.At("runs"), config.OutputDirectory);
        Assert.Equal("lab.ini", ConfigWriter.ToSettings(config, false).All.First().Place);
        Assert.Equal(
            ("lab.ini", "the settings"),
            (
                ConfigReader.PlaceOf(new Settings(), "sample.tau", path),
                ConfigReader.PlaceOf(new Settings(), "sample.tau", null)
            )
        );
    }

    private static PalsConfig Parsed(string lines) => ConfigReader.Parse(lines.Replace('|', '\n'), "pals.ini");
}
