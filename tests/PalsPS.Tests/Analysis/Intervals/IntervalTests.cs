using MathNet.Numerics.Statistics;
using PalsPS.Analysis.Distributions;
using PalsPS.Analysis.Intervals;
using PalsPS.Configuration.Layers;
using PalsPS.Fitting;
using PalsPS.Fitting.Joint;

namespace PalsPS.Tests;

public class IntervalTests
{
    /// <summary>Two lifetimes that the counts barely tell apart, so that samples cross.</summary>
    private static readonly string[] Close =
    [
        "sample.tau = 0.3, 0.36",
        "sample.intensity = 0.5, 0.5",
        "sample.intensity.fit = no",
        "simulation.counts = 1e5",
    ];

    private static readonly PalsFit Plain = FitOwn(Config(TwoLifetimes));

    [Theory]
    [InlineData("Tau2", 0.95, 3.8415, "")]
    [InlineData("Intensity1", IntervalOptions.OneSigma, 1, "")]
    [InlineData("Tau1", 0.99, 6.6349, "simulation.counts = 2e3|background.level = 0.1")]
    [InlineData("Background", 0.95, 3.8415, "simulation.counts = 2e3|background.level = 0.05")]
    public void A_profile_ends_where_the_statistic_has_risen_by_the_quantile(
        string name,
        double level,
        double rise,
        string changes
    )
    {
        PalsFit fit = FitOwn(Config(TwoLifetimes, LayerTests.Split(changes)));
        PalsInterval interval = Run(fit, new IntervalOptions("Profile", level, Parameters: [name]))[0];
        foreach (double end in new[] { interval.Lower, interval.Upper })
        {
            PalsModel held = fit.Model.Map((p, _) => p.Name == name ? p with { Value = end, GivenFree = false } : p);
            Near(
                rise,
                Fitter.Fit(fit.Spectrum, fit.Config with { Model = held }).Statistic - fit.Statistic,
                0.005 * rise
            );
        }

        Assert.InRange(interval.Value, interval.Lower, interval.Upper);
        Assert.Equal(
            (fit.Name, name, "Profile", level, fit.Find(name).Error),
            (interval.Fit, interval.Name, interval.Method, interval.Level, interval.Error)
        );
        Assert.Empty(interval.Samples);
    }

    [Theory]
    [InlineData("sample.tau.min = 0.01, 1.998", "Tau2", 1.998, true)]
    [InlineData("sample.tau.max = 2.002", "Tau2", 2.002, false)]
    [InlineData("sample.intensity.max = 1, 0.3001", "Intensity1", 0.6999, true)]
    [InlineData("sample.intensity.min = 0, 0.2999", "Intensity1", 0.7001, false)]
    public void A_profile_stops_at_its_own_bound_or_at_one_that_a_sum_passes_on(
        string bound,
        string name,
        double end,
        bool below
    )
    {
        PalsConfig config = Config(TwoLifetimes, bound);
        PalsInterval interval = Run(
            Fitter.Fit(Exact(config), config),
            new IntervalOptions("Profile", Parameters: [name])
        )[0];
        Near(end, below ? interval.Lower : interval.Upper, 1e-8);
        Near(
            interval.Error,
            Math.Abs((below ? interval.Upper : interval.Lower) - interval.Value),
            0.02 * interval.Error
        );
        Assert.Equal("OpenInterval", interval.Warnings.Single().Code);
    }

    [Theory]
    [InlineData("Bootstrap", 0.9)]
    [InlineData("Mcmc", 0.5)]
    public void An_interval_holds_its_levels_share_of_the_samples(string method, double level)
    {
        var study = IntervalStudy.Create(Plain, new IntervalOptions(method, level, Samples: 200));
        Assert.Equal(0, study.Done);
        PalsInterval interval = study.Run()[0];
        Assert.Equal((200, 1), (interval.Samples.Length, study.Done));
        Near((1 - level) * 100, interval.Samples.Count(sample => sample < interval.Lower), 1);
        Near((1 - level) * 100, interval.Samples.Count(sample => sample > interval.Upper), 1);
    }

    [Fact]
    public void A_profile_shows_its_progress()
    {
        var study = IntervalStudy.Create(Plain, new IntervalOptions("Profile"));
        study.Run();
        Assert.Equal(1, study.Done);
    }

    [Theory]
    [InlineData("Bootstrap")]
    [InlineData("Mcmc")]
    public void Components_that_are_alike_rise_in_every_sample(string method)
    {
        PalsInterval[] taus = Run(Noiseless(Close), new IntervalOptions(method, Samples: 400, Parameters: ["Tau*"]));
        Assert.All(taus[0].Samples.Zip(taus[1].Samples), pair => Assert.True(pair.First <= pair.Second));
        Assert.DoesNotContain(taus[0].Warnings, warning => warning.Code == "Renumbered");
    }

    [Fact]
    public void Components_that_differ_do_not_cross_unnoticed()
    {
        PalsFit fit = Noiseless([.. Close, "sample.tau = 0.3, 0.32", "sample.intensity = 0.3, 0.7"]);
        PalsInterval[] chains = Run(fit, new IntervalOptions("Mcmc", Samples: 400, Parameters: ["Tau*"]));
        Assert.All(chains[0].Samples.Zip(chains[1].Samples), pair => Assert.True(pair.First <= pair.Second));

        PalsInterval[] refits = Run(fit, new IntervalOptions("Bootstrap", Samples: 100, Parameters: ["Tau*"]));
        int crossed = refits[0].Samples.Zip(refits[1].Samples).Count(pair => pair.First > pair.Second);
        Like(
            $"Renumbered: In {crossed} of 100 refits*changed places. Their samples*Bound the lifetimes*",
            refits[0].Warnings[^1].ToString()
        );

        // Where the two lifetimes meet, both are the mean lifetime.
        PalsInterval profile = Run(fit, new IntervalOptions("Profile", Parameters: ["Tau1"]))[0];
        Near(fit.MeanLifetime, profile.Upper, 0.001);
        Assert.InRange(profile.Profile.Value.Max(point => point.Value), profile.Value, profile.Upper + 0.001);
        Like(
            "OpenInterval: *Tau1 ends where components*change places, not where*",
            profile.Warnings.Single().ToString()
        );
    }

    [Fact]
    public void A_joint_fit_shares_by_rank_even_if_a_local_fit_lets_components_cross()
    {
        // From this start the component that begins shorter ends as the longer one.
        PalsConfig config = Config(
            TwoLifetimes,
            "sample.tau = 2, auto",
            "sample.intensity =",
            "sample.tau.fit = no, yes"
        );
        PalsConfig crossing = Config(
            TwoLifetimes,
            "sample.tau = 1, 1.001",
            "sample.intensity = 0.001, 0.999",
            "fit.method = nelder-mead",
            "fit.refine = yes"
        );
        PalsSpectrum[] spectra = Repeats(Config(TwoLifetimes), 6);
        foreach (PalsConfig used in new[] { config, crossing, crossing with { Method = "dual-annealing" } })
        {
            string name = used == config ? "Tau2" : "Tau1";
            PalsFit[] fits = Jointly(
                [.. spectra.Select((spectrum, i) => (spectrum, used with { Seed = i }))],
                [name],
                2
            );
            Assert.Single(fits.Select(fit => fit.Find("Tau1").Value).Distinct());
            Assert.Equal(["Tau1"], fits[0].Joint.Shared);
            Assert.All(fits, fit => Near(2, fit.Find("Tau2").Value, 0.03));
        }
    }

    [Fact]
    public void Chains_sample_the_posterior_and_report_their_quality()
    {
        PalsInterval[] intervals = Run(Plain, new IntervalOptions("Mcmc", Samples: 8000));
        Assert.All(intervals, interval =>
        {
            Near(interval.Error, interval.Samples.StandardDeviation(), 0.06 * interval.Error, interval.Name);
            Assert.InRange(interval.RHat.Value, 0.999, 1.01);
            Assert.InRange(interval.EffectiveSamples.Value, 2400, 8000);
        });
    }

    [Fact]
    public void Chains_keep_within_the_bounds_and_say_when_they_are_too_short()
    {
        PalsFit fit = Noiseless(["sample.tau.min = 0.01, 1.999", "sample.tau.max = 2.001"]);
        PalsInterval interval = Run(fit, new IntervalOptions("Mcmc", Samples: 40, Parameters: ["Tau2"]))[0];
        Assert.All(interval.Samples, tau => Assert.InRange(tau, 1.999, 2.001));
        Like(
            "NotConverged: The chains for Tau2 have not mixed (R-hat *, * effective samples)*",
            interval.Warnings.Single().ToString()
        );
    }

    [Fact]
    public void Chains_that_agree_still_need_enough_independent_samples()
    {
        PalsInterval[] intervals = Run(Plain, new IntervalOptions("Mcmc", Samples: 160));
        PalsInterval[] agreeing = Array.FindAll(intervals, one => one.RHat < 1.05 && one.EffectiveSamples < 100);
        Assert.NotEmpty(agreeing);
        Assert.All(agreeing, interval => Assert.Equal("NotConverged", interval.Warnings.Single().Code));
    }

    /// <summary>The counts say nothing of a lifetime without intensity, so its posterior is flat.</summary>
    [Fact]
    public void Chains_spread_an_undetermined_lifetime_evenly_between_its_bounds()
    {
        PalsConfig config = Config(
            TwoLifetimes,
            "sample.tau = 0.3, 2, 7",
            "sample.tau.min = 0.01, 0.01, 5",
            "sample.tau.max = 4, 4, 9",
            "sample.intensity = 0.7, 0.3, 0",
            "sample.intensity.fit = yes, yes, no"
        );
        PalsFit fit = Fitter.Fit(Exact(Config(TwoLifetimes)), config);
        PalsInterval[] taus = Run(fit, new IntervalOptions("Mcmc", Parameters: ["Tau2", "Tau3"]));
        Near(taus[0].Error, taus[0].Samples.StandardDeviation(), 0.1 * taus[0].Error, "the determined one");
        Near(7, taus[1].Samples.Mean(), 0.2, "the middle");
        Near(4 / Math.Sqrt(12), taus[1].Samples.StandardDeviation(), 0.1, "the spread");
    }

    /// <summary>All else is at its best for that lifetime, so only the walk towards the truth goes downhill.</summary>
    [Theory]
    [InlineData(1.9)]
    [InlineData(2.1)]
    public void A_deeper_minimum_on_one_side_alone_is_reported(double stoppedAt)
    {
        PalsConfig config = Config(TwoLifetimes, FormattableString.Invariant($"sample.tau = 0.3, {stoppedAt}"));
        PalsModel held = ModelEditor.Edit(config.Model, Typed(), ["Tau2"], [], []);
        PalsFit best = Fitter.Fit(Exact(Config(TwoLifetimes)), config with { Model = held });
        PalsModel freed = ModelEditor.Edit(best.Model, Typed(), [], ["Tau2"], []);
        PalsFit stopped = Fitter.Fit(best.Spectrum, config with { Model = freed, MaxEvaluations = 1 });

        PalsInterval interval = Run(stopped, new IntervalOptions("Profile", Parameters: ["Tau2"]))[0];
        Near(stoppedAt, interval.Value, 1e-9);
        Assert.Contains(interval.Warnings, warning => warning.Code == "DeeperMinimum");
    }

    [Fact]
    public void The_error_of_a_measured_background_moves_no_sample_beyond_a_bound()
    {
        string[] changes =
        [
            "background.level =",
            "background.range = 11-12",
            "sample.tau.min = 0.01, 1.99",
            "sample.tau.max = 2.01",
        ];
        PalsFit fit = Fitter.Fit(Exact(Config(TwoLifetimes)), Config(TwoLifetimes, changes));
        PalsInterval interval = Run(fit, new IntervalOptions("Mcmc", Samples: 200, Parameters: ["Tau2"]))[0];
        Assert.All(interval.Samples, tau => Assert.InRange(tau, 1.99, 2.01));
        Like("Tau2 = * [*, *]", interval.ToString());
    }

    /// <summary>A chain x' = ρx + noise is worth (1 − ρ) / (1 + ρ) of its length.</summary>
    [Fact]
    public void A_correlated_chain_is_worth_fewer_samples()
    {
        var random = new Random(1);
        double[] Chain()
        {
            double[] chain = new double[20_000];
            for (int i = 1; i < chain.Length; i++)
                chain[i] = 0.8 * chain[i - 1] + random.NextDouble();
            return chain;
        }

        Near(40_000 / 9.0, ChainStatistics.Convergence([Chain(), Chain()]).Effective, 400);
        Assert.Equal(
            (double.PositiveInfinity, 0),
            ChainStatistics.Convergence([
                [1, 1],
                [1, 1],
            ])
        );

        // Within the chains the variance is 2, and between their means 8.
        Near(
            Math.Sqrt((2 / 2.0 + 8) / 2),
            ChainStatistics
                .Convergence([
                    [0, 2],
                    [4, 6],
                ])
                .RHat,
            1e-12
        );
    }

    [Fact]
    public void A_fit_that_cannot_have_intervals_is_refused()
    {
        PalsConfig config = Config(TwoLifetimes);

        string Refused(PalsFit fit, string method = "Profile", string[] names = null) =>
            Refusal(() => Run(fit, new IntervalOptions(method, Parameters: names)));

        Like(
            "test: with constraints = none*constraints = exact.",
            Refused(FitOwn(config with { Constraints = "none" }))
        );
        Like("test: -Parameter names only parameters that this fit holds*", Refused(Plain, names: ["TimeZero"]));
        Like("-Parameter: 'Tau9' matches no*", Refused(Plain, names: ["Tau9"]));
        Like("test: noise can be drawn for up to 1e9*", Refused(Noiseless(["simulation.counts = 1e12"]), "Bootstrap"));

        // No channel is beyond that limit here, but the sum over the background's range is.
        PalsSpectrum high = Exact(Config(TwoLifetimes, "background.level = 1e8", "simulation.counts = 1e9"));
        PalsFit ranged = Fitter.Fit(high, Config(TwoLifetimes, "background.level =", "background.range = 1-20"));
        Like("test: noise can be drawn for up to 1e9*", Refused(ranged, "Bootstrap"));

        PalsFit heldSample = FitOwn(Config(TwoLifetimes, "sample.tau.fit = no", "sample.intensity.fit = no"));
        Like("test: -Parameter names only parameters that this fit holds*", Refused(heldSample, names: ["Mean*"]));
    }

    public static TheoryData<string> LongTasks() =>
        ["Profile", "Bootstrap", "Mcmc", "Distribution", "Broadening", "Joint", "Choice", "Fit"];

    [Theory]
    [MemberData(nameof(LongTasks))]
    public void Every_long_task_can_be_stopped(string task)
    {
        var stopped = new CancellationToken(canceled: true);
        PalsFit broad = FitOwn(Config(TwoLifetimes, "sample.sigma = 0, 0.1"));
        Assert.ThrowsAny<OperationCanceledException>(() =>
            task switch
            {
                "Distribution" => new Inversion(broad, null, null, stopped).Run("Smooth", null),
                "Broadening" => new Inversion(Plain, null, null, stopped),
                "Joint" => Jointly([(Plain.Spectrum, Plain.Config)], ["Tau1"], 1, stopped),
                "Choice" => Fitter.Fit(Plain.Spectrum, Config(""), stopped),
                "Fit" => Fitter.Fit(Plain.Spectrum, Plain.Config, stopped),
                _ => (object)IntervalStudy.Create(Plain, new IntervalOptions(task), stopped).Run(),
            }
        );
    }

    /// <summary>Each chain is one piece of parallel work, so it has to look at the token itself.</summary>
    [Fact]
    public async Task A_chain_stops_in_the_middle()
    {
        using var stop = new CancellationTokenSource();
        var study = IntervalStudy.Create(Plain, new IntervalOptions("Mcmc", Samples: 400_000, Threads: 1), stop.Token);
        Task<PalsInterval[]> work = Task.Run(study.Run);
        SpinWait.SpinUntil(() => study.Done > 0 || work.IsCompleted);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => work);
        Assert.InRange(study.Done, 0, 0.24);
    }

    private static PalsFit Noiseless(string[] changes) =>
        Fitter.Fit(Exact(Config(TwoLifetimes, changes)), Config(TwoLifetimes, changes));

    private static PalsInterval[] Run(PalsFit fit, IntervalOptions options) => IntervalStudy.Create(fit, options).Run();
}
