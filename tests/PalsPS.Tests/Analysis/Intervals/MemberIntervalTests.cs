using PalsPS.Analysis.Intervals;
using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Storage;

namespace PalsPS.Tests;

/// <summary>Intervals for the mean lifetime, and for the members of a joint fit.</summary>
public class MemberIntervalTests
{
    private static readonly PalsConfig Close = Config(
        TwoLifetimes,
        "sample.tau = 0.2, 0.36",
        "window.last = 700",
        "simulation.counts = 5e5"
    );

    [Theory]
    [InlineData("Profile", 0.02)]
    [InlineData("Bootstrap", 0.15)]
    [InlineData("Mcmc", 0.2)]
    public void A_well_determined_member_has_the_intervals_of_its_joint_errors(string method, double tolerance)
    {
        PalsConfig config = Config(TwoLifetimes, "window.last = 1200", "simulation.counts = 2e5");
        PalsFit member = Joint(config, "Tau1", "Tau2", "Fwhm1")[1];
        Assert.True(
            member.Find("Intensity1").Error < 0.8 * Fitter.Fit(member.Spectrum, config).Find("Intensity1").Error
        );

        PalsFit stored = FitFile.Parse(FitFile.Write(member), "").Fit;
        PalsInterval[] intervals = Run(stored, method, "Tau2", "Intensity1", "Fwhm1", "MeanLifetime");
        Assert.Equal(["Tau2", "Intensity1", "Fwhm1", "MeanLifetime"], intervals.Select(interval => interval.Name));
        Assert.All(intervals, interval =>
        {
            Near(interval.Error, (interval.Upper - interval.Lower) / 2, tolerance * interval.Error, interval.Name);
            Near(
                interval.Value,
                (interval.Upper + interval.Lower) / 2,
                1.5 * tolerance * interval.Error,
                interval.Name
            );
            Assert.Empty(interval.Warnings);
        });
    }

    [Fact]
    public void At_the_end_of_a_members_profile_the_joint_statistic_has_risen_by_one()
    {
        PalsFit[] fits = Joint(Close, "Fwhm1");
        PalsInterval interval = Run(fits[0], "Profile", "Tau2").Single();
        Assert.True(interval.Upper - interval.Value > 1.05 * (interval.Value - interval.Lower));
        foreach (double end in new[] { interval.Lower, interval.Upper })
        {
            PalsModel held = fits[0]
                .Model.Map((p, _) => p.Name == "Tau2" ? p with { Value = end, GivenFree = false } : p);
            double[] start = [.. fits[0].State];
            start[held.Layout.IndexOf("Tau2")] = end;
            JointPart Part(PalsFit fit, int b) =>
                new(
                    new FitData(fit.Spectrum, Close),
                    b == 0 ? held : fit.Model,
                    fit.Sharing,
                    b == 0 ? start : fit.State
                );
            Near(
                1,
                JointDescent.Run([.. fits.Select(Part)], new JointWork(1, default))[0].Joint.Statistic
                    - fits[0].Joint.Statistic,
                0.03
            );
        }
    }

    [Fact]
    public void The_mean_of_one_component_has_the_profile_of_its_lifetime()
    {
        PalsFit fit = FitOwn(Config(TwoLifetimes, "sample.tau = 0.3", "sample.intensity =", "simulation.counts = 300"));
        PalsInterval[] intervals = Run(fit, "Profile", "Tau1", "Mean*");
        Near(intervals[0].Lower, intervals[1].Lower, 0.01 * intervals[0].Error);
        Near(intervals[0].Upper, intervals[1].Upper, 0.01 * intervals[0].Error);
    }

    [Fact]
    public void The_mean_comes_only_when_it_is_asked_for()
    {
        PalsFit fit = FitOwn(Close);
        Assert.DoesNotContain(IntervalTarget.Select(fit, ["*"]), target => target.Index is null);
        Assert.DoesNotContain(IntervalTarget.Select(fit, ["*n*"]), target => target.Index is null);
        Assert.DoesNotContain(IntervalTarget.Select(fit, null), target => target.Index is null);
    }

    [Fact]
    public void The_curve_of_a_well_determined_profile_is_a_parabola()
    {
        PalsInterval interval = Run(FitOwn(Config(TwoLifetimes)), "Profile", "MeanLifetime").Single();
        ProfilePoint[] curve = interval.Profile.Value;
        Assert.Equal(curve.OrderBy(point => point.Value), curve);
        Assert.True(curve[0].Rise > 2 && curve[^1].Rise > 2);
        Assert.All(curve, point =>
            Near(Math.Pow((point.Value - interval.Value) / interval.Error, 2), point.Rise, 0.03)
        );
    }

    private static PalsFit[] Joint(PalsConfig config, params string[] shared) =>
        Jointly([.. Repeats(config, 4).Select(spectrum => (spectrum, config))], shared, threads: 1);

    private static PalsInterval[] Run(PalsFit fit, string method, params string[] names) =>
        IntervalStudy
            .Create(fit, new IntervalOptions(method, Samples: method == "Bootstrap" ? 400 : null, Parameters: names))
            .Run();
}
