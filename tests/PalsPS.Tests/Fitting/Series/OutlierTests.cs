using PalsPS.Fitting.Series;
using PalsPS.Models.Parameters;
using static PalsPS.Tests.SmallSeries;

namespace PalsPS.Tests;

/// <summary>What a spectrum that is fitted apart keeps of its series.</summary>
public class OutlierTests
{
    private const string FoundSource = $"{Plain}|references.run1 = 0.25|source.tau = 0.382";
    private const string Metal = $"{Source}|sample.tau = 0.15";

    [Theory]
    [InlineData(
        FoundSource,
        true,
        ", with the series' resolution and source term",
        "SourceFraction SampleFraction Fwhm1"
    )]
    [InlineData(FoundSource, false, ", with the series' source term", "SourceFraction SampleFraction")]
    [InlineData(
        $"{Plain}|references.run1 = 0.25",
        false,
        ", with the series' source term",
        "SourceFraction SampleFraction"
    )]
    [InlineData($"{Plain}|{Source}", false, ", with the series' source term", "")]
    [InlineData(Plain, true, ", with the series' resolution", "Fwhm1")]
    [InlineData(Plain, false, "", "")]
    public void It_is_calibrated_by_what_does_not_set_it_apart(string settings, bool shares, string help, string names)
    {
        string source = settings == Plain ? "" : Source;
        string sample = $"{source}|sample.tau = 0.15";
        PalsFit[] series = Fitted(settings, sample, source, sample);
        var outlier = new SeriesOutlier(Members(settings, Runs(sample))[0], "a cause", shares);
        PalsFit fit = outlier.Fit(series, maxComponents: 2, all: false, default).Single();

        Like(
            $"run0 does not belong to the series: a cause. It was fitted alone{help}, so *",
            fit.Warnings.Single().Message
        );
        Assert.Equal(names, string.Join(' ', fit.Model.Calibrated?.Names ?? []));
        Assert.Equal(series[0].SeriesId, fit.SeriesId);
        Near(0.15, fit.MeanLifetime, 1e-4);
        Assert.Equal(names.Length > 0, fit.CovarianceWith(series[2], "MeanLifetime") > 0);
    }

    [Fact]
    public void It_has_a_slope_if_the_series_has_one()
    {
        const string Sloping = "background.slope = 3";
        PalsFit[] fits = Fitted("", $"{Sloping}|{TwoComponents}", Sloping, Sloping, Sloping, Sloping);
        Like("*with the series' resolution, so*", fits[0].Warnings[^1].Message);
        Near(3, fits[0].Find("BackgroundSlope").Value, 0.01);
        Assert.False(Fitted("", TwoComponents, "", "", "", "")[0].Model.Uses(Quantity.BackgroundSlope));
    }

    [Fact]
    public void A_reference_that_is_set_apart_has_its_sample_chosen_anew()
    {
        string[] changes = [$"{Source}|{TwoComponents}", Source, Metal, Metal, Metal];
        PalsFit[] fits = Fitted($"{FoundSource}|references.run0 = 0.25", changes);
        Assert.Equal((2, "Outlier"), (fits[0].Model.Components, Codes(fits[0]).Single()));
        Near(0.38, fits[0].MeanLifetime, 1e-3);
        Assert.All(fits[1..], fit => Assert.Empty(fit.Warnings));
    }

    [Theory]
    [InlineData("sample.tau = 0.001|sample.tau.fit = no", "", "its peak is not that of a lifetime spectrum")]
    [InlineData("spectrum.zero_channel = 310", "window.first = 50|window.last = 300", "its peak lies after the window")]
    [InlineData("", "", "")]
    public void One_without_a_decay_in_its_window_never_joins(string truth, string settings, string cause) =>
        Assert.Equal(cause, SeriesOutlier.WithoutDecay(Members(settings, Runs(truth))[0])?.Cause ?? "");

    [Fact]
    public void One_with_a_stray_bunch_is_fitted_alone()
    {
        PalsSpectrum[] runs = Runs("", "", "simulation.counts = 2e6");
        runs[1] = WindowTests.Spiked(runs[1], 180, width: 25, height: 300);
        PalsFit[] fits = SeriesTests.Fit(runs, Settings(Plain));
        Like("run1 does not belong to the series: its decay is interrupted*", fits[1].Warnings[^1].Message);
        Assert.Equal([2, null, 2], fits.Select(fit => fit.Joint?.Spectra));
    }

    [Fact]
    public void One_whose_channels_are_too_wide_for_the_common_window_is_fitted_alone()
    {
        const string Short = "simulation.channels = 110";
        PalsFit[] fits = Fitted(Plain, Short, "spectrum.channel_width = 0.4|sample.tau = 2|resolution.fwhm = 1", Short);
        Like("run1 does not belong to the series: its window holds too little*", fits[1].Warnings[^1].Message);
        Assert.Equal([2, null, 2], fits.Select(fit => fit.Joint?.Spectra));
        Near(2, fits[1].MeanLifetime, 1e-3);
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
        Assert.Equal(says, Fitted($"{Plain}|{settings}", "", "")[1].Notes.Contains(SeriesFitter.NoSourceNote));

    [Fact]
    public void A_spectrum_that_cannot_be_fitted_has_its_own_error_unless_it_is_the_only_reference()
    {
        PalsSpectrum[] runs = Runs("", "", "");
        runs[0] = runs[0] with { Values = new double[400] };
        Outcome[] Fit(string settings) =>
            new SeriesFitter(2, all: false, Work).Fit([.. runs.Select(run => (run, Settings(settings)))]);

        Outcome[] outcomes = Fit(Plain);
        Assert.Equal(("CannotFit", 2), (outcomes[0].Fault.Code, outcomes[1].Fits[0].Joint.Spectra));
        Like("*none of the references can be used. run0: no peak*", Refusal(() => Fit("references.run0 = 0.25")));
        Assert.Equal("InternalError", Outcome.Of("run0", () => throw new InvalidOperationException()).Fault.Code);
    }

    [Fact]
    public void A_spectrum_that_fails_is_named_to_the_series_and_costs_no_other()
    {
        PalsSpectrum[] runs = Runs("", "", "simulation.channels = 68");
        Outcome[] outcomes = new SeriesFitter(2, all: false, Work).Fit([.. runs.Select(run => (run, Settings(Plain)))]);
        Assert.All(outcomes[..2], outcome => Near(0.25, outcome.Fits[0].MeanLifetime, 1e-4));
        Assert.Equal(
            7,
            Assert.Throws<MemberFailedException>(() => Failing(Members(Plain, runs)[0] with { Place = 7 })).Place
        );
        static int Failing(SeriesMember member) => member.Attempt<int>(() => throw PalsException.CannotFit("a", "b"));
    }

    [Fact]
    public void It_has_its_model_chosen_only_if_the_series_had()
    {
        const string Wide = "resolution.fwhm = 0.3";
        Assert.Null(Fitted(Plain, Wide, "", "")[0].Selection);
        Assert.NotNull(Fitted("sample.components = 1", Wide, "", "")[0].Selection);
    }

    [Fact]
    public void Its_choice_keeps_to_the_most_components_and_lists_all_candidates_if_asked()
    {
        var outlier = new SeriesOutlier(Members("", Runs(TwoComponents))[0], "a cause");
        PalsFit[] ranking = outlier.Fit(series: [], maxComponents: 1, all: true, default);
        Assert.True(ranking.Length > 1);
        Assert.All(ranking, fit => Assert.Equal(1, fit.Model.Components));
    }

    [Fact]
    public void The_series_source_term_replaces_its_own_start_values()
    {
        const string Salt = "source.tau = 0.382, 2|source.intensity = 0.9, 0.1";
        const string Started = $"{Plain}|{Salt}|source.fraction = 0.3|source.fraction.fit = yes";
        const string Sample = $"{Metal}|{Salt}";
        PalsFit[] series = Fitted(Started, Sample, Sample, Sample);
        foreach (bool sharesResolution in new[] { true, false })
        {
            var outlier = new SeriesOutlier(Members(Started, Runs(Sample))[0], "a cause", sharesResolution);
            PalsFit fit = outlier.Fit(series, maxComponents: 2, all: false, default).Single();
            Assert.Contains("SourceFraction", fit.Model.Calibrated.Names);
            Assert.InRange(fit.Find("SourceFraction").Error, 0, series[0].Find("SourceFraction").Error);
        }
    }

    [Fact]
    public void It_keeps_a_fraction_that_was_given_for_it_where_the_series_holds_another()
    {
        const string Given = $"{Plain}|source.tau = 0.382|source_fractions.run0 = 0.2|source.fraction = 0.1";
        string thicker = $"{Metal}|source.fraction = 0.2|resolution.fwhm = 0.3";
        PalsFit fit = Fitted(Given, thicker, Metal, Metal, Metal)[0];
        Assert.Equal(("Outlier", 0.2), (Codes(fit).Single(), fit.Find("SourceFraction").Value));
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
        Assert.Contains("Outlier", Codes(fit));
        Near(odd == TwoComponents ? 0.38 : 0.15, fit.MeanLifetime, 1e-3);
        Near(0.1, fit.Find("SourceFraction").Value, 1e-3);
    }
}
