using PalsPS.Fitting;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Choice.Conclusions;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Doubts;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>The winner and the weights of a choice, on made-up candidates.</summary>
public class RankingTests
{
    internal static readonly PalsFit Chosen = Fitter.Fit(Exact(Config(TwoLifetimes)), Config(TwoLifetimes));

    /// <summary>A fit with one value moved by some of its errors, and with a multiple of one value's error.</summary>
    internal static PalsFit Moved(string name, double errors, double vaguer = 1, PalsFit from = null)
    {
        PalsFit fit = from ?? Chosen;
        int index = fit.Model.Layout.IndexOf(name);
        double[] state = [.. fit.State];
        state[index] += errors * fit.Find(name).Error;
        double Scale(int i) => i == index ? vaguer : 1;

        double[][] covariance =
        [
            .. fit.StateCovariance.Select((row, i) => row.Select((value, j) => value * Scale(i) * Scale(j)).ToArray()),
        ];
        return new PalsFit(fit.Spectrum, fit.Config, fit.Model.WithValues(state), state, covariance, 1)
        {
            Converged = true,
        };
    }

    [Fact]
    public void Akaikes_criterion_weighs_the_rivals_of_the_bayesian_winner()
    {
        Candidate winner = Candidate(bic: 100, aic: 52, Chosen);
        Candidate close = Candidate(bic: 109, aic: 50, Moved("Tau2", 1));
        Candidate far = Candidate(bic: 111, aic: 59, Moved("Tau2", 2));
        Candidate negligible = Candidate(bic: 120, aic: 61, Moved("Tau2", 4));
        var ranking = new Ranking([winner, close, far, negligible]);
        Assert.Equal(close.Trials[0].Part.State, ranking.Close.Single()[0].State);

        PalsFit fit = ranking.WithRivals(Chosen, member: 0, otherWindows: []);
        double[] likelihoods = [Math.Exp(-1), 1, Math.Exp(-4.5)];
        Assert.Equal([0, 1, 2], fit.Rivals.Select(ShiftOf));
        Assert.All(fit.Rivals.Zip(likelihoods), pair =>
            Near(pair.Second / likelihoods.Sum(), pair.First.Weight, 1e-12)
        );
        Assert.Equal(Chosen.Notes, fit.Notes);
    }

    [Fact]
    public void A_rivals_shift_counts_from_the_winner_on_the_same_bins()
    {
        var ranking = new Ranking([Candidate(100, 50, Moved("Tau2", 5)), Candidate(101, 50, Moved("Tau2", 7))]);
        PalsFit[] windows = [Moved("Tau2", 4), Moved("Tau2", 9) with { Converged = false }];
        Rival[] rivals = ranking.WithRivals(Chosen, member: 0, windows).Rivals;
        Assert.Equal([(0, false), (2, false), (-1, true)], rivals.Select(one => (ShiftOf(one), one.IsOtherWindow)));
    }

    [Theory]
    [InlineData("Tau1", 9, 2)]
    [InlineData("Tau1", 16, 1)]
    [InlineData("Intensity2", 3, 2)]
    [InlineData("Intensity2", 100, 1)]
    public void A_rival_that_does_not_determine_a_lifetime_or_the_mean_is_left_out(string name, double vaguer, int kept)
    {
        var ranking = new Ranking([Candidate(100, 50, Chosen), Candidate(101, 50, Moved(name, 0, vaguer))]);
        Assert.Equal(kept, ranking.WithRivals(Chosen, member: 0, []).Rivals.Length);
    }

    [Theory]
    [InlineData(5, 1)]
    [InlineData(10, 0.5)]
    [InlineData(14, 0.1)]
    public void A_rival_fades_out_as_it_grows_vague(double vaguer, double trust)
    {
        var ranking = new Ranking([Candidate(100, 50, Chosen), Candidate(101, 50, Moved("Tau1", 0, vaguer))]);
        Rival[] rivals = ranking.WithRivals(Chosen, member: 0, []).Rivals;
        Near(trust, rivals[1].Weight / rivals[0].Weight, 1e-9);
    }

    [Theory]
    [InlineData(1, new[] { 1, 2, 2, 2 })]
    [InlineData(4, new[] { 1, 1, 1, 1 })]
    public void In_a_series_a_rival_counts_for_the_spectra_that_it_determines(int undetermined, int[] rivals)
    {
        PalsFit[] fits = [.. Enumerable.Range(0, 4).Select(b => Moved("Tau1", 0, b < undetermined ? 20 : 1))];
        var ranking = new Ranking([Candidate(100, 50, Chosen, Chosen, Chosen, Chosen), Candidate(101, 50, fits)]);
        Assert.Equal(rivals, fits.Select((_, b) => ranking.WithRivals(Chosen, b, []).Rivals.Length));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(2, 20)]
    public void Each_spectrum_that_would_be_marked_costs_a_candidate_ten(int vague, double surcharge)
    {
        PalsFit[] fits = [.. Enumerable.Range(0, 4).Select(b => Moved("Tau1", 0, b < vague ? 500 : 1))];
        Assert.Equal(100 + surcharge, Candidate(bic: 100, aic: 50, fits).Score);
    }

    [Theory]
    [InlineData("sample.tau = 0.3, 1.8|sample.tau.max = 1, 1.9", "AtBound")]
    [InlineData("resolution.fwhm = 0.24|resolution.fwhm.max = 0.245", "AtBound")]
    [InlineData("background.level = 9|background.level.max = 9.5", "")]
    public void A_bound_is_a_doubt_only_for_a_lifetime_or_a_gaussian(string bound, string doubt)
    {
        PalsFit fit = Fitter.Fit(Chosen.Spectrum, Config(TwoLifetimes, LayerTests.Split(bound)));
        Assert.Equal(doubt, string.Concat(Candidate(0, 0, fit).Trials[0].Doubts.Select(one => one.Code)));
    }

    [Fact]
    public void A_choice_reports_each_candidates_criterion_and_why_it_lost()
    {
        var data = new FitData(Simulate(Config(TwoLifetimes)), Config(""));
        PalsFit[] ranking = Fitter.Rank(data, 3, all: true, default);
        foreach (PalsFit fit in ranking)
        {
            int channels = fit.LastChannel - fit.FirstChannel + 1;
            int unknowns = channels - fit.DegreesOfFreedom;
            Near(fit.Statistic + unknowns * Math.Log(channels), fit.Selection.Bic, 1e-6);
            Near(fit.Selection.Bic - ranking[0].Selection.Bic, fit.Selection.DeltaBic, 1e-6);
        }

        Assert.Distinct(ranking.Select(fit => fit.Model.ToString()));
        Assert.Contains(ranking, fit => fit.Model.Components == 1);
        Assert.Equal(ranking.OrderBy(fit => fit.Selection.Bic), ranking);
        Assert.Null(ranking[0].Selection.PassedOver);
        Assert.NotNull(ranking.First(fit => fit.Model.Components == 3).Selection.PassedOver);
        Assert.True(ranking[0].Evaluations > ranking[1..].Sum(fit => fit.Evaluations) / 2);
        Like("Chose 2 components, 1 Gaussian from * candidates.*", ranking[0].Notes[^1]);
    }

    /// <summary>A second Gaussian costs 22 in the Bayesian criterion, and only 6 in Akaike's.</summary>
    [Fact]
    public void A_candidate_that_cannot_win_still_counts_in_the_total_errors()
    {
        PalsFit fit = Fitter.Fit(Chosen.Spectrum, Config("", "sample.components = 2"));
        double WeightOf(string model) => fit.Rivals.First(rival => rival.Model == model).Weight;

        double chosen = WeightOf("2 components, 1 Gaussian");
        Near(Math.Exp(-1), WeightOf("2 components, 1 Gaussian, a sloping background") / chosen, 0.02);
        Near(Math.Exp(-3), WeightOf("2 components, 2 Gaussians") / chosen, 0.005);
        Assert.Equal(2, fit.Rivals.Count(rival => rival.IsOtherWindow));
    }

    [Fact]
    public void The_parts_of_a_split_component_give_it_a_width_with_an_error()
    {
        PalsConfig three = Config(
            TwoLifetimes,
            "sample.tau = 0.3, 1.5, 3",
            "sample.intensity = 0.7, 0.15, 0.15",
            "sample.tau.fit = no, no, yes",
            "sample.intensity.fit = no"
        );
        PalsFit split = Fitter.Fit(Exact(three), three);

        // Two equal parts lie one standard deviation to either side of their mean.
        var width = new Counterparts(Chosen, split).Of(Chosen.Model.Layout[Quantity.Sigma, 1]);
        Near(0.75, width.Value, 1e-4);
        Near(0.5, width.Error(split.StateCovariance) / split.Find("Tau3").Error, 1e-4);
        Assert.Equal(0, new Counterparts(Chosen, split).Of(Chosen.Model.Layout[Quantity.Sigma]).Slope.Sum());
    }

    /// <summary>Each made-up candidate is told from the others by a set-up named after its criterion.</summary>
    private static Candidate Candidate(double bic, double aic, params PalsFit[] fits)
    {
        var form = new Form(2, Shape: null) { Setup = $"{bic}" };
        Trial TrialOf(PalsFit fit)
        {
            var data = new FitData(fit.Spectrum, fit.Config);
            var trial = new Trial(new Member(fit.Config, data), form, new JointPart(data, fit.Model, [], fit.State));
            return trial.Fitted(fit.State, fit.StateCovariance);
        }

        return new Candidate(Array.ConvertAll(fits, TrialOf), statistic: 10, new Prices(bic - 10, aic - 10));
    }

    /// <summary>Of the second lifetime, in the chosen fit's errors.</summary>
    private static int ShiftOf(Rival rival)
    {
        PalsParameter tau = Chosen.Find("Tau2");
        return (int)Math.Round((rival.Values[Array.IndexOf(rival.Names, "Tau2")] - tau.Value) / tau.Error);
    }
}
