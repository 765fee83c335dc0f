using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Reporting.Charts;
using PalsPS.Spectra;
using static PalsPS.Tests.SmallSeries;

namespace PalsPS.Tests;

/// <summary>What is found in simulated spectra, and what a fit says of it.</summary>
public class FeatureTests
{
    private static readonly PalsSpectrum Long = Runs("simulation.channels = 2000")[0];

    [Theory]
    [InlineData("", "", "where enough background has followed the decay")]
    [InlineData("short", "", "where the converter's range ends")]
    [InlineData("dead", "", "where the converter's range ends")]
    [InlineData("pulse", "", "before the counts rise again near channel 3*, as at another pulse")]
    [InlineData("gate", "", "before the counts drop near channel 3*, as at a gate")]
    [InlineData("", "spectrum.period = 5", "after one period of the beam")]
    [InlineData(
        "",
        "window.mode = fraction|window.stop_fraction = 0.01",
        "where the counts have fallen to stop_fraction of the peak"
    )]
    public void A_fit_says_why_its_window_ends(string oddity, string settings, string reason)
    {
        double[] counts = oddity switch
        {
            "short" => Long.Values[..350],
            "dead" => [.. Long.Values[..350], .. new double[500]],
            "pulse" => WindowTests.Spiked(Long, 350, width: 25, height: 100).Values,
            "gate" => [.. Long.Values.Select((count, i) => i < 350 ? count : 1)],
            _ => Long.Values,
        };
        PalsFit fit = Fitter.Fit(Long with { Values = counts }, Settings($"{Plain}|{settings}"));
        Like($"The window ends {reason}.", fit.Notes[1]);
    }

    [Fact]
    public void A_given_end_needs_no_reason_and_a_series_gives_its_own()
    {
        Assert.DoesNotContain(Fitter.Fit(Long, Settings($"{Plain}|window.last = 900")).Notes, IsReason);
        PalsFit[] fits = Fitted(Plain, "simulation.channels = 2000", "simulation.channels = 2000", "");
        Like("*at the same time as those of the series' other spectra.", fits[0].Notes.Single(IsReason));
        Like("*where the converter's range ends.", fits[2].Notes.Single(IsReason));
    }

    /// <summary>A tenth of the events come 1.5 ns late, with a wide jitter of their own.</summary>
    [Theory]
    [InlineData(0, false)]
    [InlineData(0.3, true)]
    public void A_shoulder_is_named_in_the_spectrum_and_in_its_fit(double late, bool warns)
    {
        PalsSpectrum[] runs = Runs(
            "sample.tau = 1",
            "sample.tau = 0.1|resolution.fwhm = 0.6|resolution.time_zero = 1.5"
        );
        PalsSpectrum sum = runs[0] with
        {
            Values = [.. runs[0].Values.Zip(runs[1].Values, (a, b) => a + late / 3 * b)],
        };
        Assert.Equal(warns ? ["Shoulder"] : [], sum.Warnings.Select(warning => warning.Code));
        Assert.Equal(warns, SeverityTests.IsMarked(Fitter.Fit(sum, Settings(Plain))));
    }

    [Fact]
    public void A_long_lifetime_is_told_to_extend_the_window_only_if_it_can()
    {
        PalsSpectrum spectrum = Runs("sample.tau = 5")[0];
        string Advice(string settings) =>
            Fitter
                .Fit(spectrum, Settings($"{Plain}|{settings}"))
                .Warnings.Single(one => one.Code == "LongLifetime")
                .Message;

        Like("*Extend the window*", Advice("window.last = 300"));
        Like("*The usable channels end where the converter's range ends.*", Advice(""));
    }

    [Fact]
    public void A_zero_channel_at_a_spike_makes_that_the_peak()
    {
        PalsSpectrum spectrum = WindowTests.Spiked(Long, 1000, width: 2, height: 5000);
        Assert.Equal([new ChannelRange(1000, 1003)], spectrum.Features.Spikes.Select(spike => spike.Channels));
        PalsConfig config = Settings($"{Plain}|spectrum.zero_channel = 1001|window.first = 950|window.last = 1200");
        Assert.InRange(Fitter.Fit(spectrum, config).Spectrum.PeakChannel, 1001, 1002);
    }

    [Fact]
    public void A_window_that_starts_after_the_peak_keeps_its_pulse_beside_a_satellite()
    {
        PalsSpectrum spectrum = WindowTests.Spiked(Long, 500, width: 25, height: 100);
        PalsFit fit = Fitter.Fit(spectrum, Settings($"{Plain}|window.first = 75|window.last = 1000"));
        Assert.Equal(Long.PeakChannel, fit.Spectrum.PeakChannel);
    }

    /// <summary>Independent runs whose lengths differ a hundredfold also have more counts in every channel.</summary>
    [Theory]
    [InlineData(1e6, 0, true)]
    [InlineData(1e6, 1e5, true)]
    [InlineData(1e6, 2e6, true)]
    [InlineData(0, 1e8, false)]
    [InlineData(0, 1e6, false)]
    public void A_later_save_holds_the_earlier_ones_counts(double kept, double added, bool isSame)
    {
        static double[] Run(double counts, int seed)
        {
            string level = Numbers.Exact(counts / 5e4);
            string[] settings = [$"simulation.counts = {Numbers.Exact(counts)}", $"background.level = {level}"];
            return counts > 0
                ? Simulate(Config(Truth, [.. settings, "simulation.channels = 2000"]), seed).Values
                : new double[2000];
        }

        PalsSpectrum earlier = CountRules.Wrap("earlier", Run(1e6, seed: 1), 0.025);
        PalsSpectrum later = CountRules.Wrap(
            "later",
            [.. Run(kept, seed: 1).Zip(Run(added, seed: 2), (a, b) => a + b)],
            0.025
        );
        PalsWarning[] warnings = SameRun.Among([later, Long, earlier]);
        Assert.Equal([isSame, false, isSame], warnings.Select(warning => warning is not null));
    }

    [Fact]
    public void A_picture_can_show_what_was_found()
    {
        double[] counts = [.. new double[20], .. Long.Values[20..1500], .. new double[500]];
        PalsSpectrum spectrum = CountRules.Wrap("run", counts, channelWidth: null);
        spectrum = WindowTests.Spiked(
            WindowTests.Spiked(spectrum, 200, width: 1, height: 900),
            1000,
            width: 25,
            height: 100
        );
        Dictionary<string, double[]> marks = SpectrumCharts
            .Of(spectrum, showsFeatures: true)
            .Named.ToDictionary(series => series.Name, series => series.X);

        PalsFit fit = Fitter.Fit(spectrum, Config("", "spectrum.channel_width = 0.025"));
        Assert.Equal(["Peak", "Window", "Other pulse", "Spike", "Edge of dead channels"], marks.Keys);
        Assert.Equal([Long.PeakChannel, fit.FirstChannel, fit.LastChannel], [.. marks["Peak"], .. marks["Window"]]);
        Assert.Equal([201, 21, 1501], [.. marks["Spike"], .. marks["Edge of dead channels"]]);
        Assert.InRange(marks["Other pulse"].Single(), 1001, 1025);
        Assert.Empty(SpectrumCharts.Of(spectrum).Named);
    }

    private static bool IsReason(string note) => note.StartsWith("The window ends", StringComparison.Ordinal);
}
