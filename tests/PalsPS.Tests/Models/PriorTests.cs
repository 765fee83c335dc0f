using PalsPS.Analysis.Intervals;
using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Joint;

namespace PalsPS.Tests;

public class PriorTests
{
    private static readonly PalsSpectrum[] Spectra = Repeats(Config(Polymer), 3);

    /// <summary>The mean of two equal measurements lies between them, and is √2 more precise.</summary>
    [Theory]
    [MemberData(nameof(TieTests.EveryWayToFit), MemberType = typeof(TieTests))]
    public void A_prior_as_wide_as_the_error_and_two_away_moves_the_value_by_one(
        string objective,
        string method,
        string constraints
    )
    {
        PalsFit plain = Fit($"fit.objective = {objective}");
        PalsParameter before = plain.Find("Tau3");
        PalsFit fit = Fit(
            Prior(before, errorsAway: 2),
            $"fit.objective = {objective}",
            $"fit.method = {method}",
            $"fit.constraints = {constraints}"
        );

        Near(before.Value + before.Error, fit.Find("Tau3").Value, 0.02 * before.Error);
        Near(before.Error / Math.Sqrt(2), fit.Find("Tau3").Error, 0.01 * before.Error);
        Near(plain.Statistic + 2, fit.Statistic, 0.03);
        Near(fit.Curve.Sum(point => point.Residual * point.Residual), fit.ChiSquare, 1e-6);
        Assert.Equal(plain.DegreesOfFreedom + 1, fit.DegreesOfFreedom);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void A_prior_acts_on_the_share_that_a_sum_makes_dependent()
    {
        PalsParameter before = Fit().Find("Intensity2");
        PalsParameter after = Fit(Prior(before, errorsAway: 2)).Find("Intensity2");
        Near(before.Value + before.Error, after.Value, 0.05 * before.Error);
        Near(before.Error / Math.Sqrt(2), after.Error, 0.03 * before.Error);
    }

    /// <summary>
    /// The difference of two equal measurements has √2 times their error, so the limit is 4.65 errors.
    /// </summary>
    [Theory]
    [InlineData(4.5, false)]
    [InlineData(4.8, true)]
    public void A_prior_that_the_counts_contradict_is_a_warning(double errorsAway, bool warns) =>
        Assert.Equal(warns, Codes(Fit(Prior(Fit().Find("Tau3"), errorsAway))).Contains(WarningCodes.PriorConflict));

    [Fact]
    public void A_prior_frees_a_parameter_that_is_fixed_by_default_and_its_error_reaches_the_others()
    {
        PalsSpectrum spectrum = Exact(Config(Generic));
        PalsParameter Tau(params string[] changes) => Fitter.Fit(spectrum, Config(Generic, changes)).Find("Tau1");

        PalsFit fit = Fitter.Fit(spectrum, Config(Generic, "priors.SourceFraction = 0.5, 0.01"));
        Near(0.01, fit.Find("SampleFraction").Error, 1e-4);

        // The source's 0.5 ns equals Tau2, so the counts cannot narrow the prior, and its part adds in quadrature.
        double Intensity(double fraction) =>
            Fitter
                .Fit(spectrum, Config(Generic, $"source.fraction = {Numbers.Exact(fraction)}"))
                .Find("Intensity1")
                .Value;
        double moved = (Intensity(0.51) - Intensity(0.49)) / 2;
        double plain = Fitter.Fit(spectrum, Config(Generic)).Find("Intensity1").Error;
        Near(double.Hypot(plain, moved), fit.Find("Intensity1").Error, 0.01 * plain);
        Near(Tau().Error, fit.Find("Tau1").Error, 0.01 * Tau().Error);
    }

    [Theory]
    [InlineData("poisson")]
    [InlineData("chi2")]
    public void A_prior_on_a_shared_parameter_counts_once(string objective)
    {
        PalsFit[] plain = Joint($"fit.objective = {objective}");
        PalsParameter before = plain[0].Find("Tau3");
        PalsFit[] fits = Joint(Prior(before, errorsAway: 2), $"fit.objective = {objective}");
        Near(before.Value + before.Error, fits[0].Find("Tau3").Value, 0.02 * before.Error);
        Near(before.Error / Math.Sqrt(2), fits[0].Find("Tau3").Error, 0.01 * before.Error);
        Near(plain[0].Joint.Statistic + 2, fits[0].Joint.Statistic, 0.03);
        Assert.Equal(plain[0].Joint.DegreesOfFreedom + 1, fits[0].Joint.DegreesOfFreedom);
    }

    [Fact]
    public void A_prior_on_an_unshared_parameter_counts_in_each_spectrum() =>
        Assert.Equal(
            Joint()[0].Joint.DegreesOfFreedom + Spectra.Length,
            Joint("priors.Tau1 = 0.15, 0.01")[0].Joint.DegreesOfFreedom
        );

    [Theory]
    [InlineData(IntervalStudy.Profile, 0.02)]
    [InlineData(IntervalStudy.Bootstrap, 0.12)]
    [InlineData(IntervalStudy.Mcmc, 0.15)]
    public void Intervals_include_a_prior(string method, double tolerance)
    {
        PalsParameter before = Fit().Find("Tau3");
        PalsFit fit = Fit(Prior(before, errorsAway: 2));
        PalsInterval interval = IntervalStudy.Create(fit, new IntervalOptions(method, Parameters: ["Tau3"])).Run()[0];
        double error = before.Error / Math.Sqrt(2);
        Near(error, (interval.Upper - interval.Lower) / 2, tolerance * error);
        Near(before.Value + before.Error, (interval.Upper + interval.Lower) / 2, 2 * tolerance * error);
    }

    private static string Prior(PalsParameter parameter, double errorsAway) =>
        $"priors.{parameter.Name} = {Numbers.Exact(parameter.Value + errorsAway * parameter.Error)}, "
        + Numbers.Exact(parameter.Error);

    private static PalsFit Fit(params string[] changes) => Fitter.Fit(Spectra[0], Config(Polymer, changes));

    private static PalsFit[] Joint(params string[] changes) =>
        Jointly([.. Spectra.Select(spectrum => (spectrum, Config(Polymer, changes)))], ["Tau3"], threads: 2);
}
