using PalsPS.Common;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Series;
using static PalsPS.Tests.SmallSeries;

namespace PalsPS.Tests;

/// <summary>The variants of a series' spectra, at the edges of their rules.</summary>
public class VerdictTests
{
    private const string WithReference = $"{Plain}|source.fraction = 0|references.run0 = 0.25";

    /// <summary>The error of one spectrum's width.</summary>
    private static readonly double WidthError = Fitted(Plain, "")[0].Find("Fwhm1").Error;

    [Theory]
    [InlineData(21, 1, "AsItIs")]
    [InlineData(23, 1, "OwnResolution")]
    [InlineData(23, 18, "OwnWidth")]
    public void A_variant_must_win_by_ten_after_its_price(double gain, double gainOfWidth, string verdict)
    {
        VariantFit[] fits = [new(Variant.OwnWidth, gainOfWidth, 1, 6), new(Variant.OwnResolution, gain, 2, 6)];
        VariantFit best = VariantFit.Best(fits);
        Assert.Equal((verdict, verdict == "OwnResolution"), (best.Variant.ToString(), best.SetsApart));
    }

    /// <summary>One of four widths lies d errors from the others, so its own width gains d² / (1 + 1/3).</summary>
    [Fact]
    public void A_variant_gains_what_the_whole_series_would()
    {
        SeriesTrial common = Trials(Plain, Wider(6), "", "", "")[0].WithCommonWidth(Work);
        VariantFit[] variants = MemberVariants.Of(common, Work)[0].All;
        Assert.Equal(
            [(Variant.OwnWidth, 1), (Variant.OneMoreComponent, 2)],
            variants.Select(one => (one.Variant, one.Added))
        );
        Near(27, variants[0].Gain, 0.5);
        Near(0.25 + 6 * WidthError, variants[0].Value.Value, 0.1 * WidthError);
        Assert.Equal(Math.Log(common.Parts[0].Data.Full.Channels), variants[0].Price);
        Near(0, variants[1].Gain, 0.1);
    }

    [Fact]
    public void Each_variant_finds_the_truth_that_it_stands_for()
    {
        const string Tail = "resolution.left_tail = 0.05";
        VariantFit[] Of(string odd) =>
            MemberVariants.Of(Trials($"{WithReference}|{Tail}", $"{Tail}|{odd}", Tail, Tail)[0], Work)[0].All;

        VariantFit lifetime = VariantFit.Best(Of("sample.tau = 0.255"));
        Assert.Equal(Variant.OwnLifetime, lifetime.Variant);
        Near(0.255, lifetime.Value.Value, 2e-4);
        Assert.Equal(
            Variant.OneMoreComponent,
            VariantFit.Best(Of("sample.tau = 0.25, 2|sample.intensity = 0.99, 0.01")).Variant
        );

        VariantFit resolution = VariantFit.Best(Of("resolution.left_tail = 0.07"));
        Assert.Equal((Variant.OwnResolution, 1), (resolution.Variant, resolution.Added));
        Near(0.25, resolution.Value.Value, 2e-4);
    }

    /// <summary>
    /// Four widths that gain c each are drifting if 3·(c − 1 − ln c) passes 3.84, which it does at c = 3.55. With a
    /// reference it must pass 13.84, at c = 7.65.
    /// </summary>
    [Theory]
    [InlineData(Plain, 0.05, false)]
    [InlineData(Plain, 3.2, false)]
    [InlineData(Plain, 3.9, true)]
    [InlineData(WithReference, 6.3, false)]
    [InlineData(WithReference, 8.3, true)]
    public void Widths_that_all_wander_pay_one_price(string settings, double each, bool drifts)
    {
        double errors = Math.Sqrt(3 * each / 4);
        PalsFit[] fits = Fitted(settings, Wider(errors), Wider(-errors), Wider(errors), Wider(-errors));
        Assert.All(fits, fit => Assert.Equal(drifts ? ["InstrumentDrift"] : [], Codes(fit)));
        Assert.All(fits, fit => Assert.Equal(drifts ? [] : ["Fwhm1"], fit.Joint.Shared));
    }

    [Theory]
    [InlineData(
        0.272,
        "InstrumentDrift",
        "run0 differs *: its resolution is 0.272 ns wide, and the others' 0.250 ns. So it has a width of its own."
    )]
    [InlineData(
        0.278,
        "Outlier",
        "run0 does not belong *: its resolution is 0.278 ns wide, and the others' 0.250 ns. * alone, so *leave it out."
    )]
    [InlineData(0.222, "Outlier", "*0.222 ns wide*")]
    public void A_width_that_is_a_tenth_off_had_other_settings(double fwhm, string code, string message)
    {
        PalsFit[] fits = Fitted(Plain, $"resolution.fwhm = {Numbers.Exact(fwhm)}", "", "", "");
        Assert.Equal([code], Codes(fits[0]));
        Like(message, fits[0].Warnings[0].Message);
        Near(fwhm, fits[0].Find("Fwhm1").Value, 1e-5);
        Assert.All(fits[1..], fit => Assert.Equal((0, "Fwhm1"), (fit.Warnings.Count, fit.Joint.Shared.Single())));
    }

    [Theory]
    [InlineData("resolution.fwhm = 0.3|simulation.counts = 500", "", "", 0)]
    [InlineData("resolution.fwhm = 0.3", "resolution.fwhm = 0.2", "", 4)]
    [InlineData("resolution.fwhm = 0.3", "resolution.fwhm = 0.24", "resolution.fwhm = 0.26", 4)]
    public void A_far_width_is_no_exception_if_it_is_vague_or_one_of_many(string a, string b, string c, int drifting)
    {
        PalsFit[] fits = Fitted(Plain, a, b, c, "");
        Assert.All(fits, fit => Assert.Equal(4, fit.Joint.Spectra));
        Assert.Equal(drifting, fits.Count(fit => Codes(fit).Contains("InstrumentDrift")));
    }

    [Fact]
    public void A_width_that_stands_in_for_a_component_is_called_that()
    {
        PalsFit[] fits = Fitted(Plain, "sample.tau = 0.1, 0.6|sample.intensity = 0.6, 0.4", "", "", "");
        Like("*it needs more components than the others, by a chi-square of *", fits[0].Warnings[^1].Message);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 2)]
    public void A_component_that_more_than_a_fifth_need_is_the_series(int needing, int components)
    {
        string[] changes = [.. Enumerable.Range(0, 5).Select(b => b < needing ? TwoComponents : "")];
        PalsFit[] fits = Fitted("resolution.gaussians = 1", changes);
        Assert.Equal((2, components), (fits[0].Model.Components, fits[4].Model.Components));
        Assert.Equal(needing == 1, Codes(fits[0]).Contains("Outlier"));
        Near(0.38, fits[0].MeanLifetime, 1e-4);
    }

    [Fact]
    public void Beyond_a_fifth_the_worst_is_set_apart_and_the_next_says_what_it_lacks()
    {
        const string Weak = "sample.tau = 0.25, 0.9|sample.intensity = 0.99, 0.01";
        PalsFit[] fits = Fitted(Plain, Weak, "sample.tau = 0.25, 0.9|sample.intensity = 0.97, 0.03", "", "", "");
        Assert.Equal(["MissingComponent", "Outlier"], fits[..2].Select(fit => fit.Warnings[^1].Code));
        Like(
            "run0 differs from the series: it needs more * Fit the series with one more*",
            fits[0].Warnings[^1].Message
        );
    }

    /// <summary>Every spectrum lacks a faint component, and one lacks one that is somewhat stronger.</summary>
    [Theory]
    [InlineData(0.006, false)]
    [InlineData(0.03, true)]
    public void An_exception_must_stand_out_from_what_all_spectra_gain(double intensity, bool isException)
    {
        static string Lacking(double share) =>
            $"sample.tau = 0.25, 0.9|sample.intensity = {Numbers.Exact(1 - share)}, {Numbers.Exact(share)}";

        PalsFit[] fits = Fitted(Plain, Lacking(intensity), Lacking(0.005), Lacking(0.005), Lacking(0.005));
        Assert.Equal(isException, Codes(fits[0]).Contains("Outlier"));
        Assert.DoesNotContain("MissingComponent", fits.SelectMany(Codes));
    }

    [Fact]
    public void A_second_spectrum_with_another_resolution_keeps_it_within_the_series()
    {
        const string Usual = "resolution.left_tail = 0.05";
        string[] changes = ["resolution.left_tail = 0.075", "resolution.left_tail = 0.1", Usual, Usual, Usual, Usual];
        PalsFit[] fits = Fitted($"{Plain}|{Usual}", changes);
        Like(
            "*the others' resolution does not suit it, by a chi-square of * fitted alone, so*",
            fits[1].Warnings[^1].Message
        );
        Like(
            "run0 differs *So it has a resolution of its own. * series of their own.",
            fits[0].Warnings.Single().Message
        );
        Near(0.075, fits[0].Find("LeftTail1").Value, 1e-4);
        Near(0.05, fits[2].Find("LeftTail1").Value, 1e-4);
    }

    [Theory]
    [InlineData("sample.tau = 0.26", "but 0.2600 ns fits it better")]
    [InlineData(TwoComponents, "but fits better with a second lifetime")]
    public void The_only_reference_stays_and_its_fault_is_everyones(string truth, string cause)
    {
        PalsFit[] fits = Fitted(WithReference, truth, "", "", "", "sample.tau = 0.001|sample.tau.fit = no");
        Assert.Equal(4, fits[0].Joint.Spectra);
        Assert.DoesNotContain("MissingComponent", Codes(fits[0]));
        Assert.All(fits, fit =>
            Like(
                $"run0 does not suit its lifetime: it is a reference of 0.25 ns, {cause}, by a chi-square of *. The "
                    + "source term * rest on it. Check the file *, as in 0.218, 0.003.",
                fit.Warnings.Single(warning => warning.Code == "PoorReference").Message
            )
        );
    }

    /// <summary>
    /// This reference is so far off that it drives the tail to zero, and asks for its own resolution.
    /// </summary>
    [Fact]
    public void A_reference_that_is_fitted_poorly_warns_the_samples_whatever_its_verdict()
    {
        const string Tail = "resolution.left_tail = 0.05";
        PalsFit[] fits = Fitted($"{WithReference}|{Tail}", $"{Tail}|{TwoComponents}", Tail, Tail);
        Assert.All(fits, fit =>
            Like(
                "run0 does not suit its lifetime: the model does not describe its counts.*",
                fit.Warnings.Single(warning => warning.Code == "PoorReference").Message
            )
        );
        Assert.DoesNotContain("PoorReference", Fitted(WithReference, "", TwoComponents).SelectMany(Codes));
    }

    [Theory]
    [InlineData("PoorFit", true, true)]
    [InlineData("PoorFit", false, false)]
    [InlineData("AtBound", true, false)]
    public void Only_a_seriously_poor_fit_makes_a_reference_poor(string code, bool isSerious, bool isPoor)
    {
        PalsFit[] fits = Fitted(WithReference, "", "");
        fits[0] = fits[0] with { Warnings = [new PalsWarning(code, "A message.").SeriousIf(isSerious)] };
        var verdicts = new Verdicts([VariantFit.AsItIs, VariantFit.AsItIs], 0.25, NeedsMoreComponents: false);
        PalsWarning[][] warnings = VerdictWarnings.Of(Members(WithReference, Runs("", "")), verdicts, fits);
        Assert.Equal(isPoor ? ["PoorReference"] : [], warnings[1].Select(warning => warning.Code));
    }

    [Fact]
    public void A_poor_reference_beside_a_good_one_goes_together_with_a_poor_sample()
    {
        string[] changes = ["sample.tau = 0.28", "", TwoComponents, .. Enumerable.Repeat("", 7)];
        PalsFit[] fits = Fitted($"{WithReference}|references.run1 = 0.25", changes);
        Assert.Equal(["run0", "run2"], fits.Where(fit => fit.Joint is null).Select(fit => fit.Name));
        Assert.DoesNotContain("PoorReference", fits.SelectMany(Codes));
    }

    [Fact]
    public void A_spectrum_may_have_its_own_tail_where_the_width_is_held()
    {
        const string Tail = "resolution.left_tail = 0.05";
        const string Held = $"{Plain}|{Tail}|resolution.fwhm = 0.25|resolution.fwhm.fit = no";
        SeriesTrial trial = Trials(Held, "resolution.left_tail = 0.07", Tail, Tail)[0];
        VariantFit best = VariantFit.Best(MemberVariants.Of(trial, Work)[0].All);
        Assert.Equal((Variant.OwnResolution, null), (best.Variant, best.Value));
    }

    /// <summary>Each spectrum gains as much from its variant, in which two unknowns are added.</summary>
    [Fact]
    public void What_all_spectra_gain_raises_the_price_by_their_gain_for_one_unknown()
    {
        const string Faint = "sample.tau = 0.25, 0.9|sample.intensity = 0.995, 0.005";
        const string Strong = "sample.tau = 0.25, 0.9|sample.intensity = 0.95, 0.05";
        SeriesTrial usual = Trials(Plain, Faint, Faint, Faint)[0].WithCommonWidth(Work);
        VariantFit gained = MemberVariants.Of(usual, Work)[0].All[^1];
        VariantFit odd = Verdicts.Of([Trials(Plain, Strong, Faint, Faint, Faint)[0]], Work).Best[0];
        Assert.Equal(Variant.OneMoreComponent, odd.Variant);
        Near(gained.Price * gained.Gain / 2, odd.Price, 0.05 * odd.Price);
    }

    [Fact]
    public void Of_two_poor_references_the_worse_goes_and_the_other_is_judged_again()
    {
        string[] changes = ["sample.tau = 0.26", "sample.tau = 0.28", .. Enumerable.Repeat("", 8)];
        PalsFit[] fits = Fitted($"{WithReference}|references.run1 = 0.25", changes);
        Assert.Equal((9, null), (fits[0].Joint.Spectra, fits[1].Joint));
        Assert.Contains("PoorReference", Codes(fits[2]));
        Near(0.28, fits[1].MeanLifetime, 0.002);
    }

    /// <summary>
    /// The reference lives for 0.218 ns. A fitted foil makes up for a shorter stated lifetime, and then the check with
    /// a source in Kapton finds the true one. A foil that is really longer than Kapton's raises nothing.
    /// </summary>
    [Theory]
    [InlineData("0.208", "0.382", true)]
    [InlineData("0.218", "0.5", false)]
    public void A_fitted_foil_does_not_hide_a_lifetime_that_is_stated_too_short(string stated, string foil, bool isPoor)
    {
        SeriesMember[] members = Members(
            $"references.Si = {stated}",
            ReferenceTests.Spectra($"source.tau = {foil}, 2")
        );
        var forms = new SeriesForms(members, Work);
        List<SeriesTrial> trials = forms.Walk(maxComponents: 2).Run();
        VariantFit[] verdicts = new SeriesChoice(trials, forms, Work).Verdicts.Best;

        Assert.False(trials[0].Form.Source.IsKapton);
        Assert.Equal(isPoor ? Variant.OwnLifetime : Variant.AsItIs, verdicts[0].Variant);
        Assert.All(verdicts[1..], verdict => Assert.Equal(Variant.AsItIs, verdict.Variant));
        Assert.Equal(0, verdicts[0].Added);
        Near(0.218, verdicts[0].Value ?? 0.218, 0.002);
    }

    [Fact]
    public void A_spectrum_has_only_the_variants_that_its_series_allows()
    {
        static IEnumerable<Variant> Of(SeriesTrial trial) =>
            MemberVariants.Of(trial, Work)[0].All.Select(fit => fit.Variant);

        Variant[] usual = [Variant.AsItIs, Variant.OneMoreComponent];
        Assert.Equal(usual, Of(Trials(Plain, "", "")[0]));
        Assert.Equal(usual, Of(Trials($"{Plain}|resolution.fwhm = 0.25|resolution.fwhm.fit = no", "", "")[0]));
    }

    /// <summary>The new component is shorter than the others, of which the longer has a width.</summary>
    [Fact]
    public void One_more_component_takes_up_all_that_a_spectrum_lacks()
    {
        const string Broad = "sample.tau = 0.4, 1.5|sample.intensity = 0.7, 0.3|sample.sigma = 0, 0.4";
        const string Three = "sample.tau = 0.1, 0.4, 1.5|sample.intensity = 0.2, 0.5, 0.3|sample.sigma = 0, 0, 0.4";
        const string Given = "sample.tau = 0.4, 1.5|sample.sigma = 0, 0.4|resolution.gaussians = 1";
        SeriesTrial trial = Trials(Given, Three, Broad)[0];
        VariantFit more = MemberVariants.Of(trial, Work)[0].All[^1];
        Near(trial.Statistic, more.Gain, 0.02 * trial.Statistic);
        Near(0.25, more.Value.Value, 0.001);
    }

    /// <summary>Under one Gaussian, a spectrum with a longer lifetime seems to have another width.</summary>
    [Fact]
    public void A_drift_must_show_under_every_close_shape()
    {
        const string Tails = "resolution.left_tail = 0.05|resolution.right_tail = 0.05|simulation.counts = 3e7";
        string[] changes = [.. "0.15 0.2 0.3 0.4".Split(' ').Select(tau => $"{Tails}|sample.tau = {tau}")];
        List<SeriesTrial> trials = Trials("sample.components = 1", changes);
        SeriesTrial plain = trials.Single(trial => trial.Form == FormTests.Of("1 1 None"));
        Assert.Null(Verdicts.Of([plain], Work).CommonWidth);
        Near(0.25, Verdicts.Of([plain, trials[0]], Work).CommonWidth.Value, 1e-4);
    }

    [Fact]
    public void One_decisive_width_does_not_count_among_those_that_wander()
    {
        // The other three gain 4.8 each, and 2·(4.8 − 1 − ln 4.8) = 4.5 passes the price.
        double errors = Math.Sqrt(4.8);
        PalsFit[] fits = Fitted(Plain, "resolution.fwhm = 0.265", Wider(errors), "", Wider(-errors));
        Assert.All(fits, fit => Like("The resolution's width changes along*", fit.Warnings.Single().Message));
    }

    private static string Wider(double errors) => $"resolution.fwhm = {Numbers.Exact(0.25 + errors * WidthError)}";
}
