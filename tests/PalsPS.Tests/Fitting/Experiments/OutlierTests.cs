using PalsPS.Fitting;
using PalsPS.Fitting.Experiments;
using PalsPS.Models.Parameters;
using static PalsPS.Tests.SmallSeries;

namespace PalsPS.Tests;

/// <summary>What an odd spectrum keeps of its series, and the few that cannot stay in it.</summary>
public class OutlierTests
{
    private const string FoundSource = $"{Plain}|references.run1 = 0.25|source.tau = 0.382";
    private const string Metal = $"{Source}|sample.tau = 0.15";

    [Fact]
    public void It_has_a_slope_if_the_series_has_one()
    {
        const string Sloping = "background.slope = 3";
        PalsFit[] fits = Fitted("", $"{Sloping}|{TwoComponents}", Sloping, Sloping, Sloping, Sloping);
        Near(3, fits[0].Find("BackgroundSlope").Value, 0.01);
        Assert.False(Fitted("", TwoComponents, "", "", "", "")[0].Model.Uses(Quantity.BackgroundSlope));
    }

    [Fact]
    public void A_reference_with_a_second_lifetime_is_fitted_as_a_sample()
    {
        string[] changes = [$"{Source}|{TwoComponents}", Source, Metal, Metal, Metal];
        PalsFit[] fits = Fitted($"{FoundSource}|references.run0 = 0.25|materials.* = Si", changes);
        Assert.Equal(2, fits[0].Model.Components);
        Assert.Equal(["PoorReference"], Codes(fits[0]));
        Near(0.38, fits[0].MeanLifetime, 1e-3);
        Assert.All(fits[1..], fit => Assert.Empty(fit.Warnings));
    }

    [Theory]
    [InlineData("sample.tau = 0.001|sample.tau.fit = no", "", "its peak is not that of a lifetime spectrum")]
    [InlineData("spectrum.zero_channel = 310", "window.first = 50|window.last = 300", "its peak lies after the window")]
    public void One_without_a_decay_in_its_window_never_joins(string truth, string settings, string cause)
    {
        PalsFit[] fits = Fitted($"{Plain}|{settings}", truth, "", "");
        Like($"run0 does not belong to the series: {cause}. It was fitted alone*", fits[0].Warnings[^1].Message);
        Assert.Equal((true, fits[1].SeriesId), (SeverityTests.IsMarked(fits[0]), fits[0].SeriesId));
        Assert.Equal([null, 2, 2], fits.Select(fit => fit.Joint?.Spectra));
    }

    [Fact]
    public void A_stray_bunch_costs_its_channels_and_not_the_spectrum()
    {
        PalsSpectrum[] runs = Runs("", "", "simulation.counts = 2e6");
        runs[1] = WindowTests.Spiked(runs[1], 180, width: 25, height: 300);
        PalsFit[] fits = SeriesTests.Fit(runs, Settings(Plain));
        Like("The decay of run1 is interrupted*left out of the fit.", fits[1].Warnings.Single().Message);
        Assert.All(fits, fit => Assert.Equal((3, false), (fit.Joint.Spectra, SeverityTests.IsMarked(fit))));
        Near(0.25, fits[1].MeanLifetime, 1e-4);
    }

    [Fact]
    public void An_echo_in_the_only_reference_costs_only_its_channels()
    {
        PalsSpectrum[] runs = Runs(Source, Metal, Metal);
        runs[0] = WindowTests.Spiked(runs[0], 180, width: 25, height: 300);
        PalsFit[] fits = SeriesTests.Fit(
            runs,
            Settings($"{Plain}|references.run0 = 0.25|source.tau = 0.382|materials.* = Si")
        );
        Assert.Equal(["Interrupted"], fits.SelectMany(Codes));
        Near(0.1, fits[1].Find("SourceFraction").Value, 1e-3);
        Near(0.15, fits[1].MeanLifetime, 1e-4);
    }

    [Fact]
    public void One_whose_channels_are_too_wide_for_the_common_window_keeps_its_own()
    {
        const string Short = "simulation.channels = 110";
        PalsFit[] fits = Fitted(Plain, Short, "spectrum.channel_width = 0.4|sample.tau = 2|resolution.fwhm = 1", Short);
        Assert.All(fits.Zip([0.25, 2, 0.25]), pair => Near(pair.Second, pair.First.MeanLifetime, 1e-3));
    }

    [Fact]
    public void A_spectrum_without_any_other_is_fitted_alone_and_a_reference_as_a_series()
    {
        PalsFit alone = Fitted(Plain, "")[0];
        Assert.Equal((null, null, 0), (alone.Joint, alone.SeriesId, alone.Warnings.Count));
        PalsFit reference = Fitted($"{Plain}|references.run0 = 0.25", Source)[0];
        Assert.Empty(reference.Warnings);
        Near(0.1, reference.Find("SourceFraction").Value, 1e-3);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("source.fraction = 0", false)]
    [InlineData("spectrum.period = 20", false)]
    [InlineData("references.run0 = 0.25", false)]
    [InlineData(Source, false)]
    public void A_series_says_when_nothing_corrects_it_for_the_source(string settings, bool says) =>
        Assert.Equal(says, Fitted($"{Plain}|{settings}", "", "")[1].Notes.Contains(ExperimentFitter.NoSourceNote));

    [Fact]
    public void A_spectrum_that_cannot_be_fitted_has_its_own_error_unless_it_is_the_only_reference()
    {
        PalsSpectrum[] runs = Runs("", "", "");
        runs[0] = runs[0] with { Values = new double[400] };
        Outcome[] Fit(string settings) =>
            new ExperimentFitter(Work, 2).Fit([.. runs.Select(run => (run, Settings(settings)))]);

        Outcome[] outcomes = Fit(Plain);
        Assert.Equal(("CannotFit", 2), (outcomes[0].Fault.Code, outcomes[1].Fits[0].Joint.Spectra));
        Like("*none of the references can be used. run0: no peak*", Refusal(() => Fit("references.run0 = 0.25")));
        Assert.Equal("InternalError", Outcome.Of("run0", () => throw new InvalidOperationException()).Fault.Code);
    }

    [Fact]
    public void A_spectrum_that_ends_at_its_peak_costs_no_other()
    {
        PalsSpectrum[] runs = Runs("", "", "simulation.channels = 68");
        Outcome[] outcomes = new ExperimentFitter(Work, 2).Fit([.. runs.Select(run => (run, Settings(Plain)))]);
        Assert.All(outcomes[..2], outcome => Near(0.25, outcome.Fits[0].MeanLifetime, 1e-4));
    }

    [Fact]
    public void It_keeps_a_fraction_that_was_given_for_it_where_the_series_holds_another()
    {
        const string Given = $"{Plain}|source.tau = 0.382|source_fractions.run0 = 0.2|source.fraction = 0.1";
        string thicker = $"{Metal}|source.fraction = 0.2|resolution.fwhm = 0.3";
        PalsFit fit = Fitted(Given, thicker, Metal, Metal, Metal)[0];
        Assert.Equal(("InstrumentDrift", 0.2), (Codes(fit).Single(), fit.Find("SourceFraction").Value));
        Near(0.15, fit.MeanLifetime, 1e-4);
    }

    [Theory]
    [InlineData("resolution.fwhm = 0.3", "source.fraction = 0.1|source.tau = 0.382|source.fraction.fit = yes")]
    [InlineData(TwoComponents, "source.fraction = 0.1|references.run1 = 0.25")]
    [InlineData("resolution.fwhm = 0.3", "source.fraction = 0.1|references.run1 = 0.25")]
    [InlineData(TwoComponents, "source_fractions.* = 0.1|references.run1 = 0.25")]
    public void It_keeps_the_source_term_however_that_was_given(string odd, string settings)
    {
        PalsFit fit = Fitted($"resolution.gaussians = 1|{settings}", $"{Metal}|{odd}", Source, Metal, Metal, Metal)[0];
        Assert.Equal((5, false), (fit.Joint.Spectra, SeverityTests.IsMarked(fit)));
        Near(odd == TwoComponents ? 0.38 : 0.15, fit.MeanLifetime, 1e-3);
        Near(0.1, fit.Find("SourceFraction").Value, 1e-3);
    }
}
