using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Spectra;

namespace PalsPS.Tests;

public class WindowTests
{
    // The peak is near channel 205, and the decay has sunk into the background by channel 1000.
    private static readonly PalsSpectrum Clean = Simulate(Config(Polymer, "simulation.channels = 3000"));

    [Theory]
    [InlineData("dead channels", 2400)]
    [InlineData("a hump", 2400)]
    [InlineData("a second spectrum", 1790)]
    [InlineData("a satellite", 1790)]
    [InlineData("bookkeeping", 2998)]
    public void The_peak_and_the_window_pass_over_what_is_not_the_decay(string oddity, int latest)
    {
        double Echo(int i, double size) => i >= 1600 ? Math.Round(size * Math.Max(Clean.Values[i - 1600] - 80, 0)) : 0;
        PalsSpectrum spectrum = Clean with
        {
            Values =
            [
                .. Clean.Values.Select(
                    (y, i) =>
                        oddity switch
                        {
                            "dead channels" => i is < 100 or >= 2400 ? 0 : y,
                            "a hump" => i >= 2500 ? 0
                            : i >= 2400 ? y + 40
                            : y,
                            "a second spectrum" => y + Echo(i, 0.6),
                            "a satellite" => y + Echo(i, 3e-4),
                            _ => i is 0 or 1 or 2999 ? 9e6 : y,
                        }
                ),
            ],
        };
        ChannelRange window = WindowFinder.Auto(spectrum).Channels;
        Assert.InRange(spectrum.PeakChannel, 202, 208);
        Assert.InRange(window.First, 185, 196);
        Assert.InRange(window.Last, 1200, latest + 5);
    }

    [Theory]
    [InlineData(30, 6, 3e6)]
    [InlineData(1500, 4, 1e6)]
    [InlineData(700, 2, 2e3)]
    public void A_spike_is_neither_the_peak_nor_the_end_of_the_window(int channel, int width, double height)
    {
        PalsConfig config = Config(Polymer, "window.first =", "window.last =");
        PalsFit fit = Fitter.Fit(Spiked(Clean, channel, width, height), config);
        Assert.Equal(Clean.PeakChannel, fit.Spectrum.PeakChannel);
        Assert.InRange(fit.LastChannel, 1600, 3000);
        Assert.Equal(["Spike"], Codes(fit).Distinct());
        MatchesTruth(fit, 3);
        SameResult(fit, Fitter.Fit(fit.Spectrum, fit.Config));
    }

    [Fact]
    public void A_broad_echo_does_not_make_the_peak_a_spike()
    {
        double Echo(int i) => 20_000 * Math.Exp(-Math.Pow((i - 1500) / 60.0, 2) / 2);
        PalsSpectrum echoed = Clean with { Values = [.. Clean.Values.Select((y, i) => Math.Round(y + Echo(i)))] };
        Assert.Equal(Clean.PeakChannel, echoed.PeakChannel);
        Assert.Empty(echoed.Warnings);
    }

    /// <summary>The last 600 channels would hold 18 counts.</summary>
    [Fact]
    public void Dead_channels_are_found_under_a_sparse_background()
    {
        foreach (
            PalsSpectrum sparse in Repeats(
                Config(
                    TwoLifetimes,
                    "background.level = 0.03",
                    "simulation.counts = 5e4",
                    "simulation.channels = 4600"
                ),
                20
            )
        )
        {
            Assert.InRange(
                WindowFinder
                    .Auto(sparse with { Values = [.. sparse.Values[..4000], .. new double[600]] })
                    .Channels.Last,
                2000,
                4000
            );
        }
    }

    /// <summary>
    /// Time zero is at channel 200, and σ is 10.6 channels. The foot lies about 3σ before it, and the edge begins at
    /// 2σ.
    /// </summary>
    [Theory]
    [InlineData("", 0, 163, 173)]
    [InlineData("sample.components = 2", 0, 163, 173)]
    [InlineData("resolution.gaussians = 2", 0, 163, 173)]
    [InlineData("resolution.gaussians = 1", 0, 174, 184)]
    [InlineData("resolution.gaussians = 2", 173, 174, 174)]
    public void A_resolution_of_free_shape_gets_the_foot_of_the_peak_but_no_dead_channels(
        string setting,
        int dead,
        int earliest,
        int latest
    )
    {
        PalsSpectrum exact = Exact(Config(TwoLifetimes, "background.level = 100"));
        exact = exact with { Values = [.. new double[dead], .. exact.Values[dead..]] };
        Assert.InRange(
            FitWindow
                .Of(
                    exact,
                    Config(
                        "",
                        [
                            .. LayerTests.Split(setting),
                            .. setting.EndsWith('1') ? (string[])["sample.components = 2"] : [],
                        ]
                    )
                )
                .Whole.First,
            earliest,
            latest
        );
    }

    [Fact]
    public void A_fraction_window_ends_where_the_curve_passes_its_fractions()
    {
        PalsSpectrum exact = Exact(Config(Polymer));
        ChannelRange window = WindowFinder.Fraction(exact, 0.1, 0.001).Channels;
        Near(Array.FindIndex(exact.Values, y => y > 0.1 * exact.Values.Max()) + 1, window.First, 1);
        Near(Array.FindLastIndex(exact.Values, y => y > 0.001 * exact.Values.Max()) + 1, window.Last, 2);
    }

    [Fact]
    public void Noise_alone_is_no_lifetime_spectrum()
    {
        PalsSpectrum flat = Simulate(Config(Polymer, "simulation.counts = 1"));
        Assert.Equal("NotLifetime", flat.Warnings.Single().Code);
        Assert.Contains(
            "no peak",
            Assert.Throws<PalsException>(() => Fitter.Fit(flat, Config(""))).Message,
            StringComparison.Ordinal
        );
    }

    internal static PalsSpectrum Spiked(PalsSpectrum spectrum, int index, int width, double height) =>
        spectrum with
        {
            Values = [.. spectrum.Values.Select((y, i) => i >= index && i < index + width ? y + height : y)],
        };
}
