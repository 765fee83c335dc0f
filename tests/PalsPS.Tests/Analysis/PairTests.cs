using PalsPS.Analysis;
using PalsPS.Fitting;

namespace PalsPS.Tests;

/// <summary>Comparisons of fits of different counts.</summary>
public class PairTests
{
    private const string Crystal = "sample.tau = 0.16, 0.25|sample.intensity = 0.5, 0.5";
    private const string Polymer = "sample.tau = 0.125, 0.4, 2|sample.intensity = 0.1, 0.6, 0.3";

    [Theory]
    [InlineData(Crystal, "sample.components = 2|resolution.gaussians = 1")]
    [InlineData(Polymer, "sample.components = 3|resolution.gaussians = 1")]
    [InlineData(Polymer, "")]
    public void Identical_samples_seldom_differ(string sample, string settings)
    {
        // Each of 46 fits against each other one gives 1,035 pairs.
        PalsFit[] fits = [.. Enumerable.Range(1, 46).Select(seed => Fit(sample, settings, seed))];
        int differing = fits.Index()
            .Sum(one => fits[..one.Index].Count(other => Differences(one.Item, other).Count > 0));
        Assert.InRange(differing, 0, 31);
    }

    [Fact]
    public void A_move_along_the_valley_shows_in_the_mean_and_the_spectrometer_is_left_out()
    {
        const string Settings = "sample.components = 2|resolution.gaussians = 1";
        PalsFit moved = Fit(
            "sample.tau = 0.164, 0.254|sample.intensity = 0.48, 0.52|background.level = 60",
            Settings,
            seed: 2
        );
        PalsFit before = Fit(Crystal, Settings, seed: 1);
        PalsDifference found = Assert.Single(Differences(moved, before));
        Assert.Equal("MeanLifetime", found.Parameter);
        Near(0.2108 - 0.205, found.Difference.Value, 4 * found.Error);
        Near(double.Hypot(moved.MeanLifetimeError, before.MeanLifetimeError), found.Error, 1e-12);
    }

    [Fact]
    public void Values_that_move_together_at_one_mean_lifetime_are_found()
    {
        const string Settings = "sample.components = 2|resolution.gaussians = 1";
        PalsFit spread = Fit("sample.tau = 0.154, 0.256|sample.intensity = 0.5, 0.5", Settings, seed: 2);
        Assert.Equal("Together", Assert.Single(Differences(spread, Fit(Crystal, Settings, seed: 1))).Parameter);
    }

    private static List<PalsDifference> Differences(PalsFit fit, PalsFit other) =>
        FitComparer.Compare(fit, FitReference.Of(other), tolerance: 3);

    private static PalsFit Fit(string sample, string settings, int seed)
    {
        PalsConfig truth = Config(SmallSeries.Truth, $"simulation.counts = 5e6|{sample}".Split('|'));
        return Fitter.Fit(Simulate(truth, seed), SmallSeries.Settings(settings));
    }
}
