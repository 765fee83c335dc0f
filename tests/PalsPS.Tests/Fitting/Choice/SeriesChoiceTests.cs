using MathNet.Numerics.Statistics;
using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Parameters;
using static PalsPS.Tests.SmallSeries;

namespace PalsPS.Tests;

/// <summary>Forms tried on a whole series, and the choice among them.</summary>
public class SeriesChoiceTests
{
    private const string Skewed = "resolution.fwhm = 0.22, 0.4|resolution.weight = 0.7, 0.3|resolution.shift = 0, 0.06";
    private const string Positronium = "sample.tau = 0.25, 1.5|sample.intensity = 0.7, 0.3";

    /// <summary>Their sum needs three components, and each of them one.</summary>
    [Fact]
    public void Spectra_that_differ_widely_keep_their_one_component_and_their_tails()
    {
        const string Tails = "resolution.left_tail = 0.05|resolution.right_tail = 0.05";
        double[] lifetimes = [0.12, 0.3, 1.5];
        PalsFit[] fits = Fitted("", Array.ConvertAll(lifetimes, tau => $"{Tails}|sample.tau = {Numbers.Exact(tau)}"));
        Assert.Equal("1 component, 1 Gaussian with tied tails", fits[0].Model.ToString());
        Assert.All(lifetimes.Zip(fits), pair => Near(pair.First, pair.Second.MeanLifetime, 1e-4));
    }

    [Fact]
    public void A_component_that_no_spectrum_shows_alone_is_found_in_sixty()
    {
        const string Short = "sample.tau = 0.15, 0.36, 2|sample.intensity = 0.08, 0.68, 0.24|simulation.counts = 8e4";
        PalsSpectrum[] runs = Repeats(Config(Truth, [.. LayerTests.Split(Short), "background.level = 2"]), 60);
        Assert.InRange(runs.Count(run => Fitter.Fit(run, Config("")).Model.Components == 3), 0, runs.Length / 4);

        PalsFit[] fits = SeriesTests.Fit(runs, threads: 2);
        Assert.All(fits, fit => Assert.Equal(3, fit.Model.Components));
        Near(0.15, fits[0].Find("Tau1").Value, 3 * fits[0].Find("Tau1").Error);
    }

    /// <summary>One steady lifetime in twenty seems to vary by chance, so five series are tried.</summary>
    [Fact]
    public void A_faint_lifetime_is_shared_by_forty_repeats()
    {
        PalsFit[][] all = Workers.Map(5, -1, seed => SeriesTests.Fit(Faint(runs: 40, _ => 2, seed: seed)), default);
        PalsFit[][] sharing = Array.FindAll(all, fits => fits[0].Joint.Shared.Contains("Tau3"));
        Assert.InRange(sharing.Length, 4, 5);
        foreach (PalsFit[] fits in sharing)
        {
            Assert.InRange(fits.Select(fit => fit.MeanLifetime).StandardDeviation(), 0, 0.0009);
            Near(0.6 * 0.16 + 0.396 * 0.38 + 0.004 * 2, fits.Average(fit => fit.MeanLifetime), 0.001);
        }
    }

    [Fact]
    public void A_faint_lifetime_that_really_varies_is_not_shared()
    {
        static double Tau(int b) => 1.2 + 0.2 * b;
        PalsFit[] fits = SeriesTests.Fit(Faint(runs: 10, Tau, counts: 5e6), threads: 2);
        Assert.DoesNotContain("Tau3", fits[0].Joint.Shared);
        Assert.All(fits, (fit, b) => Near(Tau(b), fit.Find("Tau3").Value, 3.5 * fit.Find("Tau3").Error));
    }

    /// <summary>The trend is a third of an error from one run to the next, which sharing would hide.</summary>
    [Fact]
    public void A_strong_lifetime_is_never_shared_unasked()
    {
        string[] changes =
        [
            .. "1.500 1.502 1.504 1.506".Split(' ').Select(tau => $"{Positronium}|sample.tau = 0.25, {tau}"),
        ];
        PalsFit[] fits = Fitted("", changes);
        Assert.All(fits, (fit, b) => Near(1.5 + 0.002 * b, fit.Find("Tau2").Value, 2e-4));
    }

    /// <summary>Only shifts that the user has left alone count from the main Gaussian, and are shared.</summary>
    [Theory]
    [InlineData("", true)]
    [InlineData("resolution.shift.min = -0.9", false)]
    [InlineData("ties.Shift2 = Shift1 + 0.06", false)]
    [InlineData("resolution.shift = 0, 0.06|resolution.shift.fit = no|resolution.time_zero.fit = yes", false)]
    public void Each_spectrum_has_its_own_place_under_two_gaussians(string settings, bool sharesShift)
    {
        const string Given = "sample.components = 1|resolution.gaussians = 2|spectrum.zero_channel = 60";
        string[] changes = [Skewed, $"{Skewed}|resolution.time_zero = 0.6", $"{Skewed}|resolution.time_zero = -0.5"];
        PalsFit[] fits = Fitted($"{Given}|{settings}", changes);
        foreach ((PalsFit fit, double late) in fits.Zip([0, 0.6, -0.5]))
        {
            double zero = fit.State[fit.Model.Layout[Quantity.TimeZero]];
            Near(0.25, fit.MeanLifetime, 1e-4);
            Near(late + 0.06, zero + fit.All(Quantity.Shift).Max(shift => shift.Value), 1e-3);
            Assert.Equal(sharesShift, fit.Joint.Shared.Contains("Shift2"));
            Assert.Empty(fit.Warnings);
        }

        if (sharesShift)
            Near(0, fits[0].Find("Shift2").Min + fits[0].Find("Shift2").Max, 1e-12);
    }

    [Theory]
    [InlineData("", 1, 0.1)]
    [InlineData("source.fraction = 0.1", 1, 0.1)]
    [InlineData("source_fractions.run1 = 0.1", 1, 0.1)]
    [InlineData("source.fraction = 0", 0, 0)]
    public void The_references_give_the_source_unless_the_user_denies_it(string settings, int sources, double fraction)
    {
        string source = sources > 0 ? Source : "";
        string sample = $"{source}|sample.tau = 0.15|simulation.counts = 5e6";
        PalsFit fit = Fitted($"{Plain}|references.run0 = 0.25|{settings}", source, sample, sample)[2];
        Assert.Equal(sources, fit.Model.Layout.Sources);
        Near(0.15, fit.MeanLifetime, 1e-4);
        Near(fraction, fit.Find("SourceFraction")?.Value ?? 0, 1e-3);
    }

    [Fact]
    public void Samples_share_a_lifetime_that_the_reference_has_no_part_in()
    {
        const string Given = "resolution.gaussians = 1|source.fraction = 0|references.run0 = 0.25|fit.shared = Tau2";
        string[] samples = [TwoComponents, "sample.tau = 0.15, 0.9|sample.intensity = 0.4, 0.6", TwoComponents];
        PalsFit[] fits = Fitted(Given, ["", .. samples]);
        Assert.All(fits.Zip([0.25, 0.25, 0.15, 0.25]), pair => Near(pair.Second, pair.First.Find("Tau1").Value, 1e-4));
        Near(0.9, fits[1..].Select(fit => fit.Find("Tau2").Value).Distinct().Single(), 1e-4);
        Like(
            "Chose 2 components, 1 Gaussian from * for a series of 4 spectra that share Tau2, Fwhm1.",
            fits[0].Notes[^1]
        );
    }

    [Theory]
    [InlineData("", "Fitted as one of a series of 2 spectra that share Fwhm1.")]
    [InlineData("resolution.fwhm = 0.25|resolution.fwhm.fit = no", "* that share no fitted parameter.")]
    public void A_series_of_a_given_model_has_no_ranking_and_no_other_error(string settings, string note)
    {
        PalsFit fit = Fitted($"{Plain}|{settings}", "", "")[0];
        Like(note, fit.Notes[^1]);
        Assert.Equal((null, 0), (fit.Selection, fit.Rivals.Length));
        Assert.True(fit.Elapsed > TimeSpan.Zero);
    }

    /// <summary>Without noise, a needless unknown gains nothing, and its form has the weight exp(−1).</summary>
    [Fact]
    public void All_forms_are_ranked_and_those_that_cannot_win_count_in_the_total_errors()
    {
        (PalsSpectrum, PalsConfig)[] inputs = [.. Runs("", "").Select(run => (run, Config("")))];
        PalsFit[] ranking = new ExperimentFitter(Work, 3, all: true).Fit(inputs)[1].Fits;
        Assert.Equal("1 component, 1 Gaussian", ranking[0].Model.ToString());
        Assert.Equal(Enumerable.Range(1, ranking.Length), ranking.Select(fit => fit.Selection.Rank));
        Assert.Equal(ranking.OrderBy(fit => fit.Selection.Bic), ranking);
        Assert.Distinct(ranking.Select(fit => $"{fit.Model} {string.Join(' ', fit.Joint.Shared)}"));
        Assert.All(ranking, fit => Near(fit.Selection.Bic - ranking[0].Selection.Bic, fit.Selection.DeltaBic, 1e-9));
        Assert.Contains(ranking, fit => fit.Joint.Shared.Count == 0);
        Assert.Null(ranking[0].Selection.PassedOver);
        Assert.NotNull(ranking.First(fit => fit.Model.Components == 2).Selection.PassedOver);

        double WeightOf(string model) => ranking[0].Rivals.First(rival => rival.Model == model).Weight;
        double chosen = WeightOf("1 component, 1 Gaussian");
        Near(Math.Exp(-1.5), WeightOf("1 component, 1 Gaussian, a sloping background") / chosen, 0.01);
        Near(Math.Exp(-3), WeightOf("1 component, 2 Gaussians") / chosen, 0.005);
        Assert.Equal(2, ranking[0].Rivals.Count(rival => rival.IsOtherWindow));
    }

    [Theory]
    [InlineData(Skewed, TwoComponents, "2 components, 2 Gaussians")]
    [InlineData(
        "background.slope = 2|simulation.channels = 1200",
        $"{Positronium}|sample.sigma = 0, 0.3|simulation.counts = 1e8",
        "*sloping*"
    )]
    public void The_true_form_is_found_and_gives_the_truth(string spectrometer, string sample, string form)
    {
        PalsSpectrum[] runs = Runs($"{spectrometer}|{sample}", $"{spectrometer}|{sample}|spectrum.zero_channel = 80");
        PalsFit[] fits = SeriesTests.Fit(runs);
        Like(form, fits[0].Model.ToString());
        foreach (string name in new[] { "Tau1", "Tau2", "Intensity2" })
            Assert.All(fits, fit => Near(runs[0].Truth[name], fit.Find(name).Value, 0.05 * fit.Find(name).Error, name));
    }

    /// <summary>No model has a background that bends, so the window's second half disagrees with its first.</summary>
    [Theory]
    [InlineData(3, true)]
    [InlineData(2, false)]
    public void Another_window_counts_only_if_it_moves_most_of_the_spectra(int bent, bool warns)
    {
        static PalsSpectrum Bent(PalsSpectrum run) =>
            run with
            {
                Values = [.. run.Values.Select((count, i) => count + Math.Max(0, i - 230) / 4.0)],
            };

        PalsSpectrum[] runs = Runs(Positronium, Positronium, Positronium, Positronium);
        PalsConfig config = Settings("sample.components = 2|background.slope.fit = no|window.last = 395");
        PalsFit[] fits = SeriesTests.Fit([.. runs[..bent].Select(Bent), .. runs[bent..]], config);
        Assert.Equal(warns, Codes(fits[0]).Contains("ModelDependent"));
    }

    [Fact]
    public void Our_limits_on_a_shift_follow_each_spectrums_edge_and_the_users_stay()
    {
        const string Given = "sample.components = 1|resolution.gaussians = 2|spectrum.zero_channel = 60";
        PalsParameter[] Shifts(string bound) =>
            [
                .. Fitted($"{Given}|{bound}", Skewed, $"{Skewed}|resolution.time_zero = 0.5")
                    .Select(fit => fit.Find("Shift1")),
            ];

        PalsParameter[] below = Shifts("resolution.shift.min = -0.9");
        Assert.Equal([-0.9, -0.9], below.Select(shift => shift.Min));
        Near(0.5, below[1].Max - below[0].Max, 1e-3);
        PalsParameter[] above = Shifts("resolution.shift.max = 0.9");
        Assert.Equal([0.9, 0.9], above.Select(shift => shift.Max));
        Near(0.5, above[1].Min - above[0].Min, 1e-3);

        // Three quarters of the FWHM that the edge shows, which is near the mean of the two Gaussians'.
        Near(0.75 * 0.25, Fitted(Given, Skewed, Skewed)[0].Find("Shift2").Max, 0.04);
    }

    [Fact]
    public void A_fraction_of_zero_for_one_spectrum_leaves_the_others_their_source()
    {
        PalsFit[] fits = Fitted($"{Plain}|references.run0 = 0.25|source_fractions.run1 = 0", Source, "", Source);
        Assert.All(fits.Zip([0.1, 0, 0.1]), pair =>
            Near(pair.Second, pair.First.State[pair.First.Model.Layout[Quantity.SourceFraction]], 1e-3)
        );
    }

    /// <summary>
    /// Alone, the spectra would give 0.8, 0.9 and 1.1 ns. Their joint minimum does not depend on its start.
    /// </summary>
    [Fact]
    public void Samples_that_disagree_on_a_shared_lifetime_get_the_joint_minimum()
    {
        const string Given = "sample.components = 2|resolution.fwhm = 0.25|resolution.fwhm.fit = no";
        string[] changes = [.. "0.8 0.9 1.1".Split(' ').Select(tau => $"{TwoComponents}|sample.tau = 0.25, {tau}")];
        PalsFit joint = Jointly([.. Runs(changes).Select(run => (run, Settings(Given)))], ["Tau2"], threads: 1)[0];
        Candidate plain = Candidates($"{Given}|fit.shared = Tau2", changes)
            .Single(one => one.Forms.All(form => form.Extra == 0));
        Assert.All(plain.Trials, trial => Near(joint.Find("Tau2").Value, trial.Part.ValueOf("Tau2"), 1e-3));
        Near(joint.Joint.Statistic, plain.Statistic, 0.05 * plain.Statistic);
    }

    [Fact]
    public void Spectra_with_the_same_counts_are_taken_in_the_order_of_their_edges()
    {
        PalsSpectrum first = Simulate(Config(Truth));
        PalsSpectrum later = first with { Values = [.. first.Values[^9..], .. first.Values[..^9]] };
        PalsFit[] forwards = SeriesTests.Fit([first, later], Settings(Plain));
        SameResult(forwards[0], SeriesTests.Fit([later, first], Settings(Plain))[1], errors: 0);
    }

    private static PalsSpectrum[] Faint(int runs, Func<int, double> tau, double counts = 1e6, int seed = 1)
    {
        PalsSpectrum Run(int b)
        {
            string[] changes =
            [
                $"sample.tau = 0.16, 0.38, {Numbers.Exact(tau(b))}",
                "sample.intensity = 0.6, 0.396, 0.004",
                $"simulation.counts = {Numbers.Exact(counts)}",
            ];
            return new Simulator(Config(SeriesTests.Spectrometer, changes)).Draw($"run{b}", seed, b);
        }

        return [.. Enumerable.Range(0, runs).Select(Run)];
    }
}
