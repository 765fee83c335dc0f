using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>
/// Settings that one member of a list has, or one layer of two, and that would change a fit if they were lost.
/// </summary>
public class WrittenConfigTests
{
    [Theory]
    [InlineData("spectrum.zero_channel = -20")]
    [InlineData("window.first = 10|window.last = 900|window.exclude = 30-40, 50-60")]
    [InlineData("sample.tau = 0.1, 2|sample.tau.min = 0.05, auto|sample.tau.max = auto, 3")]
    [InlineData("sample.tau = 0.1, 2|sample.tau.fit = no, yes|priors.Intensity2 = 0.3, 0.1")]
    [InlineData("background.level = 7|background.level.fit = no")]
    [InlineData("background.range = 5-50|sample.tau = 0.2")]
    [InlineData("source.tau = 0.4|source.fraction = 0.1|source.fraction.fit = yes|sample.fraction.fit = no")]
    [InlineData("sample.model = trapping")]
    [InlineData("sample.components = 3|ties.Tau1 = Tau2 / 3|ties.tau1 = Tau3 / 9")]
    public void A_configuration_is_written_with_each_of_its_settings(string lines)
    {
        PalsConfig config = Config("", ["resolution.gaussians = 1", .. LayerTests.Split(lines)]);
        foreach (bool complete in new[] { false, true })
        {
            Settings written = ConfigWriter.ToSettings(config, complete);
            PalsConfig again = ConfigReader.Bind(
                Typed([.. written.All.Select(one => $"{TieKeys.Spelled(one)} = {one.Text}")])
            );
            Assert.Equal(Meaning(config), Meaning(again));
        }
    }

    [Fact]
    public void Each_value_arrives_where_it_belongs()
    {
        PalsConfig config = Config(
            "",
            "spectrum.zero_channel = -20",
            "window.first = 10",
            "window.last = 900",
            "window.exclude = 30-40"
        );
        Assert.Equal(
            (-20, 10, 900, "30-40"),
            (config.ZeroChannel, config.FirstChannel, config.LastChannel, config.Exclude.Single().ToString())
        );
        Assert.Equal(2, Config("", "sample.model = trapping").Model.Components);
    }

    [Fact]
    public void Only_one_member_needs_a_flag_or_a_bound_for_it_to_be_written()
    {
        PalsModel model = ModelEditor.Edit(null, Typed("sample.tau = 0.1, 2"), ["Tau1"], [], [new("Tau2", 1, 3)]);
        PalsModel again = ModelReader.Read(ConfigWriter.ToSettings(model, "model"));
        Assert.Equal(
            [(false, 0.01, 200), (true, 1, 3)],
            again.Parameters.Take(2).Select(tau => (tau.Free, tau.Min, tau.Max))
        );

        Settings complete = ConfigWriter.ToSettings(
            ModelEditor.Edit(null, Typed("sample.tau = 0.1, 2"), ["Tau1"], [], []),
            "model",
            complete: true
        );
        Assert.Equal("200", complete["sample.tau.max"].Text);
    }

    [Theory]
    [InlineData("Tau2 - Tau1 = 1", -1, 1, 1)]
    [InlineData("Tau2 = -Tau1 + 3", 1, 1, 3)]
    public void Signs_in_a_tie_count(string tie, double first, double second, double constant)
    {
        Tie read = Config("", "sample.components = 2", $"ties.{tie}").Model.Equations.Single();
        Assert.Equal((first, second, constant), (read.Coefficients["Tau1"], read.Coefficients["Tau2"], read.Constant));
    }

    [Fact]
    public void A_model_with_another_number_of_values_drops_the_lists_that_no_longer_fit()
    {
        Settings file = Typed(
            "sample.tau = 0.1, 0.4, 2",
            "sample.sigma = 0, 0, 0.3",
            "source.tau = 0.38",
            "source.fraction = 0.1"
        );
        PalsModel model = ConfigReader.Bind(file.WithModel(Model("sample.tau = 0.2, 1"))).Model;
        Assert.Equal((2, false, 1), (model.Components, model.Uses(Quantity.Sigma), model.Layout.Sources));
    }

    [Fact]
    public void A_tie_goes_with_any_one_of_its_parameters()
    {
        Settings file = Typed(
            "sample.tau = 0.1, 2",
            "sample.sigma = 0, 0.2",
            "sample.sigma.fit = no, yes",
            "ties.Sigma2 = Tau2 / 10"
        );
        Assert.Empty(ConfigReader.Bind(file.WithModel(Model("sample.sigma = 0, 0"))).Model.Ties);
    }

    [Fact]
    public void The_number_of_components_counts_every_defect()
    {
        Settings file = Typed(
            "sample.model = trapping",
            "sample.defects = 2",
            "sample.components = 4",
            "sample.tau.fit = no"
        );
        PalsModel model = ConfigReader.Bind(file.Reshaped(Typed("sample.tau = 2"), wholeLists: true)).Model;
        Assert.Equal((4, false), (model.Components, model[Quantity.Tau].Free));
    }

    [Fact]
    public void A_last_channel_completes_a_lower_first_one() =>
        Assert.Equal(
            "manual",
            ConfigReader
                .Bind(Typed("window.mode = auto", "window.first = 5").With(Typed("window.last = 90")))
                .WindowMode
        );

    [Fact]
    public void A_parameter_that_is_both_freed_and_given_a_prior_is_free()
    {
        PalsModel basis = ModelEditor.Edit(null, Typed("sample.tau = 0.1, 2"), ["Tau1"], [], []);
        Assert.True(ModelEditor.Edit(basis, Typed("priors.Tau1 = 0.12, 0.01"), [], ["Tau1"], [])[Quantity.Tau].Free);
    }

    [Fact]
    public void A_free_share_may_not_be_needed_below_its_bound_by_a_rounding_that_only_fixed_ones_get() =>
        Like(
            "*must be 1*at least 1.001*",
            Refusal(() =>
                Config(
                    "",
                    "sample.intensity = 0.701, 0.3",
                    "sample.intensity.fit = no, yes",
                    "sample.intensity.min = 0, 0.3"
                )
            )
        );

    private static string Meaning(PalsConfig config) =>
        $"{LayerTests.Meaning(config)} {config.ZeroChannel} {config.FirstChannel} {config.LastChannel} "
        + $"{string.Join(' ', config.Exclude)}";
}
