using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Finishing;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;

namespace PalsPS.Tests;

/// <summary>What the searches leave out for speed must not change what they find.</summary>
public class ShortcutTests
{
    [Fact]
    public void A_descent_gives_up_a_goal_that_it_cannot_reach_and_keeps_to_one_that_it_can()
    {
        PalsSpectrum spectrum = Simulate(Config(TwoLifetimes));

        // Two components too many make a valley, along which a descent crawls.
        PalsConfig start = Config(TwoLifetimes, "sample.tau = 0.1, 0.5, 1, 5", "sample.intensity = 0.4, 0.3, 0.2, 0.1");
        var data = new FitData(spectrum, start);
        var objective = SpectrumObjective.Of(data.Config.Model, data.Full);
        (double Statistic, int Evaluations) Towards(double goal)
        {
            var budget = new Budget(null, default);
            double[] state = Searches.Start(data, objective.Space);
            Solution found = LocalFit.Run(objective, state, budget, Effort.Final with { Goal = goal });
            return (found.Statistic, budget.Used);
        }

        (double least, int needed) = Towards(double.PositiveInfinity);
        Assert.Equal((least, needed), Towards(least + 10));
        Assert.InRange(Towards(least - 1000).Evaluations, 1, needed / 2);
    }

    /// <summary>A tail and a width trade along σ² + 2·tail² = constant, where plain steps need up to 37.</summary>
    [Fact]
    public void A_descent_follows_a_curved_valley_in_few_steps()
    {
        PalsConfig config = Config(
            File.ReadAllText(Path.Combine(Reference.Repository, "configs", "paper-generic.ini")),
            "resolution.left_tail = 0.05",
            "resolution.right_tail = 0.05",
            "ties.LeftTail1 = RightTail1",
            "fit.method = trf",
            "fit.objective = poisson"
        );
        Assert.All(Enumerable.Range(1, 12), seed =>
        {
            PalsFit fit = Fitter.Fit(new Simulator(config).Draw("tails", seed), config);
            Assert.True(fit.Converged);
            Assert.InRange(fit.Evaluations, 1, 10);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(700)]
    public void The_mean_of_the_last_bins_reaches_across_blocks(int bins)
    {
        PalsConfig config = Config(TwoLifetimes);
        BinnedCounts data = new FitData(Simulate(config), config).Full;
        Near(data.Unpadded(data.Counts)[^bins..].Average(), data.MeanOfLast(bins), 1e-9);
    }

    [Fact]
    public void Pooled_bins_give_the_values_and_errors_of_the_channels()
    {
        PalsConfig config = Config(TwoLifetimes);
        var data = new FitData(Simulate(config), config);
        FitData pooled = data.Pooled();
        Assert.InRange(pooled.Full.Bins, 1, data.Full.Bins / 4);
        Assert.Equal(data.Full.Total, pooled.Full.Total);

        PalsFit exact = SingleFit.Run(data, config.Model, default);
        PalsFit rough = SingleFit.Run(pooled, config.Model, default);
        foreach (PalsParameter parameter in exact.Parameters.Where(parameter => parameter.Free))
        {
            PalsParameter other = rough.Find(parameter.Name);
            Near(parameter.Value, other.Value, 0.2 * parameter.Error, parameter.Name);
            Near(parameter.Error, other.Error, 0.02 * parameter.Error, parameter.Name);
        }
    }

    [Fact]
    public void The_whole_ranking_has_the_numbers_of_components_that_the_choice_did_not_need()
    {
        var data = new FitData(Simulate(Config(TwoLifetimes)), Config("", "resolution.fwhm = 0.25"));
        PalsFit[] ranking = Fitter.Rank(data, 5, all: true, default);
        Assert.Equal(2, ranking[0].Model.Layout.Components);
        Assert.Equal([1, 2, 3, 4, 5], ranking.Select(fit => fit.Model.Layout.Components).Distinct().Order());
    }
}
