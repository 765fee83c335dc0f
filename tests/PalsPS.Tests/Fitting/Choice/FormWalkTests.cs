using PalsPS.Fitting.Choice;

namespace PalsPS.Tests;

/// <summary>Which forms a choice tries, on made-up scores. Forms are written as in <see cref="FormTests"/>.</summary>
public class FormWalkTests
{
    private static readonly FormRange Usual = new([1, 2, 3, 4], FormTests.Of("1 1 None"), MaySlope: true, []);

    /// <summary>A level stretch of 1,000 counts before the peak.</summary>
    private static readonly LevelBefore Before = new((500, 500), Channels: 100, Time: -5);

    private readonly List<(Form Form, Form Nearest, Form Leader)> _attempts = [];
    private readonly List<Form> _prepared = [];

    private IEnumerable<Form> Tried => _attempts.Select(attempt => attempt.Form);

    [Fact]
    public void A_plain_leader_is_compared_with_its_neighbours_once_each()
    {
        Run(Usual, Towards("2 1 None"));
        Assert.Equal(
            Forms(
                "1 1 None, 2 1 None, 3 1 None, 2 1 Equal, 2 2 None, 1 1 Equal, 1 2 None, 3 1 Equal, 3 2 None, "
                    + "2 1 None slope, 1 1 None slope, 3 1 None slope"
            ),
            Tried
        );
        Assert.Equal(Tried.Skip(3), _prepared);
        Assert.Equal((null, null), (_attempts[0].Nearest, _attempts[0].Leader));
        Assert.All(_attempts[2..], attempt => Assert.Equal(FormTests.Of("2 1 None"), attempt.Leader));
    }

    [Fact]
    public void A_form_starts_from_the_best_of_its_nearest_trials()
    {
        Run(Usual, Towards("2 1 None"));
        Form NearestOf(string form) => _attempts.Single(one => one.Form == FormTests.Of(form)).Nearest;

        Assert.Equal(FormTests.Of("2 1 Equal"), NearestOf("3 1 Equal"));
        Assert.Equal(FormTests.Of("2 2 None"), NearestOf("1 2 None"));
        Assert.Equal(FormTests.Of("2 1 None slope"), NearestOf("1 1 None slope"));
    }

    [Theory]
    [InlineData("4 3 None slope")]
    [InlineData("1 2 Equal")]
    [InlineData("3 1 Equal width0 width1")]
    [InlineData("2 1 None kapton2")]
    public void The_walk_reaches_the_best_form_and_lists_the_trials_by_their_scores(string best)
    {
        FormRange range = Usual with { MayBroaden = true, Sources = SourceForm.All };
        List<MadeUp> trials = Run(range, form => Towards(best)(form) with { Positronium = [1, 2] });
        Assert.Equal(FormTests.Of(best), trials[0].Form);
        Assert.Equal(trials.OrderBy(trial => trial.Score), trials);
        Assert.Distinct(trials.Select(trial => trial.Form));
    }

    [Fact]
    public void A_slope_is_tried_only_if_it_is_open()
    {
        Run(Usual with { MaySlope = false }, Towards("2 1 None slope"));
        Assert.DoesNotContain(Tried, form => form.Sloping);
    }

    [Fact]
    public void Where_only_noise_is_left_a_further_component_is_not_tried_with_a_richer_spectrometer()
    {
        Run(Usual, form => Towards("2 1 Equal")(form) with { IsAdequate = true });
        Assert.Equal(Forms("3 1 None, 3 1 Equal, 3 1 Left"), Tried.Where(form => form.Components == 3));
    }

    [Fact]
    public void Positronium_is_tried_with_a_width_and_in_place_of_two_sharp_components()
    {
        Run(Usual with { MayBroaden = true }, form => Towards("3 1 None")(form) with { Positronium = [2] });
        Assert.Equal(Forms("3 1 None width0, 2 1 None width0"), Tried.Where(form => form.Widths > 0));
        Assert.Subset(_prepared.ToHashSet(), Forms("3 1 None width0, 2 1 None width0").ToHashSet());
    }

    [Fact]
    public void A_width_that_takes_the_lead_is_settled_before_any_resolution_is_tried()
    {
        FormRange range = Usual with { MayBroaden = true };
        MadeUp Trial(Form form) => Towards("3 1 None width1")(form) with { Positronium = [1] };

        Run(range with { Counts = [2, 3] }, Trial);
        Assert.Equal(Forms("2 1 None, 3 1 None, 3 1 None width1, 2 1 None width1"), Tried.Take(4));
        Assert.All(Tried.Skip(4), form => Assert.Equal(0b10, form.Widths));
        Assert.Distinct(Tried);
    }

    [Fact]
    public void A_broad_leader_is_tried_as_two_sharp_components()
    {
        Run(Usual with { MayBroaden = true }, form => Towards("2 1 Equal width0")(form) with { Positronium = [1] });
        Assert.Contains((FormTests.Of("3 1 Equal"), FormTests.Of("2 1 Equal width0")), Starts());
    }

    [Theory]
    [InlineData(true, true, false, true)]
    [InlineData(false, true, false, false)]
    [InlineData(false, false, false, true)]
    [InlineData(true, false, true, false)]
    public void A_further_component_meets_other_resolutions_only_if_it_may_pay(
        bool mayPay,
        bool isPhysical,
        bool leaderIsLoose,
        bool isTried
    )
    {
        MadeUp Trial(Form form) =>
            Towards("2 1 None")(form) with
            {
                IsPhysical = form.Components < 3 || isPhysical,
                IsLoose = leaderIsLoose,
            };
        bool MayPay(MadeUp without, MadeUp with) =>
            (without.Form, with.Form) == (FormTests.Of("2 1 None"), FormTests.Of("3 1 None")) ? mayPay : !mayPay;

        Run(Usual, Trial, MayPay);
        Assert.Equal(isTried, Tried.Contains(FormTests.Of("3 2 None")));
        Assert.Contains(FormTests.Of("2 2 None"), Tried);
    }

    [Fact]
    public void A_new_leader_is_tried_with_one_more_component_before_that_is_judged()
    {
        Run(Usual, Towards("2 1 Equal"), mayPay: (_, _) => false);
        Assert.Equal(Forms("3 1 None, 3 1 Equal"), Tried.Where(form => form.Components == 3));
    }

    [Theory]
    [InlineData(-5, -5)]
    [InlineData(500, 1)]
    public void Simpler_forms_with_several_gaussians_start_again_from_the_leader(double again, double kept)
    {
        Form leader = FormTests.Of("2 2 None slope");
        Form flat = FormTests.Of("2 2 None");
        MadeUp Trial(Form form) =>
            form == flat && Tried.Count(one => one == flat) == 2
                ? new MadeUp(form, again)
                : new MadeUp(form, form.Distance(leader));

        List<MadeUp> trials = Run(Usual with { Counts = [2] }, Trial);
        Assert.Equal([flat], Tried.CountBy(form => form).Where(one => one.Value > 1).Select(one => one.Key));
        Assert.Contains((flat, leader), Starts());
        Assert.Equal(kept, trials.Single(trial => trial.Form == flat).Score);
    }

    [Fact]
    public void The_neighbours_of_the_best_sound_form_are_tried_though_a_loose_one_leads()
    {
        Run(Usual, form => Towards("4 1 None")(form) with { IsLoose = form.Components > 2 });
        Assert.Contains(FormTests.Of("1 2 None"), Tried);
    }

    [Theory]
    [InlineData(2, 2)]
    [InlineData(0, 3)]
    public void An_unphysical_form_wins_only_if_there_is_no_other(int mostPhysical, int chosen)
    {
        MadeUp Trial(Form form) => Towards("3 1 None")(form) with { IsPhysical = form.Components <= mostPhysical };

        Assert.Equal(chosen, Run(Usual, Trial)[0].Form.Components);
    }

    /// <summary>The leader among the flat forms predicts the counts before the peak. The others are far off.</summary>
    [Theory]
    [InlineData(1050, true)]
    [InlineData(1200, false)]
    public void A_slope_must_not_contradict_the_level_before_the_peak(double predicted, bool isKept)
    {
        MadeUp Trial(Form form) =>
            Towards("2 1 None slope")(form) with
            {
                CountsBefore =
                    form.Sloping ? predicted
                    : form == FormTests.Of("2 1 None") ? 1000
                    : 2000,
            };

        List<MadeUp> trials = Run(Usual, Trial);
        Assert.Equal(isKept, trials[0].Form.Sloping);
        Assert.Contains(trials, trial => trial.CountsBefore == 2000);
    }

    [Fact]
    public void The_numbers_of_components_that_were_not_needed_can_be_had_afterwards()
    {
        var walk = new FormWalk<MadeUp>(Usual, Before, (form, _, _) => Towards("1 1 None")(form));
        walk.Run();
        Assert.Equal(Forms("3 1 None, 4 1 None"), walk.Remaining().Select(trial => trial.Form));
    }

    private static Form[] Forms(string list) => Array.ConvertAll(list.Split(", "), FormTests.Of);

    /// <summary>
    /// Scores that fall with each step towards one form. A wrong number of components costs a little more.
    /// </summary>
    private static Func<Form, MadeUp> Towards(string words)
    {
        Form best = FormTests.Of(words);
        double Miss(Form form) => form.Distance(best) + int.PopCount(form.Widths ^ best.Widths);

        return form => new MadeUp(form, 100 * Miss(form) + Math.Abs(form.Components - best.Components));
    }

    private IEnumerable<(Form, Form)> Starts() => _attempts.Select(one => (one.Form, one.Nearest));

    private List<MadeUp> Run(FormRange range, Func<Form, MadeUp> trial, Func<MadeUp, MadeUp, bool> mayPay = null)
    {
        MadeUp Attempt(Form form, MadeUp nearest, IReadOnlyList<MadeUp> trials)
        {
            _attempts.Add((form, nearest?.Form, trials.MinBy(one => one.Score)?.Form));
            return trial(form);
        }

        var walk = new FormWalk<MadeUp>(range, Before, Attempt)
        {
            Prepare = (forms, _) => _prepared.AddRange(forms.Select(one => one.Form)),
            MayPay = mayPay,
        };
        return walk.Run();
    }

    private sealed record MadeUp(Form Form, double Score) : ITrial
    {
        public bool IsLoose { get; init; }
        public bool IsPhysical { get; init; } = true;
        public bool IsAdequate { get; init; }
        public double CountsBefore { get; init; } = 1000;
        public int[] Positronium { get; init; } = [];

        public bool IsPositronium(int component) => Positronium.Contains(component);
    }
}
