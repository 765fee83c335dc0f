using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Series;
using static PalsPS.Tests.SmallSeries;

namespace PalsPS.Tests;

/// <summary>When a form of a series is given up.</summary>
public class SeriesGoalTests
{
    /// <summary>Its sum scores 500.</summary>
    private static SeriesTrial MadeUp(int components, double bayes, double akaike)
    {
        var form = new Form(components, ResolutionShape.Plain);
        var sum = new Trial(form, PalsModel.Unspecified, Score: 500, IsLoose: false, CountsBefore: 0);
        return new SeriesTrial(form, sum, Parts: [], Covariances: null, Statistic: 0, new Prices(bayes, akaike));
    }

    /// <summary>The leader has two components, and scores 1000 in both criteria.</summary>
    [Theory]
    [InlineData(1, 1100, 1100, 500)]
    [InlineData(1, 3100, 3100, 500 - 2000 / 2)]
    [InlineData(1, 1040, 1300, 500 + 60 * 2)]
    [InlineData(3, 1500, 1010, 500 + 90 * 2)]
    public void On_the_sum_a_form_must_make_up_what_its_like_lacks(int count, double bic, double aic, double goal)
    {
        SeriesTrial[] trials = [MadeUp(2, 1000, 1000), MadeUp(count, bic + 50, aic + 50), MadeUp(count, bic, aic)];
        Assert.Equal(goal, SeriesGoals.OnSum(new Form(count, Shape: null), trials));
    }

    [Fact]
    public void A_new_sample_is_never_judged_on_the_sum()
    {
        SeriesTrial[] trials = [MadeUp(2, 1000, 1000)];
        Assert.Equal(double.PositiveInfinity, SeriesGoals.OnSum(new Form(3, Shape: null), trials));
        Assert.Equal(double.PositiveInfinity, SeriesGoals.OnSum(new Form(2, Shape: null) { Widths = 1 }, trials));
    }

    [Fact]
    public void A_form_with_fewer_components_need_only_come_near_the_best_that_is_determined()
    {
        // The spectra have one lifetime, so a second is undetermined.
        SeriesTrial loose = Trials("sample.components = 2|resolution.gaussians = 1", "", "")[0];
        Assert.True(loose.IsLoose);
        SeriesTrial[] trials = [loose, MadeUp(1, loose.Score + 300, 0)];

        Near(loose.Score + 320, SeriesGoals.OnSeries(new Form(1, Shape: null), trials), 1e-9);
        Near(loose.Score + 20, SeriesGoals.OnSeries(new Form(2, Shape: null), trials), 1e-9);
    }

    /// <summary>Their sum needs three components, and each of them one.</summary>
    [Fact]
    public void Spectra_that_differ_widely_keep_their_one_component_and_their_tails()
    {
        const string Tails = "resolution.left_tail = 0.05|resolution.right_tail = 0.05";
        double[] lifetimes = [0.12, 0.3, 1.5];
        PalsFit[] fits = Fitted(
            "",
            Array.ConvertAll(lifetimes, tau => FormattableString.Invariant($"{Tails}|sample.tau = {tau}"))
        );

        Assert.Equal("1 component, 1 Gaussian with tied tails", fits[0].Model.ToString());
        Assert.All(lifetimes.Zip(fits), pair => Near(pair.First, pair.Second.MeanLifetime, 1e-4));
    }
}
