using MathNet.Numerics.Statistics;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Fitting.Experiments;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>Spectra with one known lifetime, from which a series finds its source term.</summary>
public class ReferenceTests(Xunit.Abstractions.ITestOutputHelper output)
{
    internal const string Laboratory = """
        [spectrum]
        channel_width = 0.0125
        [sample]
        tau = 0.218
        [source]
        fraction = 0.12
        tau = 0.382, 2
        intensity = 0.96, 0.04
        [resolution]
        fwhm = 0.22
        [background]
        level = 20
        [simulation]
        channels = 2048
        counts = 5e6
        """;

    internal const string Silicon = "references.Si* = 0.218";

    /// <summary>The samples here have the reference's source fraction, as a material like silicon does.</summary>
    internal const string AllLight = "materials.* = Si";

    /// <summary>That of each sample of <see cref="Spectra"/>.</summary>
    internal const double Mean = 0.6 * 0.11 + 0.4 * 0.25;

    private static readonly string[] NoSource = ["source.fraction =", "source.tau =", "source.intensity ="];

    [LabFact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void A_reference_alone_gives_the_absolute_lifetimes_of_virtual_metals_and_semiconductors()
    {
        using var scratch = new Scratch();
        VirtualLab[] labs = Array.FindAll(VirtualLab.Write(scratch, Coverage.IsFull ? 120 : 10), lab =>
            lab.Kind is "metal" or "semiconductor"
        );
        double[] Offsets(VirtualLab lab)
        {
            PalsFit[] fits = SeriesTests.Fit(
                [.. lab.Samples, lab.Silicon],
                Config("", "references.silicon = 0.218", AllLight)
            );
            return [.. fits[..^1].Select((fit, b) => 1000 * Math.Abs(fit.MeanLifetime - lab.Mean(b)))];
        }

        double[] offsets = [.. Workers.Map(labs.Length, -1, l => Offsets(labs[l]), default).SelectMany(one => one)];
        output.WriteLine($"{labs.Length} laboratories: median {offsets.Median():F2} ps, worst {offsets.Max():F2} ps");
        Assert.InRange(offsets.Median(), 0, 0.6);
        Assert.InRange(offsets.Max(), 0, 4);
    }

    [ReferenceFact]
    public void Two_measured_references_give_two_other_silicon_runs_their_lifetime()
    {
        PalsFit[] fits = SeriesTests.Fit(
            Measured.Read("series/semiconductors/*"),
            Config("", "references.Ref_* = 0.218"),
            threads: 2
        );
        PalsFit[] others = Array.FindAll(fits, fit => fit.Name.StartsWith("Si_", StringComparison.Ordinal));
        output.WriteLine(
            $"{others[0].Mean}, {others[1].Mean}, {others[0].Find("SourceFraction")}, {others[0].Find("SourceTau1")}"
        );

        // Both runs hold positronium from surfaces: at 3 to 4 ns they lie 19% above their background, and the
        // references only 2 to 3%. A crystal's lifetime leaves that out.
        Assert.All(others, fit => Near(0.218, fit.MeanPositronLifetime, 0.004));
        Assert.All(others, fit => Assert.True(fit.MeanLifetime > fit.MeanPositronLifetime + 0.003));
        Assert.DoesNotContain(others, SeverityTests.IsMarked);
        Assert.InRange(others[0].Find("SourceFraction").Value, 0.001, 0.2);
        Assert.All(others[0].All(Quantity.SourceTau), tau => Assert.True(tau.Value > 0.25));
    }

    /// <summary>The reference data's method gives 3.63(12)%.</summary>
    [ReferenceFact]
    public void Six_measured_references_find_their_source_together_and_each_can_calibrate_alone()
    {
        PalsSpectrum[] spectra = Measured.Series("silicon");
        PalsFit[] fits = SeriesTests.Fit(
            spectra,
            Config("", "references.Ref_* = 0.218", "source.tau = 0.382"),
            threads: 2
        );
        Near(0.0363, fits[0].Find("SourceFraction").Value, 2 * 0.0012);
        PalsFit[] chosen = SeriesTests.Fit(spectra, Config("", "references.Ref_* = 0.218"), threads: 2);
        Assert.All(chosen, fit => Assert.Equal(["NoFoil"], Codes(fit)));
        Assert.All(spectra, spectrum =>
        {
            PalsFit alone = SeriesTests.Fit([spectrum], Config("", "references.Ref_* = 0.218"))[0];
            PalsModel calibrated = CalibrationTests.Calibrated(alone).Model;
            Assert.InRange(calibrated[Quantity.SourceFraction].Value.Value, 0.002, 0.1);
            Assert.True(calibrated[Quantity.SourceTau].Value >= 0.25);
        });
    }

    [Theory]
    [InlineData("", 0.382, 2.0)]
    [InlineData("source.tau = 0.382|source.intensity = 1", 0.382)]
    [InlineData("source.tau = 1.5|source.intensity = 1|source.fraction = 0.03", 1.5)]
    [InlineData("source.tau = 0.5, 2", 0.5, 2.0)]
    [InlineData("source.fraction =|source.tau =|source.intensity =")]
    public void The_form_of_the_source_is_chosen_on_the_evidence(string truth, params double[] taus)
    {
        PalsFit[] fits = SeriesTests.Fit(
            Spectra(truth.Length > 0 ? LayerTests.Split(truth) : []),
            Config("", Silicon, AllLight)
        );
        Assert.Equal(taus.Length, fits[1].Model.Layout.Sources);
        Assert.All(taus.Zip(fits[1].All(Quantity.SourceTau)), pair =>
            Near(pair.First, pair.Second.Value, 4 * pair.Second.Error)
        );
        Assert.All(fits[1..], fit => Near(Mean, fit.MeanLifetime, Math.Min(4 * fit.MeanLifetimeError, 0.002)));
        Assert.Equal((0.218, 0, 1), (fits[0].MeanLifetime, fits[0].MeanLifetimeError, fits[0].Model.Components));
        Assert.All(fits, fit => Assert.Empty(Codes(fit).Except(taus is [< 0.7, ..] ? [] : ["NoFoil"])));
        Assert.DoesNotContain(ExperimentFitter.NoSourceNote, fits[1].Notes);
    }

    [Theory]
    [InlineData("source.fraction = 0.12", "SourceFraction", 0.12, "SourceTau2")]
    [InlineData("source_fractions.* = 0.12", "SourceFraction", 0.12, "SourceTau2")]
    [InlineData("source.tau = 0.38, auto", "SourceTau1", 0.38, "SourceFraction")]
    [InlineData("source.tau = 0.382, 2.1", "SourceTau2", 2.1, "SourceIntensity2")]
    public void What_the_user_gives_of_the_source_is_held_and_the_rest_is_fitted(
        string given,
        string held,
        double value,
        string fitted
    )
    {
        PalsFit[] fits = SeriesTests.Fit(Spectra(), Config("", Silicon, given));
        Assert.All(fits, fit => Assert.Equal((value, 0.0), (fit.Find(held).Value, fit.Find(held).Error)));
        Assert.Contains(fitted, fits[1].Joint.Shared);
        Near(Mean, fits[1].MeanLifetime, 0.002);
    }

    [Fact]
    public void A_fraction_by_name_holds_for_that_spectrum_alone()
    {
        PalsSpectrum tungsten = Sample("W", 9, "source.fraction = 0.2");
        PalsFit[] fits = SeriesTests.Fit([tungsten, .. Spectra()], Config("", Silicon, "source_fractions.W* = 0.2"));
        Assert.Equal((0.2, 0.0), (fits[0].Find("SourceFraction").Value, fits[0].Find("SourceFraction").Error));
        Assert.Contains("SourceTau2", fits[0].Joint.Shared);
        Near(0.12, fits[1].Find("SourceFraction").Value, 4 * fits[1].Find("SourceFraction").Error);
        Near(Mean, fits[0].MeanLifetime, 4 * fits[0].MeanLifetimeError);
    }

    /// <summary>The prior is one measurement, however many spectra there are of the reference.</summary>
    [Fact]
    public void The_error_of_a_references_lifetime_reaches_the_samples_and_counts_once()
    {
        PalsSpectrum[] spectra = [Run("Si2", 8), .. Spectra()];
        PalsFit[] exact = SeriesTests.Fit(spectra, Config("", Silicon));
        PalsFit[] vague = SeriesTests.Fit(spectra, Config("", "references.Si* = 0.218, 0.01"));
        PalsFit[] close = SeriesTests.Fit(spectra, Config("", "references.Si* = 0.218, 0.0002"));
        Assert.Equal(close[0].MeanLifetime, close[1].MeanLifetime);
        Assert.True(vague[2].MeanLifetimeError > 1.05 * exact[2].MeanLifetimeError);

        double fromCounts = Math.Pow(vague[0].MeanLifetimeError, -2) - Math.Pow(0.01, -2);
        double expected = Math.Pow(fromCounts + Math.Pow(0.0002, -2), -0.5);
        Near(expected, close[0].MeanLifetimeError, 0.03 * expected);
        Assert.Equal(exact[0].Joint.DegreesOfFreedom, close[0].Joint.DegreesOfFreedom);
    }

    [Theory]
    [InlineData("references.Si* = 0.208", "")]
    [InlineData("references.Si* = 0.228", "")]
    [InlineData(Silicon, "sample.tau = 0.16, 0.3|sample.intensity = 0.6, 0.4")]
    public void A_reference_that_its_lifetime_does_not_fit_is_named_in_every_fit(string stated, string truth)
    {
        PalsSpectrum reference = Run("Si", 0, truth.Length > 0 ? LayerTests.Split(truth) : []);
        PalsFit[] fits = SeriesTests.Fit([reference, .. Spectra()[1..]], Config("", stated));
        Assert.All(fits, fit =>
            Like("Si does not suit its lifetime*", fit.Warnings.Single(w => w.Code == "PoorReference").Message)
        );
    }

    [Fact]
    public void A_wrong_one_among_several_references_becomes_a_sample_and_keeps_the_source_correction()
    {
        PalsSpectrum[] spectra = [Run("SiC", 7, "sample.tau = 0.14"), Run("Si2", 8), .. Spectra()];
        PalsFit[] fits = SeriesTests.Fit(spectra, Config("", Silicon, AllLight));
        Like("SiC is a reference of 0.218 ns, but its counts give *fitted as a sample*", fits[0].Warnings[^1].Message);
        Near(0.14, fits[0].MeanLifetime, Math.Min(4 * fits[0].MeanLifetimeError, 0.002));
        Assert.All(fits[3..], fit => Near(Mean, fit.MeanLifetime, 4 * fit.MeanLifetimeError));
        Assert.All(fits[1..], fit => Assert.Empty(fit.Warnings));
    }

    [Fact]
    public void A_spectrum_with_another_resolution_keeps_the_source_correction()
    {
        PalsFit odd = SeriesTests.Fit([Sample("odd", 9, "resolution.fwhm = 0.33"), .. Spectra()], Config("", Silicon))[
            0
        ];
        Like("odd differs from the series*a width of its own.", odd.Warnings[^1].Message);
        Near(Mean, odd.MeanLifetime, Math.Min(4 * odd.MeanLifetimeError, 0.003));
    }

    [Fact]
    public void A_series_without_a_source_term_says_so_unless_it_has_none_on_purpose()
    {
        PalsSpectrum[] spectra = Spectra(NoSource)[1..];
        Assert.Contains(ExperimentFitter.NoSourceNote, SeriesTests.Fit(spectra)[0].Notes);
        Assert.DoesNotContain(
            ExperimentFitter.NoSourceNote,
            SeriesTests.Fit(spectra, Config("", "source.fraction = 0"))[0].Notes
        );
    }

    [Theory]
    [InlineData("references.Ge* = 0.23", "*'Ge*' matches none of the spectra*Si, metal1*")]
    [InlineData("references.Si = 218", "*lifetime of 218 ns*write 382 ps as 0.382*")]
    [InlineData("references.Si = 0.218, 2", "*error of 2 ns*")]
    [InlineData("references.Si = 0.218, 0.001, 3", "*takes one lifetime*")]
    [InlineData("references.data/Si = 0.218", "*without its folder*")]
    [InlineData("references.S? = 0.218|references.?i = 0.22", "*Si matches both*")]
    [InlineData("references.Si = 0.218|fit.series = no", "*need a series*")]
    [InlineData("references.Si = 0.218|source_fractions.Cu = 0.2", "*'Cu' matches none*")]
    [InlineData("source_fractions.* = 14", "*fraction of one, such as 0.14*")]
    [InlineData("fit.shared = Tua2", "*'Tua2' matches no parameter*Tau2*")]
    [InlineData("fit.shared = Tau3|sample.components = 2", "*'Tau3' matches no parameter*")]
    [InlineData("fit.shared = Background", "*its own Background*Invoke-PalsJointFit*")]
    [InlineData("fit.shared = Tau1|sample.tau = 0.1, 0.2|sample.tau.fit = no, yes", "*only fixed parameters*")]
    public void Bad_settings_are_refused(string settings, string message) =>
        Like(message, Refusal(() => SeriesTests.Fit(Spectra(), Config("", LayerTests.Split(settings)))));

    [Fact]
    public void A_series_whose_only_reference_is_no_lifetime_spectrum_is_refused()
    {
        PalsSpectrum prompt = Run("Si", 0, [.. NoSource, "sample.tau = 0.001", "sample.tau.fit = no"]);
        Like(
            "*none of the references can be used. Si does not belong*",
            Refusal(() => SeriesTests.Fit([prompt, .. Spectra()[1..]], Config("", Silicon)))
        );
    }

    [Fact]
    public void Patterns_keep_their_spelling_in_a_file()
    {
        PalsConfig config = Config(
            "",
            "references.Si #2 = 0.218, 0.001",
            "source_fractions.W* = 0.2",
            "fit.shared = Tau2"
        );
        Assert.Contains("\"Si #2\" = 0.218, 0.001", config.ToString(), StringComparison.Ordinal);
        Assert.Equal(config.ToString(), ConfigReader.Parse(config.ToString(), "again.ini").ToString());
        Assert.True(config.Series);
    }

    [Theory]
    [InlineData(0.12, true)]
    [InlineData(0.12, false)]
    [InlineData(0, false)]
    public void A_reference_curve_that_holds_a_source_term_warns(double fraction, bool sourceIsGiven)
    {
        string[] truth = fraction > 0 ? [] : NoSource;
        var curve = new Setting(CurveKeys.File, "Si", "-Resolution") { Spectrum = Run("Si", 0, truth) };
        Settings settings = Typed("sample.components = 2", "resolution.curve_tau = 0.218");
        settings.Set(curve);
        if (sourceIsGiven)
            settings = settings.With(
                Typed("source.fraction = 0.12", "source.tau = 0.382, 2", "source.intensity = 0.96, 0.04")
            );
        PalsFit fit = Fitter.Fit(Sample("metal", 1, truth), ConfigReader.Bind(settings));
        Assert.Equal(fraction > 0, Codes(fit).Contains("PoorReference"));
    }

    /// <summary>A reference, and three pieces of a metal.</summary>
    internal static PalsSpectrum[] Spectra(params string[] changes) =>
        [Run("Si", 0, changes), .. Enumerable.Range(1, 3).Select(b => Sample($"metal{b}", b, changes))];

    internal static PalsSpectrum Sample(string name, int seed, params string[] changes) =>
        Run(name, seed, ["sample.tau = 0.11, 0.25", "sample.intensity = 0.6, 0.4", .. changes]);

    internal static PalsSpectrum Run(string name, int seed, params string[] changes) =>
        new Simulator(Config(Laboratory, changes)).Draw(name, seed) with
        {
            Fwhm = null,
        };
}
