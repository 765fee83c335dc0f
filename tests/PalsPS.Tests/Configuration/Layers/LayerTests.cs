using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;
using PalsPS.Spectra;

namespace PalsPS.Tests;

/// <summary>
/// A higher layer's setting takes effect, and takes nothing along that it should not. Settings are split at '|'.
/// </summary>
public class LayerTests
{
    private const string Source = "source.tau = 0.4, 2|source.fraction = 0.1|source.intensity.fit = yes";
    private const string Three = "sample.tau = 0.1, 0.4, 2";
    private const string Ends = "window.first = 100|window.last = 900";
    private const string InPercent = "sample.intensity = 70, 30|sample.intensity.max = 80";
    private const string Trapping = "sample.model = trapping|sample.bulk_tau = 0.1";

    [Theory]
    [InlineData(
        Ends,
        "window.start_fraction = 0.5",
        "window.mode = fraction|window.last = 900|window.start_fraction = 0.5"
    )]
    [InlineData(
        Ends,
        "window.stop_fraction = 0.01",
        "window.mode = fraction|window.first = 100|window.stop_fraction = 0.01"
    )]
    [InlineData(
        Ends + "|window.mode = manual",
        "window.start_fraction = 0.5",
        "window.last = 900|window.start_fraction = 0.5"
    )]
    [InlineData("window.mode = auto", "window.stop_fraction = 0.01", "window.stop_fraction = 0.01")]
    [InlineData(Ends, "window.mode = auto", "")]
    [InlineData(Ends, "window.mode = manual", Ends)]
    [InlineData("window.mode = fraction", "window.first = 100", "window.mode = fraction|window.first = 100")]
    [InlineData("window.mode = fraction", "window.last = 900", "window.mode = fraction|window.last = 900")]
    [InlineData("window.mode = fraction|window.last = 900", "window.first = 100", Ends)]
    [InlineData("background.range = 5-50", "background.level = 3", "background.level = 3")]
    [InlineData("background.range = 5-50", "background.level.fit = yes", "background.level.fit = yes")]
    [InlineData("background.range = 5-50", "background.level.fit = no", "background.range = 5-50")]
    [InlineData(
        "background.level = 3|background.level.fit = yes",
        "background.range = 5-50",
        "background.range = 5-50"
    )]
    [InlineData(
        "source.tau = 0.4|sample.fraction = 0.5",
        "source.fraction = 0.25",
        "source.tau = 0.4|source.fraction = 0.25"
    )]
    [InlineData(
        "source.tau = 0.4|source.fraction = 0.5",
        "sample.fraction = 0.75",
        "source.tau = 0.4|source.fraction = 0.25"
    )]
    [InlineData(
        Source + "|sample.fraction.fit = no",
        "source.fraction.fit = yes",
        Source + "|source.fraction.fit = yes"
    )]
    [InlineData(
        Source + "|source.fraction.fit = no",
        "sample.fraction.fit = yes",
        Source + "|source.fraction.fit = yes"
    )]
    [InlineData(
        "sample.intensity.max = 0.8",
        "sample.intensity = 70, 30",
        "sample.intensity = 0.7, 0.3|sample.intensity.max = 0.8"
    )]
    [InlineData(
        "sample.intensity.max = 1",
        "sample.intensity = 70, 30",
        "sample.intensity = 0.7, 0.3|sample.intensity.max = 1"
    )]
    [InlineData(InPercent, "sample.intensity = 0.6, 0.4", "sample.intensity = 0.6, 0.4|sample.intensity.max = 0.8")]
    [InlineData(InPercent, "sample.intensity.min = 0.1", InPercent + "|sample.intensity.min = 10")]
    [InlineData(
        InPercent,
        "sample.intensity.min = 10, 0.5",
        "sample.intensity = 0.7, 0.3|sample.intensity.max = 0.8|sample.intensity.min = 0.1, 0.005"
    )]
    [InlineData(
        InPercent + "|sample.intensity.min = 0.5",
        "",
        "sample.intensity = 0.7, 0.3|sample.intensity.max = 0.8|sample.intensity.min = 0.005"
    )]
    [InlineData(Three + "|ties.Tau1 = 0.1|ties.Tau1 = Tau2 / 4", "ties.tau1 = 0.2", Three + "|ties.Tau1 = 0.2")]
    [InlineData(
        Three + "|ties.Tau1 = 0.1|ties.Tau1 = Tau2 / 4",
        "fit.seed = 2",
        Three + "|ties.Tau1 = 0.1|ties.Tau1 = Tau2 / 4|fit.seed = 2"
    )]
    [InlineData(Three + "|ties.3 * Tau1 = Tau2", "ties.3*TAU1 = none", Three)]
    public void Overrides_give_what_one_file_would(string file, string overrides, string expected) =>
        Assert.Equal(Meaning(Layers(expected).Common), Meaning(Layers(file, overrides: overrides).Common));

    [Theory]
    [InlineData(
        Three + "|" + Source + "|priors.SourceTau1 = 0.4, 0.01",
        "source.fraction = 0",
        Three + "|source.fraction = 0"
    )]
    [InlineData(
        Three + "|sample.sigma = 0, 0, 0.3|sample.sigma.fit = yes|priors.Sigma3 = 0.3, 0.1",
        "sample.sigma = 0, 0, 0",
        Three + "|sample.sigma = 0, 0, 0"
    )]
    [InlineData(
        Three + "|sample.tau.fit = no|sample.tau.max = 9|priors.Fwhm1 = 0.2, 0.1",
        "sample.tau = 0.2, 0.5, 3",
        "sample.tau = 0.2, 0.5, 3|priors.Fwhm1 = 0.2, 0.1"
    )]
    [InlineData(
        Three + "|priors.Tau1 = 0.1, 0.1",
        "sample.tau = 0.2, 0.5, 3",
        "sample.tau = 0.2, 0.5, 3|priors.Tau1 = 0.1, 0.1"
    )]
    [InlineData(
        Three + "|sample.intensity = 0.2, 0.5, 0.3|sample.intensity.min = 0.01",
        "sample.tau = 0.2, 3",
        "sample.tau = 0.2, 3|sample.intensity.min = 0.01"
    )]
    [InlineData(InPercent, "sample.tau = 0.1, 0.4, 2", Three + "|sample.intensity.max = 0.8")]
    [InlineData(
        Three + "|source.tau = 0.4|sample.fraction = 0.75",
        Trapping,
        Trapping + "|source.tau = 0.4|source.fraction = 0.25"
    )]
    [InlineData(Trapping + "|sample.kappa = 3", Trapping, Trapping + "|sample.kappa = 3")]
    [InlineData(Trapping, Three, Three)]
    [InlineData("resolution.gaussians = 2", "resolution.fwhm = 0.2", "resolution.fwhm = 0.2")]
    public void A_model_gives_what_one_file_would(string file, string model, string expected) =>
        Assert.Equal(Meaning(Layers(expected).Common), Meaning(Layers(file, Model(Split(model))).Common));

    [Fact]
    public void A_fit_without_a_source_does_not_switch_another_configurations_off()
    {
        PalsFit fit = FitOwn(Config(TwoLifetimes));
        foreach (PalsModel model in new[] { fit.Model, fit.Config.Model })
            Assert.Equal(0.1, Layers(Source, model).Common.Model[Quantity.SourceFraction].Value);
    }

    [Theory]
    [InlineData(
        Three + "|sample.tau.max = 9|sample.tau.fit = no, yes, yes",
        2,
        "sample.components = 2|sample.tau.max = 9"
    )]
    [InlineData(Three, 3, Three)]
    [InlineData("sample.components = 3|sample.tau.max = 9", 2, "sample.components = 2|sample.tau.max = 9")]
    public void A_number_of_components_drops_only_the_lists_that_no_longer_fit(string file, int count, string expected)
    {
        var layers = new ConfigLayers(
            Typed(Split(file)),
            null,
            null,
            Typed($"sample.components = {count}"),
            new Settings()
        );
        Assert.Equal(Meaning(Layers(expected).Common), Meaning(layers.Common));
    }

    [Theory]
    [InlineData(
        Ends + "|window.start_fraction = 0.5",
        "",
        "*start_fraction has no effect here. It needs mode = fraction*"
    )]
    [InlineData(
        "window.last = 900|window.stop_fraction = 0.5",
        "",
        "*stop_fraction has no effect here. It needs mode = fraction*"
    )]
    [InlineData("", "window.mode = auto|window.start_fraction = 0.5", "*start_fraction has no effect*")]
    [InlineData("", "window.mode = auto|window.stop_fraction = 0.5", "*stop_fraction has no effect*")]
    [InlineData("window.last = 900|window.start_fraction = 0.5|window.mode = fraction", "", "")]
    [InlineData("window.first = 100|window.stop_fraction = 0.5", "", "")]
    [InlineData("window.start_fraction = 0.5", Ends, "")]
    [InlineData("fit.refine = no", "", "*refine has no effect here. It applies to nelder-mead*")]
    [InlineData("fit.refine = no|fit.method = powell", "", "")]
    [InlineData("fit.refine = no|fit.method = powell", "fit.method = trf", "")]
    [InlineData("fit.refine = yes", "fit.refine = no|fit.method = trf", "*refine has no effect*")]
    [InlineData("fit.refine = yes", "", "")]
    [InlineData("simulation.counts = 5", "", "")]
    [InlineData("", "simulation.counts = 5", "-Set: counts has no effect here. It applies to New-PalsSpectrum.")]
    [InlineData("", "source.tau = 38|source.fraction = 0.1", "SourceTau1 is 38 ns*")]
    public void A_setting_without_an_effect_is_reported(string file, string overrides, string remark) =>
        Like(remark, string.Join('\n', Layers(file, overrides: overrides).Remarks(simulating: false)));

    [Theory]
    [InlineData(
        "fit.method = trf|output.formats = txt|priors.Fwhm1 = 0.2, 0.1|window.first = 5|background.range = 1-9",
        5
    )]
    [InlineData("spectrum.rebin = 2|spectrum.reverse = yes|spectrum.format = lt|spectrum.curve = 2|fit.refine = no", 5)]
    [InlineData("window.last = 5000|spectrum.zero_channel = 9|simulation.counts = 5|sample.tau = 1", 0)]
    public void A_simulation_reports_what_only_a_fit_uses(string overrides, int count)
    {
        string[] remarks = [.. Layers("", overrides: overrides).Remarks(simulating: true)];
        Assert.Equal(count, remarks.Length);
        Assert.All(remarks, remark => Like("* has no effect here. It applies to fits.", remark));
    }

    [Fact]
    public void Overrides_may_complete_a_control_files_model()
    {
        var layers = new ConfigLayers(
            null,
            null,
            null,
            new Settings(),
            Typed("ties.Intensity1 = Intensity3 / 3", "fit.seed = 7")
        );
        PalsSpectrum spectrum = Samples.Read(Samples.Text("palsfit"));
        Assert.Empty(layers.Remarks(simulating: false));
        Assert.Equal((7, 1), (layers.General.Seed, layers.For(spectrum).Model.Ties.Count));
        Like("*their number is left open*", Refusal(() => layers.For(spectrum with { Control = null })));
        Assert.Null(Layers("").For(spectrum).FirstChannel);
    }

    [Theory]
    [InlineData(2, false, "")]
    [InlineData(1, true, "")]
    [InlineData(1, false, "spectrum.rebin = 2")]
    [InlineData(1, false, "spectrum.reverse = yes")]
    public void A_control_file_is_refused_for_other_channels_than_its_own(int rebin, bool reverse, string overrides)
    {
        PalsSpectrum spectrum = Samples.Read(Samples.Text("palsfit"), new ReadOptions(Rebin: rebin, Reverse: reverse));
        var layers = new ConfigLayers(null, null, null, new Settings(), Typed(Split(overrides)));
        Like("*channel numbers do not hold*with -Config.", Refusal(() => layers.For(spectrum)));
    }

    [Theory]
    [InlineData("~/fits", "~/fits")]
    [InlineData(@"~\fits", "~/fits")]
    [InlineData("Data:/fits", "Data:/fits")]
    [InlineData("~old/fits", "*/base/~old/fits")]
    [InlineData(@"..\fits", "*/top/fits")]
    [InlineData("100%", "*/base/100%")]
    public void An_output_directory_starts_at_its_file_unless_it_names_another_start(string typed, string expected)
    {
        Settings settings = Typed($"output.directory = {typed}");
        ConfigReader.ResolvePaths(settings, Path.GetFullPath("/top/base"));
        Like(expected, ConfigReader.Bind(settings).OutputDirectory.Replace('\\', '/'));
    }

    [Theory]
    [InlineData("$HOME/fits")]
    [InlineData(@"%USERPROFILE%\fits")]
    public void A_variable_in_an_output_directory_is_refused(string typed) =>
        Like(
            "*is a variable*~ stands for*",
            Refusal(() => ConfigReader.ResolvePaths(Typed($"output.directory = {typed}"), "/"))
        );

    internal static string[] Split(string settings) => settings.Split('|', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Everything that bears on a fit, however it was spelled.</summary>
    internal static string Meaning(PalsConfig config)
    {
        PalsModel model = config.Model;
        IEnumerable<string> parameters = model.Parameters.Select(p => $"{p} in {p.Min}-{p.Max}");
        IEnumerable<string> keys = ConfigKey.All.Select(key => $"{key.Key} = {key.Write(config)}");
        return string.Join('\n', [$"{model} {model.BackgroundRange}", .. parameters, .. model.Ties, .. keys]);
    }

    private static ConfigLayers Layers(string file, PalsModel model = null, string overrides = "") =>
        new(Typed(Split(file)), null, model, new Settings(), Typed(Split(overrides)));
}
