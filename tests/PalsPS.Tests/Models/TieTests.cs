using PalsPS.Analysis;
using PalsPS.Analysis.Intervals;
using PalsPS.Configuration;
using PalsPS.Fitting;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Storage;

namespace PalsPS.Tests;

public class TieTests
{
    private const string Positronium = "ties.Intensity1 = Intensity3 / 3";

    private static readonly string[] Obeying = ["sample.tau = 0.125, 0.4, 2", "sample.intensity = 0.1, 0.6, 0.3"];
    private static readonly PalsSpectrum[] Spectra = Repeats(Config(Polymer, Obeying), 3);

    public static TheoryData<string, string, string> EveryWayToFit()
    {
        TheoryData<string, string, string> ways = [];
        foreach (string objective in new[] { "poisson", "chi2" })
        {
            foreach (string method in new[] { "auto", "trf", "nelder-mead", "powell", "dual-annealing" })
            {
                ways.Add(objective, method, "exact");
                ways.Add(objective, method, "lagrangian");
            }
        }

        return ways;
    }

    [Theory]
    [MemberData(nameof(EveryWayToFit))]
    public void A_tie_holds_and_adds_a_degree_of_freedom(string objective, string method, string constraints)
    {
        // With this many counts the model is linear within the errors, which the formulas below assume.
        string[] precise =
        [
            .. Obeying,
            "simulation.counts = 1e9",
            "background.level = 5000",
            $"fit.objective = {objective}",
        ];
        PalsFit untied = FitOwn(Config(Polymer, precise));
        PalsConfig config = Config(
            Polymer,
            [.. precise, Positronium, $"fit.method = {method}", $"fit.constraints = {constraints}"]
        );
        PalsFit fit = Fitter.Fit(untied.Spectrum, config);
        PalsParameter para = fit.Find("Intensity1");
        PalsParameter ortho = fit.Find("Intensity3");
        Near(ortho.Value / 3, para.Value, 1e-9);
        Near(3, ortho.Error / para.Error, 1e-9);
        Assert.Equal(untied.DegreesOfFreedom + 1, fit.DegreesOfFreedom);

        // A linear constraint c on a Gaussian estimate moves it by −C·c (c·x) / (cᵀC·c), and raises χ² by (c·x)² /
        // (cᵀC·c).
        PalsMatrix c = untied.Covariance;
        double miss = untied.Find("Intensity1").Value - untied.Find("Intensity3").Value / 3;
        double variance =
            c["Intensity1", "Intensity1"] - 2 * c["Intensity1", "Intensity3"] / 3 + c["Intensity3", "Intensity3"] / 9;
        double lever = c["Tau2", "Intensity1"] - c["Tau2", "Intensity3"] / 3;
        PalsParameter tau = fit.Find("Tau2");
        Near(untied.Find("Tau2").Value - lever * miss / variance, tau.Value, 0.1 * tau.Error, "Tau2");
        Near(Math.Sqrt(c["Tau2", "Tau2"] - lever * lever / variance), tau.Error, 0.05 * tau.Error, "its error");
        Near(miss * miss / variance, fit.Statistic - untied.Statistic, 0.1, "the rise");
    }

    [Fact]
    public void A_tie_holds_where_the_sums_float()
    {
        PalsFit fit = Fit(Positronium, "fit.constraints = none", "sample.intensity.fit = yes, no, yes");
        Near(fit.Find("Intensity3").Value / 3, fit.Find("Intensity1").Value, 1e-9);
        Near(Fit(Positronium).Statistic, fit.Statistic, 1e-3);
    }

    [Theory]
    [InlineData("poisson")]
    [InlineData("chi2")]
    public void A_tie_that_follows_from_others_adds_no_degree_of_freedom(string objective)
    {
        PalsFit once = Fit(Positronium, $"fit.objective = {objective}");
        PalsFit twice = Fit(Positronium, "ties.Intensity2 = 1 - 4 * Intensity1", $"fit.objective = {objective}");
        Assert.Equal(once.DegreesOfFreedom, twice.DegreesOfFreedom);
        SameResult(once, twice);
    }

    [Fact]
    public void A_tie_to_a_number_equals_a_fixed_value() =>
        SameResult(Fit("sample.tau.fit = no, yes, yes"), Fit("ties.Tau1 = 0.125"));

    [Theory]
    [InlineData("Intensity1 = Intensity3 / 3")]
    [InlineData("3*intensity1=INTENSITY3")]
    [InlineData("Intensity3 - 3 * Intensity1 = 0 ; para and ortho")]
    [InlineData("0.5 * (Intensity1 + 1) = 5e-1 + Intensity3 / 2 / 3")]
    [InlineData("-Intensity1 = −Intensity3 * (1 / 3) + Tau1 - Tau1")]
    public void A_tie_can_be_written_in_many_ways(string line)
    {
        PalsConfig config = Config($"{Polymer}\n[ties]\n{line}", Obeying);
        SameResult(Fit(Positronium), Fitter.Fit(Spectra[0], config));
        Assert.Equal(config.Model.Ties, ConfigReader.Parse(config.ToString(), "again.ini").Model.Ties);
    }

    [Fact]
    public void Two_ties_with_one_left_side_both_hold_and_are_both_stored()
    {
        PalsConfig config = Config($"{Polymer}\n[ties]\nTau1 = 0.125\nTau1 = Tau3 / 16", Obeying);
        PalsFit stored = FitFile.Parse(FitFile.Write(Fitter.Fit(Spectra[0], config)), "fit.json").Fit;
        Near(2, stored.Find("Tau3").Value, 1e-12);
        Assert.Equal(["Tau1 = 0.125", "Tau1 = Tau3 / 16"], stored.Config.Model.Ties);
    }

    [Fact]
    public void A_simulation_refuses_values_that_break_a_tie()
    {
        var error = Assert.Throws<PalsException>(() => Simulate(Config(Polymer, Positronium)));
        Assert.Contains("break the tie", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("poisson")]
    [InlineData("chi2")]
    public void A_tie_holds_in_each_spectrum_of_a_joint_fit(string objective)
    {
        PalsFit[] untied = Joint(["Tau1"], $"fit.objective = {objective}");
        PalsFit[] tied = Joint(["Tau1"], Positronium, $"fit.objective = {objective}");
        Assert.All(tied, fit => Near(fit.Find("Intensity3").Value / 3, fit.Find("Intensity1").Value, 1e-9));
        Assert.Equal(untied[0].Joint.DegreesOfFreedom + tied.Length, tied[0].Joint.DegreesOfFreedom);
    }

    [Fact]
    public void A_tie_to_a_shared_parameter_shares_what_it_ties()
    {
        PalsFit[] fits = Joint(["Intensity3"], Positronium);
        SameResult(Joint(["Intensity*"], Positronium)[1], fits[1]);
        Assert.All(fits, fit => Near(fits[0].Find("Intensity2").Value, fit.Find("Intensity2").Value, 1e-12));

        PalsFit again = FitFile.Parse(FitFile.Write(fits[1]), "fit.json").Fit;
        Assert.Empty(FitComparer.Compare(Fitter.Fit(again.Spectrum, again.Config), FitReference.Of(fits[1]), 0.01));
    }

    [Theory]
    [InlineData(IntervalStudy.Profile, 0.02)]
    [InlineData(IntervalStudy.Bootstrap, 0.15)]
    [InlineData(IntervalStudy.Mcmc, 0.15)]
    public void Intervals_obey_a_tie(string method, double tolerance)
    {
        var options = new IntervalOptions(method, Parameters: ["Intensity1", "Intensity3"]);
        PalsInterval[] intervals = IntervalStudy.Create(Fit(Positronium), options).Run();
        (PalsInterval para, PalsInterval ortho) = (intervals[0], intervals[1]);
        Near(ortho.Lower / 3, para.Lower, 0.01 * para.Error);
        Near(ortho.Upper / 3, para.Upper, 0.01 * para.Error);
        Near(para.Error, (para.Upper - para.Lower) / 2, tolerance * para.Error);
    }

    private static PalsFit Fit(params string[] changes) =>
        Fitter.Fit(Spectra[0], Config(Polymer, [.. Obeying, .. changes]));

    private static PalsFit[] Joint(string[] shared, params string[] changes)
    {
        PalsConfig config = Config(Polymer, [.. Obeying, .. changes]);
        return Jointly([.. Spectra.Select(spectrum => (spectrum, config))], shared, threads: 2);
    }
}
