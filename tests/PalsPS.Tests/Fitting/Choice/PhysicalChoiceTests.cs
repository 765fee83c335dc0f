using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Fitting;
using PalsPS.Fitting.Storage;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>The choice knows positronium, and takes nothing that cannot be.</summary>
public class PhysicalChoiceTests
{
    private const string Polymer = """
        [spectrum]
        channel_width = 0.025
        [sample]
        tau = 0.125, 0.4, 2
        intensity = 0.1, 0.6, 0.3
        [resolution]
        fwhm = 0.25
        [background]
        level = 20
        [simulation]
        counts = 5e6
        """;

    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(0.5, 4)]
    [InlineData(0, 1)]
    [InlineData(0, 4)]
    public void Positronium_gets_a_width_if_it_has_one(double sigma, int spectra)
    {
        PalsConfig truth = Config(Polymer, $"sample.sigma = 0, 0, {Numbers.Exact(sigma)}");
        PalsFit fit = SeriesTests.Fit(Repeats(truth, spectra))[0];
        Assert.Equal((3, sigma > 0), (fit.Model.Components.Value, fit.Model.Uses(Quantity.Sigma)));
        Near(2, fit.Find("Tau3").Value, 3 * fit.Find("Tau3").TotalError);
        SameResult(fit, Fitter.Fit(fit.Spectrum, fit.Config), errors: 0.05);
    }

    /// <summary>With many counts one Gaussian is far off, and the choice first meets four sharp components.</summary>
    [Theory]
    [InlineData(0.16, 0.08)]
    [InlineData(0.25, 0.02)]
    public void Positronium_is_not_split_under_a_skewed_resolution(double fwhm, double shift)
    {
        PalsConfig truth = Config(
            Polymer,
            "sample.sigma = 0, 0, 0.5",
            $"resolution.fwhm = {Numbers.Exact(fwhm)}, {Numbers.Exact(1.4 * fwhm)}",
            "resolution.weight = 0.5, 0.5",
            $"resolution.shift = 0, {Numbers.Exact(shift)}"
        );
        PalsModel model = SeriesTests.Fit(Repeats(truth, 6))[0].Model;
        Assert.Equal((3, true), (model.Components.Value, model.Uses(Quantity.Sigma)));
    }

    [Fact]
    public void A_given_number_of_components_means_sharp_ones()
    {
        PalsSpectrum broad = Simulate(Config(Polymer, "sample.sigma = 0, 0, 0.5"));
        Assert.False(Fitter.Fit(broad, Config("", "sample.components = 3")).Model.Uses(Quantity.Sigma));
    }

    [ReferenceTheory]
    [InlineData("CA_sum.Spe", 2.107, 0.716, 0.195)]
    [InlineData("CF_sum.Spe", 2.192, 0.595, 0.216)]
    public void Measured_positronium_gives_the_references_log_normal_fit(
        string file,
        double tau,
        double sigma,
        double intensity
    )
    {
        PalsFit fit = Fitter.Fit(Measured.Read($"positronium/{file}")[0], Config(""));
        Assert.Equal(3, fit.Model.Components);
        Near(tau, fit.Find("Tau3").Value, 0.005);
        Near(sigma, fit.Find("Sigma3").Value, 0.008);
        Near(intensity, fit.Find("Intensity3").Value, 0.001);
    }

    [ReferenceTheory]
    [InlineData("lt/19_02_28_cH_Ar.Spe", 4)]
    [InlineData("lt/CPI_*", 3)]
    public void Sharp_components_stay_sharp(string pattern, int components)
    {
        foreach (PalsModel model in Measured.Read(pattern).Select(one => Fitter.Fit(one, Config("")).Model))
            Assert.Equal((components, false), (model.Components.Value, model.Uses(Quantity.Sigma)));
    }

    [ReferenceFact]
    public void A_shoulder_gets_no_negative_background()
    {
        PalsFit fit = Fitter.Fit(Measured.Read("awkward/shoulder.Spe", 0.0062)[0], Config(""));
        Assert.All(fit.Curve, point => Assert.InRange(point.Background, 0, double.MaxValue));
        Assert.True(SeverityTests.IsMarked(fit));
    }

    [ReferenceFact]
    public void No_lifetime_stands_in_for_a_calibrations_resolution_or_for_the_background()
    {
        PalsSpectrum nitride = Measured.Read("hydraharp/GaN*")[0];
        foreach (PalsSpectrum silicon in Measured.Series("silicon"))
        {
            PalsFit reference = Fitter.Fit(silicon, Config(""));
            PalsModel model = ModelReader.Read(Instrument.Of(reference).ToSettings(Instrument.Describes, "test"));
            PalsFit fit = Fitter.Fit(nitride, Config("") with { Model = model });
            Assert.All(fit.All(Quantity.Tau), tau => Assert.InRange(tau.Value, 0.025, 10));
            Assert.DoesNotContain(fit.Warnings, warning => warning.Message.Contains("-Calibration"));
        }
    }
}
