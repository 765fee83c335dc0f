using System.Globalization;
using PalsPS.Fitting;
using PalsPS.Fitting.Checks;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Search;
using PalsPS.Optimizers;
using PalsPS.Spectra;

namespace PalsPS.Tests;

/// <summary>The limits of the checks, from both sides, on results and residuals that are made to order.</summary>
public class ResultCheckTests
{
    private static readonly PalsFit Plain = Fitter.Fit(Exact(Config(TwoLifetimes)), Config(TwoLifetimes));

    /// <summary>Each parameter is "name value error", and the correlation is that of the first two.</summary>
    [Theory]
    [InlineData("Tau1 1 0.001|Tau2 1.39 0.001", 0, "Unresolved")]
    [InlineData("Tau1 1 0.001|Tau2 1.41 0.001", 0, "")]
    [InlineData("Tau1 1 0|Tau2 1.39 0.001", 0, "")]
    [InlineData("Tau1 1 0.001|Tau2 1.39 0", 0, "")]
    [InlineData("Tau1 1 0|Tau2 2 0.34", 0, "Unresolved")]
    [InlineData("Tau1 1 0.2|Tau2 2 0.26", 0, "")]
    [InlineData("Tau1 0.136 0.01|Tau2 2 0.9", 0, "")]
    [InlineData("Tau1 1 0.2|Tau2 2 0.27", 0, "Unresolved")]
    [InlineData("Tau1 1 0.2|Tau2 2 0.27", 0.1, "")]
    [InlineData("Tau1 1 0.2|Tau2 2 0.26", -0.1, "Unresolved")]
    [InlineData("Intensity1 0.9 0.034|Intensity2 0.1 0.034|Tau1 0.3 0.001", -0.91, "Unresolved")]
    [InlineData("Intensity1 0.1 0.034|Intensity2 0.9 0.034|Tau1 0.3 0.001", -0.91, "Unresolved")]
    [InlineData("Intensity1 0.9 0.034|Intensity2 0.1 0.034|Tau1 0.3 0.001", -0.89, "")]
    [InlineData("Intensity1 0.9 0.033|Intensity2 0.1 0.033|Tau1 0.3 0.001", -1, "")]
    [InlineData("Intensity1 0.9 0.034|Intensity2 0.1 0.034", -1, "")]
    [InlineData("Intensity2 0.1 0.051", 0, "ZeroIntensity")]
    [InlineData("Intensity2 0.1 0.049", 0, "")]
    [InlineData("Intensity2 0 0", 0, "")]
    [InlineData("Tau2 6.2 0.01", 0, "LongLifetime")]
    [InlineData("Tau2 6.1 0.01", 0, "")]
    [InlineData("Tau2 6.2 0", 0, "")]
    [InlineData("Fwhm1 0.25 0.26", 0, "Degenerate")]
    [InlineData("Fwhm1 0.25 0.24|Shift1 0 0.24|Background 10 109", 0, "")]
    [InlineData("Shift1 0 0.26", 0, "Degenerate")]
    [InlineData("Background 10 111", 0, "Degenerate")]
    [InlineData("Shift1 1.99991 0.01", 0, "AtBound")]
    [InlineData("Shift1 -1.99991 0.01", 0, "AtBound")]
    [InlineData("Shift1 1.99989 0.01", 0, "")]
    [InlineData("Shift1 2 0", 0, "")]
    [InlineData("Background 0.00009 1", 0, "AtBound")]
    [InlineData("Background 0.00011 1", 0, "")]
    [InlineData("Fwhm1 4.996 1", 0, "AtBound")]
    [InlineData("Fwhm1 4.994 1", 0, "")]
    [InlineData("Background 5e-10 1e-12", 0, "AtBound")]
    [InlineData("Sigma2 0.0009 900", 0, "AtBound")]
    [InlineData("Sigma2 0.0011 900", 0, "Degenerate")]
    public void A_check_on_values_and_errors_starts_at_its_limit(string parameters, double correlation, string codes)
    {
        PalsFit fit = Made(parameters, correlation);
        Assert.Equal(
            codes,
            string.Join(' ', Checked(fit, new Solution(fit.State, 0, true)).Select(warning => warning.Code))
        );
    }

    [Fact]
    public void A_warning_names_every_parameter_that_it_is_about()
    {
        PalsFit fit = Made("Fwhm1 0.25 9|Shift1 0 9", 0);
        Like(
            "The data do not determine Fwhm1, Shift1. Fit fewer*",
            Checked(fit, new Solution(fit.State, 0, true)).Single().Message
        );
    }

    [Theory]
    [InlineData("Tau2 2.031 0", true)]
    [InlineData("Tau2 2.029 0", false)]
    [InlineData("Intensity2 0.331 0", true)]
    [InlineData("Fwhm1 0.5 0", false)]
    [InlineData("Tau1 2 0|Tau2 0.3 0|Intensity1 0.3 0|Intensity2 0.7 0", false)]
    public void A_rival_is_another_solution_from_three_errors_on(string rival, bool warns)
    {
        PalsFit fit = Made("Tau2 2 0.01|Intensity2 0.3 0.01|Tau1 0.3 0|Intensity1 0.7 0", 0);
        var other = new Solution(Made($"Tau1 0.3 0|Intensity1 0.7 0|{rival}", 0).State, 11.5, true);
        List<PalsWarning> warnings = Checked(
            fit,
            new Solution(fit.State, 10, true) { Rivals = [new(fit.State, 10, true), other, other] }
        );
        Assert.Equal(warns ? 1 : 0, warnings.Count);
        Assert.All(warnings, warning => Like("*lifetimes 0.3, 2* ns*(statistic +1.50)*", warning.Message));
    }

    [Fact]
    public void A_prior_that_the_counts_know_nothing_of_is_in_no_conflict()
    {
        PalsFit fit = Made("Tau2 2.00001 0.01", 0, new PalsPrior(2, 0.01));
        Assert.Empty(Checked(fit, new Solution(fit.State, 0, true)));

        PalsFit pulled = Made("Tau2 2.04 0.006", 0, new PalsPrior(2, 0.01));
        Like(
            "*by 5.0 standard deviations, so Tau2 = 2.0400(60) suits neither*",
            Checked(pulled, new Solution(fit.State, 0, true)).Single().Message
        );
    }

    /// <summary>With 993 degrees of freedom, p = 0.001 at χ² = 1136.4.</summary>
    [Theory]
    [InlineData(1e4, 1.065, "")]
    [InlineData(1e4, 1.067, "*reduced chi-square 1.147, a misfit of 0.38% rms*non-linearity*then too small*")]
    [InlineData(100, 2, "*reduced chi-square 4.028, a misfit of 17% rms*Try another component*")]
    public void A_fit_is_poor_from_one_chance_in_a_thousand(double level, double sigmas, string message) =>
        Like(message, Messages("PoorFit", Residuals(level, i => (i % 2 == 0 ? 1 : -1) * sigmas * Math.Sqrt(level))));

    [Fact]
    public void Sparse_channels_are_pooled_until_they_expect_ten_counts()
    {
        // Pools of three channels, each 3 × 4 counts too high or low, and one channel left over.
        double Excess(int i) => i / 3 % 2 == 0 ? 4 : -4;
        using var pools = new ResidualPools(Data(4, Excess, "poisson"), Curve(4));
        Assert.Equal((333, 1000), (pools.Count, pools.SparseChannels));
        Near(333 * 12 + 16 / 10.0, pools.ChiSquare, 1e-9);
        Near(1000 * 4, pools.Pearson, 1e-9);
        Assert.Equal(
            (new ChannelRange(104, 109), 0, 24),
            (pools.Channels(1, 3), pools.Excess(1, 3), pools.Expected(1, 3))
        );
        Like("*over pooled channels*", Messages("PoorFit", Residuals(4, Excess)));
    }

    [Theory]
    [InlineData(496, 16, 13, "Channels 597-612 (3.97 to 4.13 ns) lie 13% above the fit, by 5.0 *in the tail*")]
    [InlineData(496, 16, 12.8, "")]
    [InlineData(496, 16, -12.6, "*lie 13% below the fit, by 5.0 standard deviations*")]
    [InlineData(496, 16, -12.4, "")]
    [InlineData(0, 1, -60, "Channels 101-101 *60% below the fit, by 6.0 *at the peak*")]
    [InlineData(999, 1, -60, "Channels 1100-1100 *")]
    [InlineData(155, 1, -60, "*at the peak*")]
    [InlineData(165, 1, -60, "*in the tail*")]
    [InlineData(333, 2, -40, "Channels 434-435 *by 5.7 *")]
    public void A_run_of_channels_is_structure_from_five_standard_deviations(
        int from,
        int width,
        double excess,
        string message
    )
    {
        Like(message, Messages("ResidualStructure", Residuals(100, i => i >= from && i < from + width ? excess : 0)));
    }

    [Fact]
    public void A_poor_fit_leaves_the_advice_to_the_warning_that_knows_where_the_misfit_is() =>
        Like(
            "*ResidualStructure says where*",
            Messages("PoorFit", Residuals(1e4, i => i is >= 500 and < 510 ? 1500 : 0))
        );

    [Fact]
    public void The_strongest_of_several_runs_is_the_one_that_is_named() =>
        Like("Channels 401-401 *", Messages("ResidualStructure", Residuals(100, i => i switch
                    {
                        100 or 700 => -60,
                        300 => -70,
                        _ => 0,
                    })));

    [Theory]
    [InlineData(100, "")]
    [InlineData(101, "101 channels expect under ten counts*")]
    public void Counts_are_low_for_chi2_from_a_tenth_of_the_channels(int sparse, string message)
    {
        FitData data = Data(10, _ => 0, "chi2");
        double[] curve = Curve(10);
        Array.Fill(curve, 9.9, 0, sparse);
        using var pools = new ResidualPools(data, curve);
        Like(message, Messages("LowCounts", [.. new ResidualChecks(data, pools).Run(Plain)]));
    }

    [Fact]
    public void A_channel_that_expects_nothing_counts_with_the_least_model_and_one_that_expects_ten_is_a_pool()
    {
        double[] curve = Curve(10);
        curve[0] = 0;
        using var pools = new ResidualPools(Data(10, i => i == 0 ? -9 : 0, "poisson"), curve);
        Near(1e10, pools.Pearson, 10);
        Assert.Equal((999, 1), (pools.Count, pools.SparseChannels));
    }

    [Fact]
    public void A_better_order_says_how_much_better_it_is()
    {
        var solution = new Solution(Plain.State, 30, true) { BetterOrder = new(Plain.State, 12.5, true) };
        Like("*lower by 17.5 with*", NameChecks.BetterOrder(Plain.Model, solution).Single().Message);
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("priors.Tau1 = 2, 0.1", "*those of Tau1 now on Tau2)*")]
    public void Sorting_is_mentioned_only_where_a_name_was_spelled_out(string prior, string message)
    {
        PalsConfig config = Config(
            TwoLifetimes,
            ["sample.tau = 2, 0.3", "sample.intensity = 0.3, 0.7", .. LayerTests.Split(prior)]
        );
        Like(message, Messages("Renumbered", [.. Fitter.Fit(Plain.Spectrum, config).Warnings]));
    }

    [Fact]
    public void A_derived_parameter_is_neither_free_nor_bounded()
    {
        PalsConfig config = Config(
            TwoLifetimes,
            "sample.model = trapping",
            "sample.tau =",
            "sample.intensity =",
            "sample.bulk_tau = 0.2",
            "sample.defect_tau = 0.4",
            "sample.kappa = 1"
        );
        PalsParameter tau = Fitter.Fit(Exact(config), config).Find("Tau1");
        Assert.Equal(
            (false, double.NegativeInfinity, double.PositiveInfinity, false),
            (tau.Free, tau.Min, tau.Max, tau.AtBound)
        );
    }

    [Theory]
    [InlineData(0, "")]
    [InlineData(-1, "NoSignal")]
    public void The_window_must_reach_the_peak(int beyond, string code)
    {
        PalsFit fit = Made("Tau1 0.3 0", 0);
        fit = fit with { Config = fit.Config with { LastChannel = fit.Spectrum.PeakChannel + beyond } };
        Assert.Equal(
            code,
            string.Concat(Checked(fit, new Solution(fit.State, 0, true)).Select(warning => warning.Code))
        );
    }

    private static List<PalsWarning> Checked(PalsFit fit, Solution solution) =>
        ParameterChecks.Run(fit, FitWindow.Of(Plain.Spectrum, Plain.Config), solution);

    /// <summary>The plain fit with these values and errors. All other errors are zero.</summary>
    private static PalsFit Made(string parameters, double correlation, PalsPrior prior = null)
    {
        string[][] given = [.. LayerTests.Split(parameters).Select(parameter => parameter.Split(' '))];
        int[] indices = [.. given.Select(parts => Plain.Model.Layout.IndexOf(parts[0]))];
        double[] errors = [.. given.Select(parts => double.Parse(parts[2], CultureInfo.InvariantCulture))];
        double[] state = [.. Plain.State];
        double[][] covariance = Vectors.Square(state.Length);
        for (int k = 0; k < given.Length; k++)
        {
            state[indices[k]] = double.Parse(given[k][1], CultureInfo.InvariantCulture);
            covariance[indices[k]][indices[k]] = errors[k] * errors[k];
        }

        if (correlation != 0)
        {
            covariance[indices[0]][indices[1]] = correlation * errors[0] * errors[1];
            covariance[indices[1]][indices[0]] = correlation * errors[0] * errors[1];
        }

        PalsModel model = Plain.Model.Map(
            (p, i) => indices.Contains(i) ? p with { GivenFree = true, Prior = prior } : p
        );
        return new PalsFit(Plain.Spectrum, Plain.Config, model.WithValues(state), state, covariance, 1)
        {
            Converged = true,
        };
    }

    /// <summary>A thousand channels from 101 on, around a flat curve.</summary>
    private static FitData Data(double level, Func<int, double> excess, string objective)
    {
        double[] counts = [.. Enumerable.Range(-100, 1200).Select(i => level + (i is >= 0 and < 1000 ? excess(i) : 0))];
        return new FitData(
            CountRules.Wrap("flat", counts, null),
            Config(TwoLifetimes, "window.first = 101", "window.last = 1100", $"fit.objective = {objective}")
        );
    }

    private static double[] Curve(double level) => [.. Enumerable.Repeat(level, 1000)];

    private static List<PalsWarning> Residuals(double level, Func<int, double> excess)
    {
        FitData data = Data(level, excess, "poisson");
        using var pools = new ResidualPools(data, Curve(level));
        return [.. new ResidualChecks(data, pools).Run(Plain)];
    }

    private static string Messages(string code, List<PalsWarning> warnings) =>
        string.Concat(warnings.Where(warning => warning.Code == code).Select(warning => warning.Message));
}
