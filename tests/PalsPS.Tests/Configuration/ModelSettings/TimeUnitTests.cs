using PalsPS.Analysis.Distributions;
using PalsPS.Analysis.Pores;
using PalsPS.Common;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Fitting.Storage;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

/// <summary>
/// Picoseconds typed for nanoseconds are refused where they cannot be, and reported where they could.
/// </summary>
public class TimeUnitTests
{
    private const string Source = "source.fraction = 0.1|source.tau = ";
    private const string Trapping = "sample.model = trapping|";

    [Theory]
    [InlineData(Source + "382", "SourceTau1 is 382 ns, which no spectrum has")]
    [InlineData("sample.tau = 300, 2000", "Tau1 starts at 300, outside its bounds")]
    [InlineData("sample.tau = 0.1, 218|sample.tau.fit = no", "Tau2 is 218 ns")]
    [InlineData("sample.components = 2|priors.Tau2 = 2000, 0.05", "Tau2 is 2000 ns")]
    [InlineData(
        "sample.components = 2|sample.tau.min = 0.1, 1000|sample.tau.max = 1, 3000",
        "Tau2 must be at least 1000 ns"
    )]
    [InlineData("sample.tau = 2|sample.sigma = 300", "Sigma1 is 300 ns")]
    [InlineData("resolution.fwhm = 250|resolution.fwhm.fit = no", "Fwhm1 is 250 ns")]
    [InlineData("resolution.fwhm = 250", "Fwhm1 starts at 250")]
    [InlineData("resolution.shift = -10", "Shift1 starts at -10")]
    [InlineData(Trapping + "sample.defect_tau = 280|sample.defect_tau.fit = no", "DefectTau1 is 280 ns")]
    public void An_impossible_time_is_refused(string settings, string cause) =>
        Like($"-Set: {cause}*Times are in ns*", Refusal(() => Layers(settings)));

    [Theory]
    [InlineData(Source + "125", "SourceTau1 is 125 ns, where more than 10 ns is unheard of")]
    [InlineData(Trapping + "sample.bulk_tau = 110", "BulkTau is 110 ns, where more than 1 ns")]
    [InlineData(
        Trapping + "sample.defect_tau = 200|sample.defect_tau.fit = no",
        "DefectTau1 is 200 ns, where more than 10 ns"
    )]
    [InlineData(Trapping + "sample.bulk_tau.min = 90", "BulkTau must be at least 90 ns")]
    [InlineData("sample.tau = 0.4, 170", "Tau2 is 170 ns, where more than 150 ns")]
    [InlineData("sample.tau = 0.4, 900|sample.tau.max = inf", "Tau2 is 900 ns, where more than 150 ns")]
    [InlineData("sample.tau = 110, 140", "Tau1 is 110 ns, and the sample has no short lifetime")]
    [InlineData("sample.tau = 0.4, 2|sample.tau.max = 500", "Tau1 may be up to 500 ns, which bounds nothing")]
    [InlineData("sample.tau = 0.4, 2|sample.sigma = 0, 30", "Sigma2 is 30 ns, far more than its lifetime")]
    [InlineData("sample.tau = 0.125, 2|priors.Tau1 = 0.125, 5", "The prior of Tau1 has an error of 5 ns")]
    [InlineData(
        "resolution.shift = -10|resolution.shift.fit = no",
        "Shift1 is -10 ns, which is far from the zero channel"
    )]
    [InlineData("resolution.time_zero = 15", "TimeZero is 15 ns")]
    [InlineData("resolution.fwhm = 0.00025|resolution.fwhm.fit = no", "Fwhm1 is 0.00025 ns, far less than")]
    public void An_implausible_time_is_reported(string settings, string cause) =>
        Like($"{cause}*Times are in ns*", Layers(settings).Remarks(simulating: false).First());

    [Theory]
    [InlineData("sample.tau = 0.125, 0.4, 142|sample.sigma = 0, 0.8, 30")]
    [InlineData("sample.tau = auto, 110")]
    [InlineData("sample.tau = 50")]
    [InlineData("sample.tau = 0.005|sample.tau.min = 0.001")]
    [InlineData("sample.tau = 0.01, 2|sample.tau.max = inf|priors.Tau2 = 2, 2|priors.Tau1 = 0.1, 1")]
    [InlineData("sample.tau = 0.4|sample.tau.fit = no|sample.tau.max = 500")]
    [InlineData(Source + "10|background.level = 900")]
    [InlineData(Trapping + "sample.tau = 110|sample.kappa = 900|sample.bulk_tau.min = 1")]
    [InlineData("resolution.shift = 25|resolution.shift.min = 20|resolution.shift.max = 30")]
    [InlineData("resolution.shift = 2|resolution.time_zero = -2")]
    public void A_time_that_can_be_meant_passes(string settings) =>
        Assert.Empty(Layers(settings).Remarks(simulating: false));

    [Theory]
    [InlineData(
        "Tau3 is held at 125 ns, longer than the window's*",
        "sample.tau = 0.3, 2, 125",
        "sample.intensity =",
        "sample.tau.fit = yes, yes, no"
    )]
    [InlineData("Tau3 is held at 125 ns*", "sample.tau = 0.3, 2, 9", "sample.intensity =", "ties.Tau3 = 125")]
    [InlineData("SourceTau1 is 15 ns*", "source.tau = 15", "source.fraction = 0.01")]
    [InlineData("SourceTau1 is 15 ns*", "source.tau = 15", "source.fraction = 0.01", "priors.SourceTau1 = 15, 1e-4")]
    [InlineData("", "sample.tau.max = 500")]
    [InlineData("", "sample.tau = 0.3, 2, 18", "sample.intensity =", "sample.tau.fit = yes, yes, no")]
    public void A_fit_carries_the_doubt_about_a_time_that_it_could_not_correct(string message, params string[] changes)
    {
        PalsFit fit = Fitter.Fit(Simulate(Config(TwoLifetimes)), Config(TwoLifetimes, changes));
        Like(
            message,
            string.Concat(
                fit.Warnings.Where(warning => warning.Code == WarningCodes.ImplausibleTime)
                    .Select(warning => warning.Message)
            )
        );
    }

    [Fact]
    public void A_stored_fit_with_an_impossible_time_still_opens()
    {
        PalsFit fit = Fitter.Fit(
            Simulate(Config(TwoLifetimes)),
            Config(TwoLifetimes, "source.tau = 382", "source.fraction = 0.1")
        );
        Assert.Equal(382, FitFile.Parse(FitFile.Write(fit), "fit.json").Fit.Find("SourceTau1").Value);
    }

    [Theory]
    [InlineData(10, true)]
    [InlineData(1e-5, false)]
    public void A_channel_width_in_another_unit_shows_in_the_peak(double width, bool refused)
    {
        PalsSpectrum spectrum = CountRules.Wrap("run", Simulate(Config(TwoLifetimes)).Values, width);
        Like("With channels of * ns*The channel width is in ns*", spectrum.Warnings.Single().Message);
        if (refused)
            Like("run: with channels of 10 ns*", Refusal(() => Fitter.Fit(spectrum, Config(""))));
    }

    [Fact]
    public void The_times_of_an_analysis_are_checked_too()
    {
        var pores = new PoreSizes("Sphere", 300);
        Like("-Tau: *2000 ns is outside*Times are in ns*", Refusal(() => pores.FromLifetime(2000, 0)));
        Like("*error of 50 ns*Times are in ns*", pores.FromLifetime(2, 50).Warnings.Single().Message);
        Assert.Empty(pores.FromLifetime(2, 2).Warnings);
        Like(
            "*-MinTau is 50 ns*Times are in ns*",
            Refusal(() => _ = new Inversion(FitOwn(Config(TwoLifetimes)), 50, 900))
        );
    }

    [ReferenceFact]
    public void No_measured_spectrum_with_a_time_scale_is_doubted()
    {
        string[] folders = ["lt", "beam", "hydraharp", "series/silicon", "series/zirconia"];
        IEnumerable<string> paths = folders.SelectMany(folder => Directory.GetFiles(Reference.At($"spectra/{folder}")));
        PalsSpectrum[] spectra =
        [
            .. paths
                .Where(path => new FileInfo(path).Length > 5000)
                .Select(path => SpectrumReader.Read(path, new ReadOptions(Curve: 1))[0]),
        ];
        Assert.InRange(spectra.Count(spectrum => spectrum.ChannelWidth is not null), 20, 100);
        Assert.DoesNotContain(spectra.SelectMany(spectrum => spectrum.Warnings), warning =>
            warning.Code == WarningCodes.ImplausibleTime
        );
    }

    private static ConfigLayers Layers(string settings) =>
        new(Typed(LayerTests.Split(settings)), null, null, new Settings(), new Settings());
}
