using PalsPS.Common;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using static PalsPS.Tests.SmallSeries;

namespace PalsPS.Tests;

/// <summary>Spectra that leave one scope of their series and keep the others.</summary>
public class DepartureTests
{
    private const string WithReference = $"{Plain}|source.fraction = 0|references.run0 = 0.25";

    /// <summary>The error of one spectrum's width.</summary>
    private static readonly double WidthError = Fitted(Plain, "")[0].Find("Fwhm1").Error;

    /// <summary>One of four widths lies d errors from the others, so its own width gains d² / (1 + 1/3).</summary>
    [Fact]
    public void One_spectrum_with_the_others_as_a_parabola_gains_what_the_whole_series_would()
    {
        Candidate common = Candidates(Plain, Wider(4), "", "", "")
            .Single(one => !one.Forms.Any(form => form.HasOwnFwhm || form.Extra > 0));
        Member[] members = [.. common.Trials.Select(trial => trial.Member)];
        var experiment = new Experiment(members, FormRange.Of(Settings(Plain), 1));
        var descents = new Descents(new Starts(experiment, Work), Work);
        (double gain, JointPart part) = descents.Screen(common, 0, common.Forms[0] with { HasOwnFwhm = true });
        Near(12, gain, 0.3);
        Near(0.25 + 4 * WidthError, part.ValueOf("Fwhm1"), 0.1 * WidthError);
    }

    /// <summary>
    /// Four widths cost (√4 + √ln 340 − 1)² = 11.7, and one common width costs ln 1360 = 7.2. That they differ at all
    /// costs 10, so they must gain 14.5. Beside a reference it is 10 more.
    /// </summary>
    [Theory]
    [InlineData(Plain, 0.2, false)]
    [InlineData(Plain, 13.5, false)]
    [InlineData(Plain, 15.5, true)]
    [InlineData(WithReference, 20, false)]
    [InlineData(WithReference, 30, true)]
    public void Widths_that_all_wander_pay_one_price(string settings, double gain, bool drifts)
    {
        double errors = Math.Sqrt(gain / 4);
        PalsFit[] fits = Fitted(settings, Wider(errors), Wider(-errors), Wider(errors), Wider(-errors));
        Assert.All(fits, fit => Assert.Equal(drifts ? ["InstrumentDrift"] : [], Codes(fit)));
        Assert.All(fits, fit => Assert.Equal(drifts ? [] : ["Fwhm1"], fit.Joint.Shared));
    }

    [Theory]
    [InlineData("0.272")]
    [InlineData("0.400")]
    [InlineData("0.222")]
    public void One_width_that_is_off_is_that_spectrums_own(string fwhm)
    {
        PalsFit[] fits = Fitted(Plain, $"resolution.fwhm = {fwhm}", "", "", "", "", "");
        Assert.Equal(["InstrumentDrift"], Codes(fits[0]));
        Like($"run0 differs *: its resolution is {fwhm} ns wide, and the others' 0.250 *", fits[0].Warnings[0].Message);
        Assert.All(fits[1..], fit => Assert.Equal((0, "Fwhm1"), (fit.Warnings.Count, fit.Joint.Shared.Single())));
    }

    [Theory]
    [InlineData("resolution.fwhm = 0.3|simulation.counts = 500", "", "", 0)]
    [InlineData("resolution.fwhm = 0.3", "resolution.fwhm = 0.2", "", 2)]
    [InlineData("resolution.fwhm = 0.3", "resolution.fwhm = 0.24", "resolution.fwhm = 0.26", 4)]
    public void Far_widths_are_reported_unless_they_are_vague(string a, string b, string c, int drifting)
    {
        PalsFit[] fits = Fitted(Plain, a, b, c, "");
        Assert.All(fits, fit => Assert.Equal(4, fit.Joint.Spectra));
        Assert.Equal(drifting, fits.Count(fit => Codes(fit).Contains("InstrumentDrift")));
    }

    [Fact]
    public void A_width_that_stands_in_for_a_component_is_called_that()
    {
        PalsFit[] fits = Fitted(Plain, "sample.tau = 0.1, 0.6|sample.intensity = 0.6, 0.4", "", "", "");
        Like("The counts of run0 need 2 components, where the others have 1.*", fits[0].Warnings[^1].Message);
    }

    [Theory]
    [InlineData(Plain, 1)]
    [InlineData(Plain, 2)]
    [InlineData("resolution.gaussians = 1", 1)]
    [InlineData("resolution.gaussians = 1", 2)]
    [InlineData("resolution.gaussians = 1", 4)]
    public void Each_spectrum_gets_the_components_that_it_has(string settings, int needing)
    {
        string[] changes = [.. Enumerable.Range(0, 5).Select(b => b < needing ? TwoComponents : "")];
        PalsFit[] fits = Fitted(settings, changes);
        Assert.All(fits[..needing], fit => Near(0.38, fit.MeanLifetime, 1e-4));
        Assert.All(fits[needing..], fit => Near(0.25, fit.MeanLifetime, 1e-4));
        Assert.All(fits, fit => Assert.Equal((5, false), (fit.Joint.Spectra, SeverityTests.IsMarked(fit))));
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
        Assert.Equal(isException, Codes(fits[0]).Contains("MissingComponent"));
        Assert.DoesNotContain("MissingComponent", fits[1..].SelectMany(Codes));
    }

    [Fact]
    public void Two_spectra_with_other_resolutions_each_get_their_own()
    {
        const string Usual = "resolution.left_tail = 0.05";
        string[] changes = ["resolution.left_tail = 0.075", "resolution.left_tail = 0.1", Usual, Usual, Usual, Usual];
        PalsFit[] fits = Fitted($"{Plain}|{Usual}", changes);
        Like("The others' resolution does not suit run1, so it has another.*-Setup.", fits[1].Warnings[0].Message);
        Assert.All(fits.Zip([0.075, 0.1, 0.05]), pair => Near(pair.Second, pair.First.Find("LeftTail1").Value, 1e-4));
    }

    [Theory]
    [InlineData("sample.tau = 0.26", "but 0.2600 ns fits it better")]
    [InlineData(TwoComponents, "but fits better with a second lifetime")]
    public void The_only_reference_stays_and_its_fault_is_everyones(string truth, string cause)
    {
        PalsFit[] fits = Fitted(WithReference, truth, "", "", "", "sample.tau = 0.001|sample.tau.fit = no");
        Assert.Equal(4, fits[0].Joint.Spectra);
        Assert.DoesNotContain("MissingComponent", Codes(fits[0]));
        Assert.All(fits[..4], fit =>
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
    public void A_reference_that_is_fitted_poorly_warns_the_samples()
    {
        const string Tail = "resolution.left_tail = 0.05";
        PalsFit[] fits = Fitted($"{WithReference}|{Tail}", $"{Tail}|{TwoComponents}", Tail, Tail);
        Assert.All(fits, fit =>
            Like(
                "run0 does not suit its lifetime: *",
                fit.Warnings.Single(warning => warning.Code == "PoorReference").Message
            )
        );
        Assert.DoesNotContain("PoorReference", Fitted(WithReference, "", TwoComponents).SelectMany(Codes));
    }

    [Fact]
    public void A_poor_reference_beside_a_good_one_and_an_odd_sample_each_get_their_truth()
    {
        string[] changes = ["sample.tau = 0.28", "", TwoComponents, .. Enumerable.Repeat("", 7)];
        PalsFit[] fits = Fitted($"{WithReference}|references.run1 = 0.25", changes);
        Assert.Equal(["PoorReference", "MissingComponent"], fits.SelectMany(Codes));
        Assert.All(fits.Zip([0.28, 0.25, 0.38, 0.25]), pair => Near(pair.Second, pair.First.MeanLifetime, 1e-4));
    }

    [Fact]
    public void A_spectrum_may_have_its_own_tail_where_the_width_is_held()
    {
        const string Tail = "resolution.left_tail = 0.05";
        const string Held = $"{Plain}|{Tail}|resolution.fwhm = 0.25|resolution.fwhm.fit = no";
        PalsFit[] fits = Fitted(Held, "resolution.left_tail = 0.07", Tail, Tail);
        Assert.All(fits.Zip([0.07, 0.05, 0.05]), pair => Near(pair.Second, pair.First.Find("LeftTail1").Value, 1e-4));
    }

    [Fact]
    public void Of_two_poor_references_the_worse_goes_and_the_other_is_judged_again()
    {
        string[] changes = ["sample.tau = 0.26", "sample.tau = 0.28", .. Enumerable.Repeat("", 8)];
        PalsFit[] fits = Fitted($"{WithReference}|references.run1 = 0.25", changes);
        Like("run1 is a reference of 0.25 ns, but its counts give *", fits[1].Warnings[^1].Message);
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
        PalsSpectrum[] spectra = ReferenceTests.Spectra($"source.tau = {foil}, 2");
        PalsFit[] fits = SeriesTests.Fit(spectra, Settings($"references.Si = {stated}"));
        Assert.All(fits, fit => Assert.Equal(isPoor, Codes(fit).Contains("PoorReference")));
    }

    /// <summary>The new component is shorter than the others, of which the longer has a width.</summary>
    [Fact]
    public void One_more_component_takes_up_all_that_a_spectrum_lacks()
    {
        const string Broad = "sample.tau = 0.4, 1.5|sample.intensity = 0.7, 0.3|sample.sigma = 0, 0.4";
        const string Three = "sample.tau = 0.1, 0.4, 1.5|sample.intensity = 0.2, 0.5, 0.3|sample.sigma = 0, 0, 0.4";
        const string Given = "sample.tau = 0.4, 1.5|sample.sigma = 0, 0.4|resolution.gaussians = 1";
        PalsFit fit = Fitted(Given, Three, Broad, Broad)[0];
        Near(0.1, fit.Find("Tau1").Value, 0.001);
        Near(0.4, fit.Find("Sigma3").Value, 0.005);
    }

    private static string Wider(double errors) => $"resolution.fwhm = {Numbers.Exact(0.25 + errors * WidthError)}";
}
