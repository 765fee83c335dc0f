using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>What the counts outside the window say of a long lifetime and of a beam's period.</summary>
public class BeyondWindowTests
{
    private static readonly double[] Intensities = [0.15, 0.55, 0.1, 0.2];

    private static readonly PalsConfig Porous = Config(
        "",
        "spectrum.channel_width = 0.025",
        "simulation.channels = 1024",
        "sample.tau = 0.125, 0.4, 2, 80",
        "sample.intensity = 0.15, 0.55, 0.1, 0.2",
        "resolution.fwhm = 0.25",
        "background.level = 100"
    );

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_lifetime_beyond_the_window_is_found_from_the_level_before_the_peak(int seed)
    {
        PalsFit fit = Fitter.Fit(Simulate(Porous, seed), Config(""));
        HoldsIntensities(fit);
        Near(100, fit.Find("Background").Value, 10);
        Assert.Contains(fit.Notes, note => note.Contains("channels before the peak"));
        SameResult(fit, Fitter.Fit(fit.Spectrum, fit.Config), errors: 0.05);
    }

    [Fact]
    public void A_series_finds_it_too() =>
        Assert.All(SeriesTests.Fit(Repeats(Porous, 3), Config("")), HoldsIntensities);

    [Fact]
    public void A_given_model_without_it_is_marked_and_the_advice_mends_it()
    {
        PalsSpectrum spectrum = Simulate(Porous);
        PalsFit fit = Fitter.Fit(spectrum, Config("", "sample.components = 3"));
        PalsWarning warning = Assert.Single(fit.Warnings, one => one.Code == WarningCodes.LongLifetime);
        Assert.True(warning.IsSerious);

        string range = warning.Message.Split("background.range = ")[1].Split(' ')[0];
        HoldsIntensities(Fitter.Fit(spectrum, Config("", "sample.components = 4", $"background.range = {range}")));
        HoldsIntensities(Fitter.Fit(spectrum, Config("", $"background.range = {range}")));
    }

    [Fact]
    public void A_background_that_steps_by_a_twentieth_is_no_lifetime()
    {
        PalsConfig metal = Config(TwoLifetimes, "sample.tau = 0.12, 0.25", "background.level = 1000");
        double[] counts = [.. Simulate(metal).Values.Select((y, i) => i < 150 ? Math.Round(0.95 * y) : y)];
        PalsFit fit = Fitter.Fit(new PalsSpectrum("step", "test", counts) { ChannelWidth = 0.01 }, Config(""));
        Assert.Equal(2, fit.Model.Components);
        Assert.DoesNotContain(WarningCodes.LongLifetime, Codes(fit));
    }

    [ReferenceTheory]
    [InlineData("38.46", 4, 40)]
    [InlineData("76.92", 4, 25)]
    [InlineData("12.5", 2, 6)]
    [InlineData("50", 2, 6)]
    public void A_pulsed_beam_shows_a_lifetime_near_its_period(string period, int components, double longest)
    {
        PalsFit fit = Pulsed(period, period);
        Assert.Equal(components, fit.Model.Components);
        PalsParameter tau = fit.All(Quantity.Tau).Last();
        Near(longest, tau.Value, 2 * tau.Error);
        Assert.DoesNotContain(WarningCodes.WrongPeriod, Codes(fit));
        Assert.DoesNotContain(fit.Warnings, warning => warning.Message.Contains("before the peak"));
    }

    [ReferenceTheory]
    [InlineData("50", "20")]
    [InlineData("38.46", "30")]
    [InlineData("38.46", "50")]
    [InlineData("38.46", "76.92")]
    public void A_wrong_period_is_marked(string period, string given) =>
        Assert.Contains(Pulsed(period, given).Warnings, one =>
            one is { Code: WarningCodes.WrongPeriod, IsSerious: true }
        );

    [Fact]
    public void A_period_that_skips_a_pulse_is_marked()
    {
        PalsConfig beam = Config(TwoLifetimes, "spectrum.period = 8", "window.last = 900");
        PalsFit fit = Fitter.Fit(Simulate(beam), Config(TwoLifetimes, "spectrum.period = 16", "window.last = 900"));
        Like("*another pulse 8* ns away*", fit.Warnings.Single(one => one.Code == WarningCodes.WrongPeriod).Message);
    }

    [ReferenceFact]
    public void A_background_range_under_the_earlier_pulses_is_fitted_with_their_tail()
    {
        PalsFit fit = Pulsed("12.5", "12.5", "background.range = 5-55");
        Near(6.1, fit.Find("Tau2").Value, 0.1);
        Assert.Equal(5, fit.FirstChannel);
        SameResult(fit, Fitter.Fit(fit.Spectrum, fit.Config), errors: 0.05);
    }

    private static PalsFit Pulsed(string period, string given, params string[] more) =>
        Fitter.Fit(Measured.Fault($"pulsed-{period}ns"), Config("", [$"spectrum.period = {given}", .. more]));

    private static void HoldsIntensities(PalsFit fit)
    {
        Assert.Equal(4, fit.Model.Components);
        foreach ((PalsParameter share, double truth) in fit.All(Quantity.Intensity).Zip(Intensities))
            Near(truth, share.Value, Math.Min(3 * share.TotalError, 0.06), share.Name);
    }
}
