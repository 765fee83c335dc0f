using PalsPS.Fitting;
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
        ChannelRange window = WindowFinder.Auto(spectrum);
        Assert.InRange(spectrum.PeakChannel, 202, 208);
        Assert.InRange(window.First, 185, 196);
        Assert.InRange(window.Last, 1200, latest + 5);
    }

    [Fact]
    public void A_fraction_window_ends_where_the_curve_passes_its_fractions()
    {
        PalsSpectrum exact = Exact(Config(Polymer));
        ChannelRange window = WindowFinder.Fraction(exact, 0.1, 0.001);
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
}
