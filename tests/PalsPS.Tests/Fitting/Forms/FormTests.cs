using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Forms;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>The forms that a choice decides between, and the models that they stand for.</summary>
public class FormTests
{
    private static readonly PalsModel Open = Config("").Model;

    /// <summary>
    /// A form in words, such as "3 2 Equal slope width0 kapton2": components, Gaussians, tails, extras.
    /// </summary>
    internal static Form Of(string words)
    {
        string[] all = words.Split(' ');
        static int Digit(string word) => word[^1] - '0';

        var form = new Form(Digit(all[0]), new ResolutionShape(Digit(all[1]), Enum.Parse<Tails>(all[2])));
        foreach (string word in all[3..])
        {
            form = word[..^1] switch
            {
                "slop" => form with { Sloping = true },
                "width" => form with { Widths = form.Widths + (int)Math.Pow(2, Digit(word)) },
                _ => form with { Source = new SourceForm(Digit(word), IsKapton: word[0] == 'k') },
            };
        }

        return form;
    }

    [Theory]
    [InlineData("2 1 None", 0)]
    [InlineData("4 1 None", 2)]
    [InlineData("2 1 Equal", 1)]
    [InlineData("2 3 None", 3)]
    [InlineData("2 1 None slope", 1)]
    [InlineData("2 1 None kapton1", 1)]
    [InlineData("2 1 None width0", 1)]
    [InlineData("1 2 Equal slope kapton1 width0", 6)]
    public void Each_difference_between_two_forms_is_a_step(string other, int steps)
    {
        Assert.Equal(steps, Of("2 1 None").Distance(Of(other)));
        Assert.Equal(steps, Of(other).Distance(Of("2 1 None")));
    }

    [Theory]
    [InlineData("3 2 None", true)]
    [InlineData("2 2 None slope", true)]
    [InlineData("2 2 Equal", true)]
    [InlineData("2 2 None", false)]
    [InlineData("1 2 None", false)]
    [InlineData("2 1 Separate", false)]
    [InlineData("3 2 None slope", false)]
    [InlineData("3 3 None", false)]
    public void A_form_is_part_of_those_that_add_one_thing_to_it(string other, bool isPart) =>
        Assert.Equal(isPart, Of("2 2 None").IsPartOf(Of(other)));

    [Theory]
    [InlineData("1 1 None", 0)]
    [InlineData("1 1 Left", 1)]
    [InlineData("1 1 Separate", 2)]
    [InlineData("1 2 Equal", 4)]
    [InlineData("1 3 None", 6)]
    public void A_shape_knows_the_unknowns_that_it_adds(string form, int extras) =>
        Assert.Equal(extras, Of(form).Shape.Extras);

    [Theory]
    [InlineData("3 1 None width1", "Sigma2")]
    [InlineData("3 1 Left slope width0", "Sigma3 LeftTail1 BackgroundSlope")]
    [InlineData("2 2 Equal", "LeftTail1 LeftTail2 RightTail1 RightTail2")]
    public void A_form_frees_what_it_adds(string form, string names)
    {
        Quantity[] added = [Quantity.Sigma, Quantity.LeftTail, Quantity.RightTail, Quantity.BackgroundSlope];
        IEnumerable<PalsModelParameter> free = FormModels.Build(Open, Of(form)).All.Where(one => one.Free);
        Assert.Equal(names.Split(' '), free.Where(one => added.Contains(one.Quantity)).Select(one => one.Name));
    }

    [Fact]
    public void Widths_are_toggled_counting_from_the_longest_component()
    {
        Assert.Equal(Of("3 1 None width0 width2"), Of("3 1 None width0").WithWidthToggled(2));
        Assert.Equal(Of("3 1 None"), Of("3 1 None width1").WithWidthToggled(1));
    }

    /// <summary>The forms and their bounds are those of the manual's table.</summary>
    [Fact]
    public void Each_form_of_the_source_has_its_bounds()
    {
        static string Describe(PalsModelParameter tau) =>
            tau.Free
                ? FormattableString.Invariant($"{tau.Value} in {tau.Min} to {tau.Max}")
                : FormattableString.Invariant($"{tau.Value}");
        static string Lifetimes(SourceForm source)
        {
            PalsModel model = FormModels.Build(Open, Of("1 1 None") with { Source = source });
            return string.Join(", ", model.Layout.Indices(Quantity.SourceTau).Select(i => Describe(model.All[i])));
        }

        string salt = FormattableString.Invariant($"{SourceTerm.UsualSaltTau} in 0.7 to 4");
        Assert.Equal(
            ["", "0.382", "0.382 in 0.25 to 4", $"0.382, {salt}", $"0.382 in 0.25 to 0.7, {salt}"],
            SourceForm.All.Select(Lifetimes)
        );
    }

    [Theory]
    [InlineData("2 2 None foil1", "Tau1 Tau2 SourceTau1 SourceFraction Fwhm1 Fwhm2 Weight1 Background")]
    [InlineData("3 2 None foil1", "SourceTau1 SourceFraction Fwhm1 Fwhm2 Weight1 Background")]
    [InlineData("2 3 None foil2", "Tau1 Tau2 SourceFraction Fwhm1 Fwhm2 Background")]
    [InlineData("2 1 None", "Tau1 Tau2 Background")]
    public void A_start_takes_the_values_that_mean_the_same_in_its_form(string form, string taken)
    {
        string[] watched = "Tau1 Tau2 SourceTau1 SourceFraction Fwhm1 Fwhm2 Weight1 Background".Split(' ');
        PalsModel fitted = FormModels.Build(Open, Of("2 2 None foil1")).Map((one, _) => one with { Value = 0.3 });
        PalsModel start = FormModels.StartedFrom(FormModels.Build(Open, Of(form)), fitted);
        bool IsTaken(string name) => start.All.Any(one => one.Name == name && one.Value == 0.3);

        Assert.Equal(taken.Split(' '), watched.Where(IsTaken));
    }

    [Theory]
    [InlineData("", 3, true, true, true)]
    [InlineData("sample.components = 2", 1, true, true, false)]
    [InlineData("resolution.gaussians = 1", 3, false, false, true)]
    [InlineData("background.level = 10|background.level.fit = no", 3, true, false, true)]
    [InlineData("background.slope.fit = no", 3, true, false, true)]
    public void Only_what_the_user_leaves_open_is_chosen(
        string settings,
        int counts,
        bool shape,
        bool slope,
        bool widths
    )
    {
        PalsConfig given = Config("[fit]\nshared = Tau2", settings.Length > 0 ? LayerTests.Split(settings) : []);
        FormRange range = FormRange.Of(given, maxComponents: 4);
        Assert.Equal(Enumerable.Range(2, counts), range.Counts);
        Assert.Equal((shape, slope, widths), (range.First.Shape is not null, range.MaySlope, range.MayBroaden));
    }

    [Theory]
    [InlineData("sample.tau.min = 0.05|sample.tau.max = 30", 0.05, 30.0)]
    [InlineData("sample.tau.min = 0.05, 1|sample.tau.max = 30", null, 30.0)]
    [InlineData("sample.intensity.min = 0.1", null, null)]
    public void An_opened_model_keeps_only_the_bounds_that_all_lifetimes_had(string bounds, double? min, double? max)
    {
        PalsModel opened = Fitter.Opened(Config(TwoLifetimes, LayerTests.Split(bounds))).Model;
        Assert.True(opened.ChoosesComponents);
        Assert.Equal((min, max), (opened[Quantity.Tau].GivenMin, opened[Quantity.Tau].GivenMax));
        Assert.Equal((null, 0.25), (opened[Quantity.Intensity].GivenMin, opened[Quantity.Fwhm].Value));
    }

    [Theory]
    [InlineData("resolution.gaussians = 2", true)]
    [InlineData("resolution.gaussians = 2|sample.tau = 0.3, 2", true)]
    [InlineData("resolution.gaussians = 1|resolution.left_tail.fit = yes", false)]
    [InlineData("resolution.fwhm = 0.25, auto", false)]
    [InlineData("resolution.gaussians = 2|ties.Fwhm2 = 1.5 * Fwhm1", false)]
    public void Gaussians_get_limits_only_if_nothing_else_says_what_they_are_like(string settings, bool isLimited)
    {
        PalsConfig config = Config("", ["sample.components = 2", .. LayerTests.Split(settings)]);
        var data = new FitData(Exact(Config(TwoLifetimes)), config);
        PalsModel model = ResolutionLimits.WhereLeftOpen(config.Model.Settled(), data);
        Assert.Equal(isLimited, model[Quantity.Fwhm].GivenMax is not null);
    }

    [Fact]
    public void Our_limits_leave_the_users_wider_bounds_and_a_held_value_alone()
    {
        PalsModelParameter Width(params string[] settings)
        {
            var data = new FitData(Exact(Config(TwoLifetimes)), Config("", settings));
            PalsModel model = FormModels.Build(data.Config.Model, Of("2 2 None"));
            return ResolutionLimits.Applied(model, data.Window)[Quantity.Fwhm];
        }

        PalsModelParameter bounded = Width("resolution.fwhm.min = 0.002", "resolution.fwhm.max = 3");
        Assert.Equal((0.002, 3), (bounded.Min, bounded.Max));
        PalsModelParameter held = Width("resolution.fwhm = 0.25, 3", "resolution.fwhm.fit = no");
        Assert.Equal((null, null), (held.GivenMin, held.GivenMax));
    }

    [Fact]
    public void Limits_give_way_to_the_users_bounds_and_to_the_start_of_the_window()
    {
        PalsModel Limited(params string[] settings)
        {
            string[] scale = ["spectrum.zero_channel = 200", "window.first = 198", "window.last = 900"];
            var data = new FitData(Exact(Config(TwoLifetimes)), Config("", [.. scale, .. settings]));
            return ResolutionLimits.Applied(FormModels.Build(data.Config.Model, Of("2 2 None")), data.Window);
        }

        Near(-0.02 - 0.01, Limited("resolution.time_zero = 0.01")[Quantity.Shift].Min, 1e-12);
        PalsModelParameter wide = Limited("resolution.fwhm.min = 1")[Quantity.Fwhm];
        Assert.Equal((1, null), (wide.Min, wide.GivenMax));
    }
}
