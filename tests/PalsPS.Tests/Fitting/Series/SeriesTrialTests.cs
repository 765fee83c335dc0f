using PalsPS.Common;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Series;
using PalsPS.Models.Parameters;
using static PalsPS.Tests.SmallSeries;

namespace PalsPS.Tests;

/// <summary>Forms tried on a whole series, and the choice among them.</summary>
public class SeriesTrialTests
{
    private const string Skewed = "resolution.fwhm = 0.22, 0.4|resolution.weight = 0.7, 0.3|resolution.shift = 0, 0.06";
    private const string Positronium = "sample.tau = 0.25, 1.5|sample.intensity = 0.7, 0.3";

    [Theory]
    [InlineData(2, 0)]
    [InlineData(3, 1)]
    [InlineData(9, 1)]
    [InlineData(10, 2)]
    public void A_fifth_of_the_spectra_may_be_exceptions(int spectra, int most) =>
        Assert.Equal(most, SeriesTrial.MostExceptions(spectra));

    [Fact]
    public void A_trial_gives_each_spectrum_its_width_and_pays_for_it()
    {
        SeriesTrial trial = Trials(
            Plain,
            "spectrum.zero_channel = 100",
            "resolution.fwhm = 0.27|spectrum.zero_channel = 200"
        )[0];
        Assert.Equal("Fwhm1", trial.Width);
        Assert.All(trial.Parts.Zip([0.25, 0.27]), pair => Near(pair.Second, pair.First.ValueOf("Fwhm1"), 1e-4));

        // A lifetime, the width, time zero, the background and the area, for each.
        Near(5 * trial.Parts.Sum(part => Math.Log(part.Data.Full.Channels)), trial.Score, 0.1);
        Near(2 * 10, trial.Aic, 0.1);
        Near(20 * trial.Parts.Sum(part => LevelBefore.Of(part.Data.Window).Channels), trial.CountsBefore, 1);
        Assert.False(trial.IsAdequate);
    }

    [Theory]
    [InlineData("AsItIs AsItIs AsItIs", "Fwhm1 LeftTail1|Fwhm1 LeftTail1|Fwhm1 LeftTail1")]
    [InlineData("OwnWidth AsItIs AsItIs", "LeftTail1|Fwhm1 LeftTail1|Fwhm1 LeftTail1")]
    [InlineData("OwnResolution OneMoreComponent AsItIs", "|Fwhm1 LeftTail1|Fwhm1 LeftTail1")]
    [InlineData("OwnResolution OwnWidth OwnWidth", "|LeftTail1|LeftTail1")]
    public void A_spectrums_variant_says_what_it_shares(string variants, string shared)
    {
        const string Tailed = $"{Source}|resolution.left_tail = 0.05";
        SeriesTrial trial = Trials($"{Plain}|{Tailed}|source.fraction.fit = yes", Tailed, Tailed, Tailed)[0];
        trial = trial.With(Array.ConvertAll(variants.Split(' '), Enum.Parse<Variant>), Work);
        static IEnumerable<string> Names(JointPart part, Part kind) =>
            part.SharedElements()
                .Select(i => part.Model.All[i])
                .Where(one => one.Quantity.Part == kind)
                .Select(one => one.Name);

        Assert.Equal(shared.Split('|'), trial.Parts.Select(part => string.Join(' ', Names(part, Part.Resolution))));
        Assert.All(trial.Parts, part => Assert.Contains("SourceFraction", Names(part, Part.Source)));
        Near(0, trial.Statistic, 0.05);
    }

    /// <summary>
    /// One with a single lifetime leaves the second undetermined, and one of 40 ns outlasts the window.
    /// </summary>
    [Theory]
    [InlineData(1, "", false, true)]
    [InlineData(2, "", true, true)]
    [InlineData(2, "sample.tau = 0.25, 14|sample.intensity = 0.5, 0.5|simulation.counts = 1e8", true, true)]
    [InlineData(3, "sample.tau = 0.25, 14|sample.intensity = 0.5, 0.5|simulation.counts = 1e8", true, false)]
    public void A_trial_is_judged_by_most_of_its_spectra(int odd, string change, bool isLoose, bool isPhysical)
    {
        string[] changes = [.. Enumerable.Range(0, odd == 1 ? 5 : 6).Select(b => b < odd ? change : TwoComponents)];
        SeriesTrial given = Trials("sample.components = 2|resolution.gaussians = 1", changes)[0];
        SeriesMember[] open = Members("resolution.gaussians = 1", Runs(changes));
        SeriesTrial trial = given.Refitted(
            [.. given.Parts.Zip(open, (part, one) => part with { Data = one.Data })],
            Work
        );
        Assert.Equal((isLoose, isPhysical), (trial.IsLoose, trial.IsPhysical));
    }

    [Theory]
    [InlineData(3, true)]
    [InlineData(2, false)]
    public void A_component_is_positronium_if_it_is_that_in_most_samples(int polymers, bool isPositronium)
    {
        const string Metal = "sample.tau = 0.15, 0.5|sample.intensity = 0.7, 0.3";
        string[] samples = [.. Enumerable.Range(0, 4).Select(b => b < polymers ? Positronium : Metal)];
        const string Given =
            "sample.components = 2|resolution.gaussians = 1|source.fraction = 0|references.run0 = 0.25";
        Assert.Equal(isPositronium, Trials(Given, ["", .. samples])[0].IsPositronium(1));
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
        List<SeriesTrial> trials = Trials($"{Plain}|references.run0 = 0.25|{settings}", source, sample, sample);
        Assert.Equal(sources, trials[0].Parts[1].Model.Layout.Sources);
        Near(0.15, trials[0].Parts[2].ValueOf("Tau1"), 1e-4);
        Near(fraction, trials[0].Parts[2].ValueOf("SourceFraction"), 1e-3);
        Assert.Equal(settings.Length == 0, trials.Exists(trial => trial.Form.Source is { Components: 0 }));
        Assert.Equal(sources > 0, trials.Count > 1);
        Assert.Equal(0.25, trials[0].Sum.Model[Quantity.Tau].Value);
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
        PalsFit[] ranking = new SeriesFitter(maxComponents: 3, all: true, Work).Fit(inputs)[1].Fits;
        Assert.Equal("1 component, 1 Gaussian", ranking[0].Model.ToString());
        Assert.Equal(Enumerable.Range(1, ranking.Length), ranking.Select(fit => fit.Selection.Rank));
        Assert.Equal(ranking.OrderBy(fit => fit.Selection.Bic), ranking);
        Assert.Distinct(ranking.Select(fit => fit.Model.ToString()));
        Assert.All(ranking, fit => Near(fit.Selection.Bic - ranking[0].Selection.Bic, fit.Selection.DeltaBic, 1e-9));
        Assert.All(ranking, fit => Assert.Contains("Fwhm", string.Concat(fit.Joint.Shared), StringComparison.Ordinal));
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

    /// <summary>A second lifetime costs a spectrum 2·ln(channels), about 11.7. It must earn half of that.</summary>
    [Theory]
    [InlineData(4, false)]
    [InlineData(8, true)]
    public void A_component_meets_other_resolutions_once_it_earns_half_its_price(double gain, bool isTried)
    {
        static string Lacking(double share) =>
            $"sample.tau = 0.25, 0.9|sample.intensity = {Numbers.Exact(1 - share)}, {Numbers.Exact(share)}";

        // What a weak component gains goes with the square of its intensity.
        const double Probe = 0.0005;
        double probed = Trials(Plain, Lacking(Probe))[0].Statistic;
        string weak = Lacking(Probe * Math.Sqrt(gain / probed));
        List<SeriesTrial> trials = Trials("background.slope.fit = no", weak, weak);
        Assert.Equal(isTried, trials.Exists(trial => trial.Form == FormTests.Of("2 1 Equal")));
    }

    [Fact]
    public void The_first_fit_is_of_the_kind_with_most_counts_on_its_strongest_spectrum()
    {
        const string References = $"{Plain}|source.fraction = 0|references.run? = 0.25|references.other = 0.3";
        PalsSpectrum[] runs = Runs(
            "",
            "simulation.counts = 1.2e6|spectrum.zero_channel = 80",
            "sample.tau = 0.3|simulation.counts = 2e6"
        );
        runs[2] = runs[2] with { Name = "other" };
        SeriesMember[] members = Members($"{References}|spectrum.zero_channel = 60", runs);
        PalsModel sum = new SeriesForms(members, Work).Walk(maxComponents: 1).Run()[0].Sum.Model;
        Assert.Equal(0.25, sum[Quantity.Tau].Value);
        Near(0.5, sum[Quantity.Shift].Value.Value, 1e-3);
    }

    [Fact]
    public void A_fraction_of_zero_for_one_spectrum_leaves_the_others_their_source()
    {
        List<SeriesTrial> trials = Trials(
            $"{Plain}|references.run0 = 0.25|source_fractions.run1 = 0",
            Source,
            "",
            Source
        );
        Assert.All(trials[0].Parts.Zip([0.1, 0, 0.1]), pair =>
            Near(pair.Second, pair.First.ValueOf("SourceFraction"), 1e-3)
        );
        Assert.Contains(trials, trial => trial.Form.Source.Components == 0);
    }

    /// <summary>
    /// Alone, the spectra would give 0.8, 0.9 and 1.1 ns. Their joint minimum does not depend on its start.
    /// </summary>
    [Fact]
    public void Samples_that_disagree_on_a_shared_lifetime_get_the_joint_minimum()
    {
        const string Given = "sample.components = 2|resolution.fwhm = 0.25|resolution.fwhm.fit = no";
        string[] changes = [.. "0.8 0.9 1.1".Split(' ').Select(tau => $"{TwoComponents}|sample.tau = 0.25, {tau}")];
        PalsFit joint = JointFitter.Fit([.. Runs(changes).Select(run => (run, Settings(Given)))], ["Tau2"], threads: 1)[
            0
        ];
        SeriesTrial trial = Trials($"{Given}|fit.shared = Tau2", changes)[0];
        Assert.All(trial.Parts, part => Near(joint.Find("Tau2").Value, part.ValueOf("Tau2"), 1e-3));
        Near(joint.Joint.Statistic, trial.Statistic, 0.05 * trial.Statistic);
    }

    [Fact]
    public void A_reference_does_not_count_as_a_sample_in_the_price_of_a_width()
    {
        const string Given = "resolution.gaussians = 1|source.fraction = 0|references.run0 = 0.25";
        const string Broad = $"{Positronium}|sample.sigma = 0, 0.3|simulation.counts = 1e8";
        SeriesTrial trial = Trials(Given, "", Broad, Broad, Broad)[0];

        // The reference has 4 unknowns and each sample 8. Two of the three widths cost 1 in place of 2.
        Assert.Equal((1, 2 * (4 + 3 * 8) - 2), (trial.Form.Widths, trial.Prices.Akaike));
    }

    [Fact]
    public void A_form_that_fits_about_as_well_is_deepened_and_can_win()
    {
        SeriesMember[] members = Members("sample.components = 1", Runs("", ""));
        var forms = new SeriesForms(members, Work);
        List<SeriesTrial> trials = forms.Walk(maxComponents: 1).Run();
        SeriesTrial truth = trials[0];

        // A rough fit of the true form that stopped short, so that the form with tails seems to lead.
        trials = [trials[1], truth with { Statistic = 15 }, .. trials[2..]];
        PalsFit chosen = new SeriesChoice(trials, forms, Work).Rank(remaining: null)[0][0];
        Assert.Equal("1 component, 1 Gaussian", chosen.Model.ToString());
        Assert.Single(chosen.Rivals, rival => rival.Model == "1 component, 1 Gaussian with tied tails");
    }

    [Theory]
    [InlineData(-1, 2)]
    [InlineData(1, 1)]
    public void A_component_that_the_leader_blurs_stays_if_a_plainer_form_determines_it(double behind, int components)
    {
        SeriesMember[] members = Members("resolution.gaussians = 1", Runs("", "", "", "", ""));
        var forms = new SeriesForms(members, Work);
        SeriesTrial one = forms.Walk(maxComponents: 1).Run()[0];
        SeriesTrial loose = Trials("sample.components = 2|resolution.gaussians = 1", "", "", "", "", "")[0];
        SeriesTrial sound = Trials("resolution.gaussians = 1", [.. Enumerable.Repeat(TwoComponents, 5)])[0];

        // Only the scores and the looseness of these trials are read.
        SeriesTrial Scored(SeriesTrial trial, double score) => trial with { Statistic = score - trial.Prices.Bayes };
        List<SeriesTrial> trials = [Scored(loose, 0), Scored(one, 50), Scored(sound, 50 + behind)];
        PalsFit chosen = new SeriesChoice(trials, forms, Work).Rank(remaining: null)[0][0];
        Assert.Equal(components, chosen.Model.Components);
    }

    [Fact]
    public void Spectra_with_the_same_counts_are_taken_in_the_order_of_their_edges()
    {
        PalsSpectrum first = Simulate(Config(Truth));
        PalsSpectrum later = first with { Values = [.. first.Values[^9..], .. first.Values[..^9]] };
        PalsFit[] forwards = SeriesTests.Fit([first, later], Settings(Plain));
        SameResult(forwards[0], SeriesTests.Fit([later, first], Settings(Plain))[1], errors: 0);
    }
}
