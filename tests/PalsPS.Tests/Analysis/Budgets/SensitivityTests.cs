using PalsPS.Analysis.Budgets;
using PalsPS.Fitting;

namespace PalsPS.Tests;

/// <summary>The error budget.</summary>
public class SensitivityTests
{
    private static readonly PalsConfig WithSource = Config(TwoLifetimes, "source.fraction = 0.1", "source.tau = 0.3");

    /// <summary>Every lifetime is in proportion to the channel width.</summary>
    [Fact]
    public void A_true_model_without_noise_depends_only_on_its_inputs()
    {
        PalsFit fit = Fitter.Fit(Exact(Config(TwoLifetimes)), Config(TwoLifetimes));
        PalsSensitivity[] budget = new Sensitivity(fit, new Refits(default)).Run([("channelwidth", 2e-5)]);
        Assert.Equal(
            [
                "Tau1",
                "Tau2",
                "Intensity1",
                "Intensity2",
                "Fwhm1",
                "Shift1",
                "Background",
                "MeanPositronLifetime",
                "MeanLifetime",
            ],
            budget.Select(row => row.Name)
        );
        Near(2 * 0.002, budget[1].Inputs, 1e-6);
        Near(0, budget[2].Inputs, 1e-6);
        Near(0.81 * 0.002, budget[^1].Inputs, 1e-6);
        Assert.All(budget, row => Near(0, row.Window + row.Model, 0.05 * row.Error, row.Name));
        Near(double.Hypot(budget[1].Error, 0.004), budget[1].Total, 1e-5);
    }

    /// <summary>
    /// The source has the first lifetime, so the second keeps its 0.27 of all counts: I2 = 0.27 / (1 − fraction).
    /// </summary>
    [Fact]
    public void Inputs_add_in_quadrature()
    {
        PalsFit fit = Fitter.Fit(Exact(WithSource), WithSource);
        PalsSensitivity[] budget = new Sensitivity(fit, new Refits(default)).Run([
            ("SourceFraction", 0.02),
            ("ChannelWidth", 0),
        ]);
        double shift = 0.27 / 0.88 - 0.3;
        Near(shift, budget.Single(row => row.Name == "Intensity2").Inputs, 1e-5);
        Near(1.7 * shift, budget[^1].Inputs, 1e-5);

        PalsSensitivity twice = new Sensitivity(fit, new Refits(default)).Run([
            ("SourceFraction", 0.02),
            ("SampleFraction", 0.02),
        ])[^1];
        Near(Math.Sqrt(2) * 1.7 * shift, twice.Inputs, 1e-5);
    }

    [Fact]
    public void A_model_that_lacks_the_tails_is_moved_onto_the_truth_by_the_better_one()
    {
        PalsFit fit = Fitter.Fit(
            Exact(
                Config(
                    TwoLifetimes,
                    "resolution.left_tail = 0.07",
                    "resolution.right_tail = 0.07",
                    "simulation.counts = 3e7"
                )
            ),
            Config(TwoLifetimes)
        );
        PalsSensitivity tau = new Sensitivity(fit, new Refits(default)).Run([])[0];
        Assert.True(Math.Abs(tau.Value - 0.3) > 3 * tau.Error);
        Near(Math.Abs(tau.Value - 0.3), tau.Model, 0.3 * tau.Error);
        Assert.True(tau.Window > tau.Error);
    }

    [Fact]
    public void The_total_adds_all_four_in_quadrature()
    {
        var row = new PalsSensitivity("run", "Tau1", 0.3, Error: 0.002, Window: 0.004, Model: 0.005, Inputs: 0.006);
        Assert.Equal("run: Tau1 = 0.3000(90)", row.ToString());
    }

    /// <summary>The resolution and the background are held, so only a further component can move the result.</summary>
    [Theory]
    [InlineData("", true)]
    [InlineData("sample.tau.fit = no, yes", false)]
    [InlineData("priors.Tau1 = 0.3, 1", false)]
    [InlineData("ties.Tau2 = 6 * Tau1", false)]
    [InlineData("sample.sigma = 0, 0.01|sample.sigma.fit = no, yes", false)]
    public void One_more_component_is_tried_where_the_components_have_no_settings(string setting, bool tried)
    {
        PalsSpectrum three = Exact(
            Config(TwoLifetimes, "sample.tau = 0.15, 0.4, 2", "sample.intensity = 0.2, 0.5, 0.3")
        );
        string[] held = ["resolution.fwhm.fit = no", "background.level.fit = no", .. LayerTests.Split(setting)];
        PalsSensitivity mean = new Sensitivity(
            Fitter.Fit(three, Config(TwoLifetimes, held)),
            new Refits(default)
        ).Run([])[^1];
        Assert.True(Math.Abs(mean.Value - 0.83) > mean.Error);
        Near(tried ? Math.Abs(mean.Value - 0.83) : 0, mean.Model, 0.05 * mean.Error);
    }

    /// <summary>The wrong width makes every model a poor one, and the one with the slope counts all the same.</summary>
    [Theory]
    [InlineData(0.25)]
    [InlineData(0.26)]
    public void A_slope_is_tried_under_a_held_resolution_too(double fwhm)
    {
        PalsSpectrum sloping = Exact(
            Config(TwoLifetimes, "background.level = 200", "background.slope = 2", "simulation.counts = 2e7")
        );
        string[] held =
        [
            "resolution.fwhm.fit = no",
            "sample.tau.fit = no, yes",
            $"resolution.fwhm = {Common.Numbers.Exact(fwhm)}",
        ];
        PalsFit flat = Fitter.Fit(sloping, Config(TwoLifetimes, held));
        PalsFit better = Fitter.Fit(sloping, Config(TwoLifetimes, [.. held, "background.slope.fit = yes"]));
        PalsSensitivity mean = new Sensitivity(flat, new Refits(default)).Run([])[^1];
        Assert.True(mean.Model > mean.Error);
        Near(Math.Abs(flat.MeanLifetime - better.MeanLifetime), mean.Model, 0.05 * mean.Error);
    }

    [Fact]
    public void Other_resolutions_keep_the_ties_of_the_sample()
    {
        PalsSpectrum tailed = Exact(Config(TwoLifetimes, "resolution.left_tail = 0.1", "resolution.right_tail = 0.1"));
        PalsFit fit = Fitter.Fit(tailed, Config(TwoLifetimes, "ties.Tau2 = 6 * Tau1"));
        PalsSensitivity[] budget = new Sensitivity(fit, new Refits(default)).Run([]);
        Assert.True(budget[0].Model > 0);
        Near(6 * budget[0].Model, budget[1].Model, 1e-9);
    }

    /// <summary>A value that only its prior determines follows that prior.</summary>
    [Fact]
    public void A_prior_or_a_calibration_is_moved_as_an_input()
    {
        PalsFit fit = Fitter.Fit(
            Exact(WithSource),
            Config(TwoLifetimes, "source.tau = 0.3", "priors.SourceFraction = 0.1, 0.0001")
        );
        Near(
            0.02,
            new Sensitivity(fit, new Refits(default))
                .Run([("SourceFraction", 0.02)])
                .Single(row => row.Name == "SourceFraction")
                .Inputs,
            1e-4
        );

        PalsFit reference = Fitter.Fit(Exact(Config(TwoLifetimes)), Config(TwoLifetimes));
        PalsFit calibrated = Fitter.Fit(
            reference.Spectrum,
            CalibrationTests.Calibrated(reference, "sample.components = 2", "window.first = 170", "window.last = 2048")
        );
        Near(
            0.001,
            new Sensitivity(calibrated, new Refits(default))
                .Run([("Fwhm1", 0.001)])
                .Single(row => row.Name == "Fwhm1")
                .Inputs,
            2e-5
        );
    }

    [Theory]
    [InlineData("SourceFractoin", 0.02, "*Did you mean 'SourceFraction'*")]
    [InlineData("Tau1", 0.02, "*Tau1 was fitted*")]
    [InlineData("SourceFraction", 2, "*shares are fractions of one*")]
    [InlineData("SourceTau1", 5, "*Times are in ns*")]
    [InlineData("ChannelWidth", 0.02, "*Times are in ns*")]
    public void A_bad_input_is_refused(string name, double error, string message) =>
        Like(message, Refusal(() => new Sensitivity(FitOwn(WithSource), new Refits(default)).Run([(name, error)])));
}
