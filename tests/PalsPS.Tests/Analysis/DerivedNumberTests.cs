using PalsPS.Analysis;
using PalsPS.Analysis.Intervals;
using PalsPS.Analysis.Pores;
using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Storage;

namespace PalsPS.Tests;

public class DerivedNumberTests
{
    [Fact]
    public void The_mean_lifetime_and_the_signal_do_not_depend_on_the_scale_of_the_shares()
    {
        string[] source = ["source.tau = 0.8", "source.fraction = 0.1"];
        PalsFit exact = FitOwn(Config(TwoLifetimes));
        PalsFit floating = Fitter.Fit(
            exact.Spectrum,
            Config(
                TwoLifetimes,
                "fit.constraints = none",
                "sample.intensity = 0.5, 0.3",
                "sample.intensity.fit = no, yes",
                "resolution.weight = 0.5"
            )
        );
        Near(0.7 * 0.3 + 0.3 * 2, floating.MeanLifetime, 4 * exact.MeanLifetimeError);
        Near(exact.MeanLifetime, floating.MeanLifetime, 0.01 * exact.MeanLifetimeError);
        Near(exact.MeanLifetimeError, floating.MeanLifetimeError, 0.01 * exact.MeanLifetimeError);
        Near(exact.SignalCounts, floating.SignalCounts, 1);
        Near(floating.Curve[99].Fit, FitFile.Parse(FitFile.Write(floating), "fit.json").Fit.Curve[99].Fit, 1e-9);

        // All but e⁻⁹ of the longer component's 27% lies within the simulated channels.
        PalsConfig withSource = Config(TwoLifetimes, source);
        Near(2e6, Fitter.Fit(Exact(withSource), withSource).SignalCounts, 100);
    }

    [Fact]
    public void A_bootstrap_does_not_add_the_bias_of_chi2_a_second_time()
    {
        PalsFit fit = FitOwn(
            Config(TwoLifetimes, "simulation.counts = 2e5", "background.level = 2", "fit.objective = chi2")
        );
        PalsInterval interval = IntervalStudy.Create(fit, new IntervalOptions("Bootstrap", Parameters: ["Tau2"])).Run()[
            0
        ];
        Assert.InRange(interval.Value, 1.9, 2 - 2 * interval.Error);
        Near(interval.Value, (interval.Lower + interval.Upper) / 2, 0.2 * interval.Error);
    }

    [Fact]
    public void Trapping_rates_follow_their_formulas_over_the_chosen_components()
    {
        PalsConfig config = Config(
            Polymer,
            "sample.tau = 0.1, 0.25, 0.5, 2",
            "sample.intensity = 0.4, 0.24, 0.16, 0.2",
            "sample.tau.fit = no"
        );
        PalsTrapping found = Trapping.From(Fitter.Fit(Exact(config), config), [1, 2, 3], [1e14, 2e14]);
        string[] names =
        [
            "BulkTau",
            "DefectTau1",
            "Kappa1",
            "Concentration1",
            "DefectTau2",
            "Kappa2",
            "Concentration2",
        ];
        double[] values = [1 / (0.5 * 10 + 0.3 * 4 + 0.2 * 2), 0.25, 0.3 * 6, 1.8e-5, 0.5, 0.2 * 8, 0.8e-5];
        Assert.Equal(names, found.Parameters.Select(estimate => estimate.Name));
        Assert.All(values.Zip(found.Parameters), pair => Near(pair.First, pair.Second.Value, 1e-6 * pair.First));
        Assert.Empty(found.Warnings);
    }

    [Fact]
    public void One_trapping_coefficient_serves_all_defects_and_one_in_another_unit_is_reported()
    {
        PalsFit fit = FitOwn(Config(Polymer));
        PalsTrapping found = Trapping.From(fit, null, [1e5]);
        Near(found.Parameters[5].Value * 1e4, found.Parameters[6].Value, 1e-6);
        Assert.Equal(["OutsideModel", "OutsideModel", "NotADefect"], found.Warnings.Select(warning => warning.Code));
        Like("Concentration1 is *for each atom. -TrappingCoefficient is in 1/s*", found.Warnings[0].Message);
        Like(
            "Tau3 is 2* ns, which is positronium*-Component 1, 2.",
            Trapping.From(fit, [1, 3], null).Warnings.Single().Message
        );
    }

    [Fact]
    public void A_defect_that_is_positronium_is_reported_once()
    {
        PalsFit fit = FitOwn(
            Config(
                TwoLifetimes,
                "sample.model = trapping",
                "sample.tau = 4",
                "sample.intensity = 0.2",
                "sample.bulk_tau = 0.2",
                "sample.defect_tau = 1",
                "sample.kappa = 1"
            )
        );
        Assert.Single(Trapping.From(fit, null, null).Warnings, warning => warning.Code == "NotADefect");
        Assert.Single(Trapping.From(fit with { Warnings = [] }, null, null).Warnings);
        Assert.Equal(2, Trapping.From(fit, [1, 2, 3], null).Warnings.Count(warning => warning.Code == "NotADefect"));
    }

    [Theory]
    [InlineData(new[] { 1 }, 1, "two or more different components out of the fit's 3. Correct -Component")]
    [InlineData(new[] { 1, 1 }, 1, "two or more different")]
    [InlineData(new[] { 0, 1 }, 1, "two or more different")]
    [InlineData(new[] { 1, 4 }, 1, "two or more different")]
    [InlineData(new[] { 1, 2 }, 2, "2 trapping coefficients were given for 1 defect(s). Give one for all")]
    public void A_bad_choice_of_trapping_components_is_refused(int[] chosen, int coefficients, string cause) =>
        Like(
            $"test: *{cause}*",
            Refusal(() => Trapping.From(FitOwn(Config(Polymer)), chosen, new double[coefficients]))
        );

    [Fact]
    public void Components_without_intensity_give_no_trapping_rates()
    {
        PalsFit fit = FitOwn(
            Config(Polymer, "sample.intensity = 0, 0, 1", "sample.intensity.fit = no", "sample.tau.fit = no")
        );
        Like("test: the chosen components have no intensity*", Refusal(() => Trapping.From(fit, [1, 2], null)));
    }

    [Fact]
    public void A_pore_comes_from_the_longest_component_or_the_one_that_is_named()
    {
        PalsConfig config = Config(
            TwoLifetimes,
            "sample.model = trapping",
            "sample.bulk_tau = 0.2",
            "sample.defect_tau = 0.7",
            "sample.kappa = 1",
            "sample.tau = 2, 5",
            "sample.intensity = 0.2, 0.2",
            "sample.sigma = 0.05, 0"
        );
        PalsFit fit = Fitter.Fit(Exact(config), config);
        var model = new PoreSizes("Sphere", 300);
        Near(0.47401, model.FromFit(fit, null).Size, 1e-4);
        Near(0.28485, model.FromFit(fit, 3).Size, 1e-4);
        Assert.Equal(
            [false, true, false],
            new[] { 2, 3, 4 }.Select(number => model.FromFit(fit, number).Spread.HasValue)
        );
        Assert.Equal(fit.Warnings, model.FromFit(fit, 4).Warnings);
        Like("test: there is no component 5: the fit has 4*", Refusal(() => model.FromFit(fit, 5)));
        Like(
            "test: a lifetime of 0.1* ns is outside the range of the sphere model, 0.5 to 14* ns. Choose*",
            Refusal(() => model.FromFit(fit, 1))
        );
    }

    [Theory]
    [InlineData("Sphere")]
    [InlineData("Cube")]
    public void A_wide_spread_of_sizes_matches_an_integral_over_the_lifetimes(string geometry)
    {
        PalsConfig config = Config(TwoLifetimes, "sample.tau = 0.3, 3", "sample.sigma = 0, 0.9", "sample.tau.fit = no");
        var model = new PoreSizes(geometry, 300);
        double s = Math.Sqrt(Math.Log(1.09));
        double[] nodes = [.. Enumerable.Range(-55, 111).Select(k => k / 10.0)];
        double Mean(int power) =>
            nodes.Sum(z =>
                0.1
                * Math.Exp(-z * z / 2)
                / Math.Sqrt(2 * Math.PI)
                * Math.Pow(model.FromLifetime(3 * Math.Exp(s * z - s * s / 2), 0).Size, power)
            );
        Near(Math.Sqrt(Mean(2) - Mean(1) * Mean(1)), model.FromFit(FitOwn(config), null).Spread.Value, 2e-6);
    }

    [Theory]
    [InlineData(110, 2, "110")]
    [InlineData(99.7, 2, "100")]
    [InlineData(12345.6, 4, "12346")]
    [InlineData(0.012345, 2, "0.012")]
    [InlineData(2.5e9, 2, "2.5E+09")]
    [InlineData(-0.0, 3, "0")]
    public void A_short_number_is_written_out(double value, int digits, string text) =>
        Assert.Equal(text, Numbers.Short(value, digits));

    [Fact]
    public void Zero_has_no_sign() =>
        Assert.Equal(
            ["0.00", "-0.01", "0", "0.000(20)"],
            [Numbers.Fixed(-0.001, 2), Numbers.Fixed(-0.01, 2), Numbers.Exact(-0.0), Numbers.WithError(-1e-5, 0.02)]
        );

    [Fact]
    public void A_bulk_lifetime_that_was_held_has_no_error_when_it_is_derived()
    {
        PalsConfig config = Config(
            TwoLifetimes,
            "sample.model = trapping",
            "sample.bulk_tau = 0.197",
            "sample.bulk_tau.fit = no",
            "sample.defect_tau = 0.4",
            "sample.kappa = 3",
            "sample.tau = 2",
            "sample.intensity = 0.2"
        );
        Assert.All(Enumerable.Range(1, 5), seed =>
            Assert.Equal("BulkTau = 0.197", Trapping.From(FitOwn(config, seed), null, null).Parameters[0].ToString())
        );
    }
}
