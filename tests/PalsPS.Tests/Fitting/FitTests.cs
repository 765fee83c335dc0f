using PalsPS.Fitting;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

public class FitTests
{
    private static readonly string[] PaperNames =
    [
        "Tau1",
        "Tau2",
        "Intensity1",
        "SourceIntensity1",
        "Fwhm1",
        "Shift1",
        "Background",
    ];
    private static readonly string[] FarStart =
    [
        "sample.tau = 0.09, 0.3",
        "sample.intensity = 0.5, 0.5",
        "source.intensity = 0.9, 0.1",
        "resolution.fwhm = 0.25",
        "resolution.shift = 0",
        "background.level = 90",
    ];

    [Theory]
    [InlineData("0.15, 0.5", "0.6, 0.4", new[] { 0.0033, 0.0086, 0.0092, 0.0020, 0.0013, 0.0007, 0.57 })]
    [InlineData("0.11, 0.35", "0.7, 0.3", new[] { 0.0033, 0.0097, 0.0128, 0.0014, 0.0014, 0.0010, 0.51 })]
    public void Without_noise_the_papers_benchmarks_give_the_truth_and_its_error_bars(
        string taus,
        string intensities,
        double[] errors
    )
    {
        PalsSpectrum spectrum = Exact(Config(Generic, $"sample.tau = {taus}", $"sample.intensity = {intensities}"));
        foreach (
            (string objective, string method) in new[]
            {
                ("chi2", "trf"),
                ("poisson", "trf"),
                ("chi2", "auto"),
                ("poisson", "auto"),
            }
        )
        {
            PalsFit fit = Fitter.Fit(
                spectrum,
                Config(Generic, [.. FarStart, $"fit.objective = {objective}", $"fit.method = {method}"])
            );
            foreach ((string name, double truth) in spectrum.Truth)
                Near(truth, fit.Find(name).Value, 1e-6 * Math.Abs(truth), name);
            foreach ((string name, double error) in PaperNames.Zip(errors))
                Near(error, fit.Find(name).Error, 0.12 * error, name + " error");
            Assert.Empty(fit.Warnings);
        }
    }

    [Fact]
    public void Flags_errors_and_covariance_move_with_a_component_when_it_is_sorted()
    {
        PalsSpectrum spectrum = Simulate(Config(Polymer));
        PalsFit rising = Fitter.Fit(spectrum, Config(Polymer, "sample.tau.fit = no, yes, yes"));
        PalsFit mixed = Fitter.Fit(
            spectrum,
            Config(
                Polymer,
                "sample.tau = 2, 0.15, 0.4",
                "sample.intensity = 0.3, 0.2, 0.5",
                "sample.tau.fit = yes, no, yes"
            )
        );
        SameResult(rising, mixed);
        Assert.Equal([false, true, true], mixed.All(Quantity.Tau).Select(tau => tau.Free));
        Near(rising.Correlation["Tau2", "Intensity3"], mixed.Correlation["Tau2", "Intensity3"], 1e-4);
    }

    [Fact]
    public void Free_shares_divide_what_the_fixed_ones_leave()
    {
        PalsFit fit = FitOwn(Config(Polymer, "sample.intensity.fit = yes, no, yes"));
        Assert.Equal(0.5, fit.Find("Intensity2").Value);
        Near(0.5, fit.Find("Intensity1").Value + fit.Find("Intensity3").Value, 1e-14);
        Near(-1, fit.Correlation["Intensity1", "Intensity3"], 1e-9);
        MatchesTruth(fit, 4);
    }

    [Theory]
    [InlineData("sample.intensity.max = 1, 0.45, 1", "Intensity2", "sample.intensity.fit = yes, no, yes", 0.45)]
    [InlineData("sample.intensity.min = 0.25, 0, 0", "Intensity1", "sample.intensity.fit = no, yes, yes", 0.25)]
    [InlineData("sample.tau.max = 1, 1, 1.9", "Tau3", "sample.tau.fit = yes, yes, no", 1.9)]
    public void A_bound_that_binds_gives_the_fit_with_that_value_fixed(
        string bound,
        string name,
        string fix,
        double value
    )
    {
        PalsSpectrum spectrum = Simulate(Config(Polymer));
        string[] start = ["sample.tau = 0.15, 0.4, 1.9", "sample.intensity = 0.25, 0.45, 0.3"];
        PalsFit bounded = Fitter.Fit(spectrum, Config(Polymer, [.. start, bound]));
        Near(Fitter.Fit(spectrum, Config(Polymer, [.. start, fix])).Statistic, bounded.Statistic, 0.01, "statistic");
        Near(value, bounded.Find(name).Value, 1e-5);
        Assert.True(bounded.Find(name).AtBound);
        Assert.Contains("AtBound", Codes(bounded));
    }

    [Fact]
    public void The_mean_lifetimes_error_is_its_scatter_over_repeats()
    {
        PalsFit[] fits = [.. Enumerable.Range(0, 200).Select(seed => FitOwn(Config(Polymer), seed))];
        double truth = 0.15 * 0.2 + 0.4 * 0.5 + 2 * 0.3;
        Near(1, Math.Sqrt(fits.Average(fit => Math.Pow((fit.MeanLifetime - truth) / fit.MeanLifetimeError, 2))), 0.15);
        Assert.InRange(fits.Count(fit => fit.Warnings.Count > 0), 0, 3);
    }

    [Fact]
    public void Log_normal_components_and_several_Gaussians_are_recovered()
    {
        PalsConfig config = Config(
            Polymer,
            "sample.sigma = 0, 0, 0.6",
            "sample.sigma.fit = no, no, yes",
            "resolution.fwhm = 0.22, 0.45",
            "resolution.weight = 0.8, 0.2",
            "resolution.shift = 0, 0.05"
        );
        MatchesTruth(
            Fitter.Fit(
                Exact(config),
                config with
                {
                    Method = "auto",
                    Model = config.Model.Map((p, _) => p.Free ? p with { Value = null } : p),
                }
            ),
            0.01
        );
    }

    [Theory]
    [InlineData("NotConverged", "fit.max_evaluations = 2", "sample.tau = 0.05, 1, 9")]
    [InlineData("PoorFit", "sample.tau = 0.3, 2", "sample.intensity = 0.7, 0.3")]
    [InlineData("ResidualStructure", "resolution.fwhm = 0.27", "resolution.fwhm.fit = no")]
    [InlineData("Degenerate", "fit.constraints = none")]
    [InlineData(
        "Degenerate",
        "source.tau = 0.4",
        "source.fraction = 0.1",
        "source.fraction.fit = yes",
        "sample.tau.fit = yes, no, yes"
    )]
    [InlineData(
        "ZeroIntensity",
        "sample.tau = 0.15, 0.4, 2, 12",
        "sample.intensity = 0.2, 0.5, 0.29, 0.01",
        "sample.tau.fit = yes, yes, yes, no"
    )]
    [InlineData("LongLifetime", "window.last = 380")]
    [InlineData("PinnedToPeak", "spectrum.zero_channel =", "resolution.shift = -0.12", "resolution.shift.fit = no")]
    [InlineData("NoSignal", "window.first = 10", "window.last = 195")]
    [InlineData("ChannelWidth", "spectrum.channel_width = 0.03")]
    public void A_doubtful_fit_says_why_and_holds_no_NaN(string code, params string[] changes)
    {
        PalsFit fit = Fitter.Fit(Simulate(Config(Polymer)), Config(Polymer, changes));
        Assert.Contains(code, Codes(fit));
        Assert.All(fit.Parameters, parameter =>
            Assert.True(double.IsFinite(parameter.Value) && double.IsFinite(parameter.Error))
        );
    }

    [Fact]
    public void Sparse_counts_do_not_pass_for_a_poor_fit_but_warn_against_chi2()
    {
        PalsConfig config = Config(Polymer, "background.level = 0.02", "simulation.counts = 3e5");
        Assert.InRange(
            Enumerable
                .Range(0, 100)
                .Count(seed => Codes(FitOwn(config, seed)).Intersect(["PoorFit", "ResidualStructure"]).Any()),
            0,
            1
        );
        Assert.Contains("LowCounts", Codes(FitOwn(config with { Objective = "chi2" })));
    }

    [Fact]
    public void A_spectrum_with_no_background_is_fitted() =>
        MatchesTruth(FitOwn(Config(Polymer, "background.level = 0", "window.first = 100", "fit.method = auto")), 4);

    [Fact]
    public void An_artefact_is_located_and_can_be_excluded()
    {
        PalsSpectrum clean = Simulate(Config(Polymer));
        PalsSpectrum bumped = clean with
        {
            Values = [.. clean.Values.Select((y, i) => i is >= 1500 and < 1520 ? y + 40 : y)],
        };
        Assert.Matches(
            @"Channels 1(49|50)\d-15[12]\d .* above",
            Fitter.Fit(bumped, Config(Polymer)).Warnings.Single(warning => warning.Code == "ResidualStructure").Message
        );
        PalsConfig without = Config(Polymer, "window.exclude = 1501-1520");
        SameResult(Fitter.Fit(clean, without), Fitter.Fit(bumped, without), errors: 0);
    }

    [Fact]
    public void A_background_range_fixes_the_background_at_its_mean()
    {
        PalsSpectrum spectrum = Simulate(Config(Polymer));
        PalsParameter background = Fitter
            .Fit(spectrum, Config(Polymer, "background.level =", "background.range = 11-110"))
            .Find("Background");
        Assert.Equal((spectrum.Values[10..110].Average(), false), (background.Value, background.Free));
    }

    [Theory]
    [InlineData("nelder-mead", "exact")]
    [InlineData("powell", "lagrangian")]
    [InlineData("trf", "lagrangian")]
    [InlineData("dual-annealing", "exact")]
    public void Every_search_finds_the_minimum_of_a_local_fit_from_the_truth(string method, string constraints)
    {
        PalsSpectrum spectrum = Simulate(Config(Generic));
        string[] start =
            method == "dual-annealing"
                ? ["sample.tau = 30, 90", "resolution.fwhm = 3", "resolution.shift = 1.5"]
                : FarStart;
        SameResult(
            Fitter.Fit(spectrum, Config(Generic)),
            Fitter.Fit(
                spectrum,
                Config(Generic, [.. start, $"fit.method = {method}", $"fit.constraints = {constraints}"])
            ),
            0.02
        );
    }

    [Fact]
    public void The_global_search_honours_fixed_values_and_bounds()
    {
        PalsFit fit = Fitter.Fit(
            Simulate(Config(Polymer)),
            Config(
                Polymer,
                "fit.method = auto",
                "sample.tau = auto, 0.15, auto",
                "sample.intensity =",
                "sample.tau.fit = yes, no, yes",
                "sample.tau.min = 1, 0.01, 0.01"
            )
        );
        Assert.Equal((0.15, 1), (fit.Find("Tau1").Value, fit.Find("Tau3").Min));
        MatchesTruth(fit, 4);
    }

    [Fact]
    public void A_second_Gaussian_is_added_only_where_one_fits_poorly()
    {
        PalsConfig open = Config("", "sample.components = 3");
        Assert.Equal(1, Fitter.Fit(Simulate(Config(Polymer)), open).Model.Gaussians);
        PalsFit fit = Fitter.Fit(
            Simulate(
                Config(
                    Polymer,
                    "resolution.fwhm = 0.2, 0.45",
                    "resolution.weight = 0.7, 0.3",
                    "resolution.shift = 0, 0"
                )
            ),
            open
        );
        Assert.Equal(2, fit.Model.Gaussians);
        Near(0.4, fit.Find("Tau2").Value, 4 * fit.Find("Tau2").Error);
    }

    [Fact]
    public void A_stopped_fit_ends_at_once() =>
        Assert.Throws<OperationCanceledException>(() =>
            Fitter.Fit(
                Simulate(Config(Generic)),
                Config(Generic, "fit.method = dual-annealing"),
                new CancellationToken(canceled: true)
            )
        );
}
