using PalsPS.Fitting;
using PalsPS.Fitting.Choice;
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
        PalsFit[] ranking = new ModelSelector(data, 5, default).Rank(all: true);
        Assert.Equal(2, ranking[0].Model.Layout.Components);
        Assert.Equal([1, 2, 3, 4, 5], ranking.Select(fit => fit.Model.Layout.Components).Distinct().Order());
    }

    /// <summary>
    /// Each component up to the fifth gains a little, and only the third is determined. With a slope, that one is best
    /// of all, though it is no neighbour of the fifth.
    /// </summary>
    [Fact]
    public void The_walk_looks_around_the_best_determined_form_too()
    {
        Invented Attempt(Form form, Invented nearest, IReadOnlyList<Invented> known)
        {
            bool isBest = form == new Form(3, ResolutionShape.Plain, Sloping: true);
            double extras = (form.Shape == ResolutionShape.Plain ? 0 : 50) + (form.Sloping ? 50 : 0);
            return new Invented(form, isBest ? 0 : 100 - form.Components + extras, IsLoose: form.Components > 3);
        }

        var noLevel = new LevelBefore((0, 0), Channels: 0, Time: 0);
        List<Invented> trials = new FormWalk<Invented>(FormRange.Of(Config("").Model, 1, 5), noLevel, Attempt).Run();
        Assert.Equal(new Form(3, ResolutionShape.Plain, Sloping: true), trials[0].Form);
    }

    /// <summary>Two bare Gaussians are best, but their minimum is found only from that with tails.</summary>
    [Fact]
    public void A_simpler_form_that_missed_the_leaders_minimum_is_tried_again_from_it()
    {
        var bare = new Form(2, new ResolutionShape(2, Tails.None));
        var tailed = new Form(2, new ResolutionShape(2, Tails.Equal));
        Invented Attempt(Form form, Invented nearest, IReadOnlyList<Invented> known)
        {
            double usual = form == tailed ? 10 : 100 + form.Distance(bare);
            return new Invented(form, form == bare && nearest.Form == tailed ? 0 : usual, IsLoose: false);
        }

        var noLevel = new LevelBefore((0, 0), Channels: 0, Time: 0);
        List<Invented> trials = new FormWalk<Invented>(FormRange.Of(Config("").Model, 1, 5), noLevel, Attempt).Run();
        Assert.Equal([bare, tailed], trials[..2].Select(trial => trial.Form));
        Assert.Equal(trials, trials.DistinctBy(trial => trial.Form));
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 3)]
    public void Two_additions_at_once_are_tried_only_while_the_leader_leaves_more_than_noise(bool isAdequate, int tried)
    {
        Invented Attempt(Form form, Invented nearest, IReadOnlyList<Invented> known) =>
            new(form, form.Distance(new Form(2, ResolutionShape.Plain)), IsLoose: false) { IsAdequate = isAdequate };

        var noLevel = new LevelBefore((0, 0), Channels: 0, Time: 0);
        List<Invented> trials = new FormWalk<Invented>(FormRange.Of(Config("").Model, 1, 5), noLevel, Attempt).Run();
        Assert.Equal(4, trials.Count(trial => trial.Form.Components == 1));
        Assert.Equal(1 + tried, trials.Count(trial => trial.Form.Components == 3));
    }

    private sealed record Invented(Form Form, double Score, bool IsLoose) : ITrial
    {
        public bool IsPhysical => true;

        public bool IsPositronium(int component) => false;

        public double CountsBefore => 0;

        public bool IsAdequate { get; init; }
    }
}
