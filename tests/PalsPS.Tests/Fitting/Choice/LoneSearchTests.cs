using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>One form tried on one spectrum, and the level before the peak that tests its background.</summary>
public class LoneSearchTests
{
    private const double Endless = double.PositiveInfinity;

    private static readonly FitData Data = new(Exact(Config(TwoLifetimes)), Config(""));

    [Fact]
    public void The_true_form_leaves_nothing_but_the_price_of_its_unknowns()
    {
        // Two lifetimes, an intensity, the width, time zero, the background and the area.
        const int Unknowns = 7;
        Candidate candidate = Search(Data).Try(FormTests.Of("2 1 None"), nearest: null, leader: null, Endless);
        Near(Unknowns * Math.Log(Data.Full.Channels), candidate.Score, 0.1);
        Near(Unknowns * 2, candidate.Aic, 0.1);
        Assert.Equal((0, false), (candidate.UnphysicalGroups, candidate.IsLoose));
    }

    [Theory]
    [InlineData("2 1 Equal", "2 1 None")]
    [InlineData("2 1 None", "1 1 None")]
    [InlineData("2 2 None slope", "2 2 None")]
    [InlineData("2 3 None", "2 2 None")]
    public void A_form_that_holds_the_truth_reaches_it_from_its_neighbour(string form, string nearest)
    {
        Trial neighbour = Try(nearest);
        Trial trial = Search(Data).Try(FormTests.Of(form), neighbour, neighbour.Form, Endless).Trials[0];
        Near(2, trial.Sorted.ValueOf("Tau2"), 0.005);
    }

    /// <summary>A whole search takes several times the evaluations of one from the neighbour's values.</summary>
    [Theory]
    [InlineData("2 2 Equal", true)]
    [InlineData("2 3 None slope", true)]
    [InlineData("2 2 None slope", false)]
    [InlineData("2 2 None width0", false)]
    [InlineData("2 2 Equal width0", true)]
    [InlineData("2 1 Equal", false)]
    public void Where_several_gaussians_lead_a_new_resolution_gets_a_whole_search(string words, bool isWhole)
    {
        Form form = FormTests.Of(words);
        Trial nearest = Try(form.Shape.Gaussians == 3 ? "2 3 None" : "2 2 None");
        int Evaluations(string leader)
        {
            LoneSearch fitter = Search(Data);
            fitter.Try(form, nearest, FormTests.Of(leader), Endless);
            return fitter.Evaluations;
        }

        Assert.Equal(isWhole ? 1 : 0, Math.Sign(Evaluations("2 2 None") - Evaluations("2 1 None")));
    }

    [Fact]
    public void A_chosen_shape_gets_limits_and_the_users_own_does_not()
    {
        Assert.NotNull(Try("2 1 Equal").Part.Model[Quantity.LeftTail].GivenMax);
        var given = new FitData(Data.Window.Spectrum, Config("", "resolution.fwhm = 0.25, 0.4"));
        Trial trial = Search(given).Try(new Form(2, Shape: null), nearest: null, leader: null, Endless).Trials[0];
        Assert.Null(trial.Part.Model[Quantity.Fwhm].GivenMax);
    }

    [Theory]
    [InlineData(12, false)]
    [InlineData(30, true)]
    public void A_form_needs_two_channels_for_each_parameter(int channels, bool isTried)
    {
        var few = new FitData(
            Data.Window.Spectrum,
            Config("", "window.first = 201", $"window.last = {200 + channels}")
        );
        LoneSearch fitter = Search(few);
        Trial first = fitter.Try(FormTests.Of("1 1 None"), nearest: null, leader: null, Endless).Trials[0];
        Assert.Equal(isTried, fitter.Try(FormTests.Of("2 1 None"), first, first.Form, Endless) is not null);
    }

    [Theory]
    [InlineData("", 0.1, false)]
    [InlineData("", 0.2, true)]
    [InlineData("sample.tau.min = 0.25, 1", 0.2, false)]
    [InlineData("sample.tau.fit = no, yes", 0.2, false)]
    public void A_lifetime_within_two_errors_of_zero_is_loose(string setting, double error, bool isLoose)
    {
        PalsModel model = Config(TwoLifetimes, setting.Length > 0 ? [setting] : []).Model;
        double[] state = model.ToState();
        double[][] covariance = [.. state.Select(_ => state.Select(_ => error * error).ToArray())];
        var part = new JointPart(Data, model, [], state);
        static bool IsLoose(Doubt doubt) => doubt is { Code: "Degenerate", Marks: true };
        Assert.Equal(isLoose, Doubt.AllOf(part, covariance).Any(IsLoose));
        Assert.Contains(Doubt.AllOf(part, covariance: null), IsLoose);
    }

    [Fact]
    public void A_true_sloping_background_predicts_the_counts_before_the_peak()
    {
        PalsConfig truth = Config(TwoLifetimes, "spectrum.zero_channel = 700", "background.slope = 0.5");
        truth = truth with { FirstChannel = 670 };
        LevelBefore before = LevelBefore.Of(new FitData(Exact(truth), truth).Window);
        Near(before.Halves.Early + before.Halves.Late, before.Predicted(truth.Model), 1e-6);
        Assert.Equal((2 * before.Halves.Early, 2 * before.Halves.Late), LevelBefore.Sum([before, before]).Halves);
    }

    /// <summary>With 10,000 counts, a standard deviation is 100, and the converter's ripple allows 300 more.</summary>
    [Theory]
    [InlineData(5000, 5000, 10000, 10210, true)]
    [InlineData(5000, 5000, 10000, 10190, false)]
    [InlineData(5000, 5000, 12000, 13000, true)] // A level stretch is trusted, even against both.
    [InlineData(4830, 5170, 12000, 13000, true)]
    [InlineData(4800, 5200, 12000, 13000, false)]
    [InlineData(4000, 6000, 10590, 13000, true)] // One that is not level counts if the flat background fits it.
    [InlineData(4000, 6000, 10610, 13000, false)]
    [InlineData(150, 150, 500, 900, false)] // Too few counts to see that it is level.
    public void The_level_before_the_peak_rules_a_slope_out_only_on_clear_evidence(
        double early,
        double late,
        double flat,
        double sloping,
        bool rulesOut
    ) => Assert.Equal(rulesOut, new LevelBefore((early, late), 100, -5).RulesOut(flat, sloping));

    private static LoneSearch Search(FitData data) => new(new Member(data.Config, data), SmallSeries.Work);

    private static Trial Try(string form) =>
        Search(Data).Try(FormTests.Of(form), nearest: null, leader: null, Endless).Trials[0];
}
