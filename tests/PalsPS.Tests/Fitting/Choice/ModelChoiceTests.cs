using PalsPS.Configuration;
using PalsPS.Fitting;
using PalsPS.Fitting.Choice.Conclusions;
using PalsPS.Fitting.Data;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Tests;

/// <summary>The choice of Gaussians, tails and slope, on simulations.</summary>
public class ModelChoiceTests
{
    [Theory]
    [InlineData("", "2 components, 1 Gaussian")]
    [InlineData("resolution.left_tail = 0.07|resolution.right_tail = 0.07", "2 components, 1 Gaussian with tied tails")]
    [InlineData(
        "resolution.fwhm = 0.2, 0.4|resolution.weight = 0.7, 0.3|resolution.shift = 0, 0.06",
        "2 components, 2 Gaussians"
    )]
    [InlineData("background.level = 50|background.slope = 1", "2 components, 1 Gaussian, a sloping background")]
    public void The_true_form_is_chosen_with_and_without_the_number_of_components(string truth, string expected)
    {
        PalsSpectrum spectrum = Simulate(Config(TwoLifetimes, ["simulation.counts = 2e7", .. LayerTests.Split(truth)]));
        foreach (PalsConfig config in new[] { Config(""), Config("", "sample.components = 2") })
        {
            PalsFit fit = Fitter.Fit(spectrum, config);
            Assert.Equal(expected, fit.Model.ToString());
            Near(0.81, fit.MeanLifetime, 3 * fit.MeanLifetimeError);
            SameResult(fit, Fitter.Fit(spectrum, ConfigReader.Parse(fit.Config.ToString(), "pals_used.ini")), 0.03);
        }
    }

    [Theory]
    [InlineData("resolution.fwhm = 0.25")]
    [InlineData("resolution.gaussians = 1")]
    [InlineData("fit.method = trf")]
    public void A_stated_resolution_or_a_local_method_leaves_nothing_to_choose(string setting)
    {
        PalsSpectrum spectrum = Simulate(Config(TwoLifetimes, "resolution.left_tail = 0.1"));
        PalsFit fit = Fitter.Fit(spectrum, Config("", "sample.components = 2", setting));
        Assert.Equal(("2 components, 1 Gaussian", null), (fit.Model.ToString(), fit.Selection));
    }

    /// <summary>
    /// The converter's channels widen by 4% after the middle, which a slope would carry back to before the peak.
    /// </summary>
    [Fact]
    public void A_slope_that_the_level_before_the_peak_contradicts_is_no_candidate()
    {
        PalsSpectrum flat = Exact(
            Config(TwoLifetimes, "spectrum.zero_channel = 700", "simulation.channels = 5000", "background.level = 200")
        );
        PalsSpectrum uneven = flat with { Values = [.. flat.Values.Select((y, i) => i > 3200 ? 1.025 * y : y)] };
        PalsConfig config = Config("", "sample.components = 2", "window.last = 4900");
        Assert.DoesNotContain(Fitter.Rank(new FitData(uneven, config), 5, all: true, default), fit =>
            fit.Model.Uses(Quantity.BackgroundSlope)
        );

        PalsSpectrum cropped = uneven with { Values = uneven.Values[600..] };
        Assert.True(Fitter.Fit(cropped, config with { LastChannel = 4300 }).Model.Uses(Quantity.BackgroundSlope));
    }

    [Fact]
    public void The_ranking_starts_with_the_choice_and_bounds_of_the_user_hold_for_every_candidate()
    {
        PalsSpectrum spectrum = Simulate(Config(TwoLifetimes, "resolution.left_tail = 0.1"));
        PalsConfig config = Config("", "resolution.fwhm.max = 0.3");
        PalsFit[] ranking = Fitter.Rank(new FitData(spectrum, config), 3, all: true, default);
        Assert.Equal(
            Fitter.Rank(new FitData(spectrum, config), 3, all: false, default).Single().Statistic,
            ranking[0].Statistic
        );
        Assert.Equal(Enumerable.Range(1, ranking.Length), ranking.Select(fit => fit.Selection.Rank));
        Assert.All(ranking.SelectMany(fit => fit.All(Quantity.Fwhm)), fwhm => Assert.Equal(0.3, fwhm.Max));
    }

    /// <summary>
    /// The rival lies some errors away along the second lifetime, and has a multiple of the chosen fit's errors.
    /// </summary>
    [Theory]
    [InlineData(2.8, 1, false)]
    [InlineData(3.2, 1, true)]
    [InlineData(5, 2.1, true)]
    [InlineData(5, 2.4, false)]
    public void A_rival_counts_once_it_differs_by_more_than_the_error_and_than_chance(
        double errors,
        double vaguer,
        bool warns
    )
    {
        PalsFit chosen = Fitter.Fit(Exact(Config(TwoLifetimes)), Config(TwoLifetimes));
        double[] state = [.. chosen.State];
        int tau = chosen.Model.Layout[Quantity.Tau, 1];
        double[] along = chosen.StateCovariance[tau];
        Vectors.AddTo(state, errors / Math.Sqrt(along[tau]), along);
        double[][] covariance =
        [
            .. chosen.StateCovariance.Select(row => row.Select(value => value * vaguer * vaguer).ToArray()),
        ];
        var rival = new PalsFit(chosen.Spectrum, chosen.Config, chosen.Model.WithValues(state), state, covariance, 1)
        {
            Converged = true,
        };
        Assert.Equal(warns ? 1 : 0, new ModelDependence(chosen).Check([rival]).Length);
    }
}
