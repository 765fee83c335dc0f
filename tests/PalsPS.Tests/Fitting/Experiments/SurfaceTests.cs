using PalsPS.Fitting;
using PalsPS.Models.Parameters;
using static PalsPS.Tests.SmallSeries;

namespace PalsPS.Tests;

/// <summary>Crystals in a window of 8 ns, of which some form a little positronium at their surfaces.</summary>
public class SurfaceTests
{
    private const string Strong = "simulation.counts = 5e6|background.level = 100|spectrum.zero_channel = 30";

    /// <summary>A slope that only some spectra have is no flaw of the spectrometer.</summary>
    [Fact]
    public void Positronium_is_not_taken_for_slopes()
    {
        double[] shares = [0, 0, 0, 0.002, 0.003, 0.004];
        PalsFit[] fits = Fitted("", Array.ConvertAll(shares, share => WithSurface(share, tau: 2.5)));
        Assert.DoesNotContain(fits, fit => fit.Model.Uses(Quantity.BackgroundSlope));
        Assert.All(shares.Zip(fits), pair => Near(0.25 + pair.First * 2.25, pair.Second.MeanLifetime, 2e-4));
    }

    [Fact]
    public void Slopes_in_proportion_to_the_levels_are_found()
    {
        int[] levels = [100, 200, 400, 800];
        string Tilted(int level) => $"{Strong}|background.level = {level}|background.slope = {-level / 25}";
        PalsFit[] fits = Fitted("", Array.ConvertAll(levels, Tilted));
        Assert.All(levels.Zip(fits), pair => Near(-pair.First / 25.0, pair.Second.Find("BackgroundSlope").Value, 0.1));
        Assert.All(fits, fit => Near(0.25, fit.MeanLifetime, 1e-4));
    }

    [Fact]
    public void A_component_that_a_few_pay_for_is_not_the_whole_groups()
    {
        double[] shares = [0, 0, 0, 0, 0, 0.03, 0.04];
        PalsFit[] fits = Fitted("", Array.ConvertAll(shares, share => WithSurface(share, tau: 1.5)));
        Assert.Equal([1, 1, 1, 1, 1, 2, 2], fits.Select(fit => fit.Model.Components));
    }

    [Fact]
    public void A_component_that_is_too_faint_to_keep_stays_in_the_total_errors()
    {
        double[] shares = [0.0003, 0.0003, 0.0004, 0.0004, 0.0004, 0.03, 0.04];
        PalsFit[] fits = Fitted("", Array.ConvertAll(shares, share => WithSurface(share, tau: 1.5)));
        Assert.Equal(1, fits[0].Model.Components);
        foreach ((double share, PalsFit fit) in shares.Zip(fits))
            Near(0.25 + share * 1.25, fit.MeanLifetime, 1.5 * fit.MeanLifetimeTotalError);
    }

    /// <summary>At 1000 ns, the spare component would be part of the background, and add ns to the mean.</summary>
    [Fact]
    public void A_spare_component_leaves_the_mean_lifetime_determined()
    {
        PalsSpectrum spectrum = Runs(WithSurface(share: 0.001, tau: 0.6))[0];
        PalsFit fit = Fitter.Fit(spectrum, Settings("sample.components = 2|resolution.gaussians = 1"));
        Assert.InRange(fit.MeanLifetimeTotalError, fit.MeanLifetimeError, 0.02);
    }

    private static string WithSurface(double share, double tau) =>
        FormattableString.Invariant($"{Strong}|sample.tau = 0.25, {tau}|sample.intensity = {1 - share}, {share}");
}
