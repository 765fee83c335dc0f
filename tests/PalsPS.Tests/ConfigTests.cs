using PalsPS.Configuration;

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
}
