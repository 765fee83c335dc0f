using PalsPS.Analysis.Budgets;
using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Fitting;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Storage;
using static PalsPS.Tests.SmallSeries;

namespace PalsPS.Tests;

/// <summary>Two crystals and a reference, measured in two months with different resolutions and one source.</summary>
public class CampaignTests
{
    private const string Sorted = "references.Si* = 0.218|fit.setup = Month|fit.group_by = Crystal";

    private static readonly PalsSpectrum[] Spectra =
    [
        Run("Si", "May", "sample.tau = 0.218"),
        Run("Si", "June", "sample.tau = 0.218"),
        Run("GaN", "May", "sample.tau = 0.16"),
        Run("GaN", "June", "sample.tau = 0.165"),
        Run("ZnO", "May", "sample.tau = 0.13, 0.3|sample.intensity = 0.7, 0.3"),
        Run("ZnO", "June", "sample.tau = 0.13, 0.3|sample.intensity = 0.4, 0.6"),
    ];

    private static readonly double[] Means = [0.218, 0.218, 0.16, 0.165, 0.181, 0.232];
    private static readonly PalsFit[] Fits = Fit(Sorted);

    [Fact]
    public void The_source_is_common_to_all_the_resolution_to_a_setup_and_the_model_to_a_group()
    {
        Assert.All(Fits.Zip(Means), pair => Near(pair.Second, pair.First.MeanLifetime, 1e-4));
        Near(0.1, Fits.Select(fit => fit.Find("BaseFraction").Value).Distinct().Single(), 1e-3);
        Assert.Equal(3, Fits.DistinctBy(fit => fit.Find("SourceFraction").Value).Count());
        Assert.Equal([0.25, 0.3], Fits.Select(fit => fit.Find("Fwhm1").Value).Distinct().Select(Rounded));
        Assert.Equal([1, 1, 1, 1, 2, 2], Fits.Select(fit => fit.Model.Layout.Components));
        Assert.Equal(("June", "ZnO"), (Fits[5].Joint.Setup, Fits[5].Joint.Group));
        Assert.Equal(["UnknownMaterial"], Fits.SelectMany(Codes).Distinct());
    }

    [Fact]
    public void The_summary_says_once_what_is_common_to_what()
    {
        var fitter = new ExperimentFitter(Work);
        fitter.Fit([.. Spectra.Select(spectrum => (spectrum, Settings(Sorted)))]);
        string[] lines =
        [
            "Fitted 6 spectra as one study*They share BaseFraction*",
            "Set-up May (3 spectra) has 1 Gaussian. They share Fwhm1.",
            "Set-up June (3 spectra) has 1 Gaussian. They share Fwhm1.",
            "Group GaN (2 spectra) has 1 component. They share SourceFraction, SampleFraction.",
            "Group ZnO (2 spectra) has 2 components. They share SourceFraction, SampleFraction.",
        ];
        Assert.Equal(lines.Length, fitter.Summary.Length);
        Assert.All(lines.Zip(fitter.Summary), pair => Like(pair.First, pair.Second));
    }

    [Fact]
    public void A_shared_lifetime_is_common_to_a_group_across_the_setups()
    {
        PalsSpectrum[] spectra = [.. Spectra];
        spectra[3] = Run("GaN", "June", "sample.tau = 0.16");
        PalsFit[] fits = SeriesTests.Fit(spectra, Settings($"{Sorted}|fit.shared = Tau1"));
        Assert.Equal(fits[2].Find("Tau1").Value, fits[3].Find("Tau1").Value);
        Assert.Equal(fits[4].Find("Tau1").Value, fits[5].Find("Tau1").Value);
        Near(0.16, fits[2].Find("Tau1").Value, 1e-4);
        Near(0.13, fits[4].Find("Tau1").Value, 1e-4);
    }

    [Fact]
    public void Tables_of_names_sort_the_spectra_as_properties_do()
    {
        const string Tables = "setups.*May = May|setups.*June = June|groups.GaN* = GaN|groups.ZnO* = ZnO";
        PalsConfig config = Settings($"references.Si* = 0.218|{Tables}");
        PalsFit[] fits = SeriesTests.Fit(Spectra, ConfigReader.Parse(config.ToString(), "again.ini"));
        Assert.All(Fits.Zip(fits), pair => SameResult(pair.First, pair.Second, errors: 0));
    }

    [Fact]
    public void Setups_that_nobody_names_are_found_and_reported()
    {
        const string May = "resolution.left_tail = 0.04";
        const string June = "resolution.left_tail = 0.08|resolution.fwhm = 0.3";
        PalsFit[] fits = Fitted($"{Plain}|{May}", May, May, June, May, June, May, June);
        Assert.Equal([2, 4, 6], Enumerable.Range(0, 7).Where(b => fits[b].Joint.Setup != fits[0].Joint.Setup));
        Assert.Single(fits[2..].Where((_, b) => b % 2 == 0).DistinctBy(fit => fit.Find("LeftTail1").Value));
        Assert.Contains(fits[2].Notes, note => note.Contains("found from the counts: run2, run4, run6"));
        Assert.All(fits, fit => Near(0.25, fit.MeanLifetime, 1e-4));
    }

    /// <summary>A skew of 3 ps gains less than a ripple could imitate, but the references measure it.</summary>
    [Fact]
    public void Setups_with_a_reference_each_are_told_apart_by_a_slight_difference()
    {
        const string Crystal = "sample.tau = 0.13, 0.3|sample.intensity = 0.5, 0.5";
        string[] samples = ["sample.tau = 0.218", Crystal, Crystal, Crystal];
        string[] months = ["resolution.left_tail = 0.05", "resolution.left_tail = 0.053"];
        string[] runs = [.. from month in months from one in samples select $"{month}|{one}|simulation.counts = 2e7"];
        const string Given = "references.run0 = 0.218|references.run4 = 0.218|resolution.left_tail = 0.05";
        PalsFit[] fits = Fitted($"{Given}|resolution.gaussians = 1|source.fraction = 0", runs);
        Assert.Equal([4, 4], fits.CountBy(fit => fit.Joint.Setup).Select(setup => setup.Value));
        Assert.All(fits.Where(fit => !fit.IsReference), fit => Near(0.215, fit.MeanLifetime, 5e-5));
    }

    [Fact]
    public void A_spectrum_on_the_wrong_side_of_a_cut_is_offered_the_other_setup()
    {
        const string May = "resolution.left_tail = 0.04";
        const string June = "resolution.left_tail = 0.08";
        Member[] members = Members($"{Plain}|{May}", Runs(May, May, May, June, June, June, June));
        var experiment = new Experiment(members, FormRange.Of(members[0].Given, 1));
        var walk = new Walk(experiment, Work);
        Candidate right = walk.Run()[0];
        Move astray = Move.Of(right, [6], _ => right.Forms[0]) with { Resolution = right.Trials[0] };
        Candidate wrong = walk.Descents.Merged([walk.Descents.Try(astray, right, double.PositiveInfinity)]);

        var moves = new SetupMoves(experiment, walk.Descents, Work);
        Assert.Empty(moves.Transfers(right));
        Move back = Assert.Single(moves.Transfers(wrong));
        Assert.Equal([6], back.Moved);
        Assert.Equal(right.Forms[5].Setup, back.Forms[6].Setup);
    }

    [Theory]
    [InlineData(0.08, true)]
    [InlineData(0.04, false)]
    public void A_very_short_lifetime_is_marked_only_where_setups_had_to_be_found(double laterTail, bool isMarked)
    {
        const string Usual = "simulation.counts = 2e7|sample.tau = 0.12, 0.3|sample.intensity = 0.4, 0.6";
        const string May = $"{Usual}|resolution.left_tail = 0.04";
        string june = FormattableString.Invariant($"{Usual}|resolution.left_tail = {laterTail}");
        const string Given = "sample.components = 2|resolution.gaussians = 1|resolution.left_tail = 0.04";
        PalsFit[] fits = Fitted(Given, $"{May}|sample.tau = 0.04, 0.3", May, May, May, june, june, june);
        Assert.Equal(isMarked, SeverityTests.IsMarked(fits[0]));
        Assert.Equal(isMarked, fits[0].Warnings.Any(one => one.Message.EndsWith("-Setup.", StringComparison.Ordinal)));
        Assert.DoesNotContain(fits[1..], SeverityTests.IsMarked);
    }

    [Theory]
    [InlineData("fit.setup = Moth", "*no property 'Moth'*Month*")]
    [InlineData("setups.*May = A", "*no set-up is given for Si_June, GaN_June*")]
    [InlineData("setups.* = A|setups.*July = B", "*July' matches none*")]
    [InlineData("references.Si* = 0.218|groups.GaN* = A", "*no group is given for ZnO_May*")]
    [InlineData("fit.setup = Month|setups.* = A", "*both by the property Month and under [setups]*")]
    [InlineData("fit.setup = Month|fit.series = no", "*need a series*")]
    public void Bad_sortings_are_refused_by_name(string settings, string message) =>
        Like(message, Refusal(() => Fit(settings)));

    [Fact]
    public void A_stored_member_keeps_its_scopes_and_its_settings_give_it_again()
    {
        PalsFit[] stored = Array.ConvertAll(Fits, fit => FitFile.Parse(FitFile.Write(fit), "fit.json").Fit);
        Assert.Equal(Fits[5].Sharing, stored[5].Sharing);
        Assert.Equal(("June", "ZnO"), (stored[5].Joint.Setup, stored[5].Joint.Group));
        Assert.All(Fits, StoredSeriesTests.IsRepeated);

        double Correlation(int a, int b, string name) =>
            stored[a].CovarianceWith(stored[b], name) / (stored[a].Find(name).Error * stored[b].Find(name).Error);
        Near(1, Correlation(2, 5, "BaseFraction"), 1e-6);
        Near(1, Correlation(2, 3, "SourceFraction"), 1e-6);
        Near(1, Correlation(2, 4, "Fwhm1"), 1e-6);
        Assert.InRange(Correlation(2, 3, "Fwhm1"), -0.3, 0.3);
    }

    [Fact]
    public void One_setup_calibrates_later_fits_and_two_are_refused()
    {
        static PalsConfig Calibrated(IEnumerable<PalsFit> fits) =>
            ConfigReader.Bind(Calibrations.Expanded(Typed("fit.calibration = study"), _ => { }, [.. fits]));

        Like("*2 set-ups*Joint.Setup -eq*", Refusal(() => Calibrated(Fits)));
        PalsConfig june = Calibrated(Fits.Where(fit => fit.Joint.Setup == "June"));
        PalsFit later = Fitter.Fit(Run("Cu", "June", "sample.tau = 0.12"), june);
        Near(0.12, later.MeanLifetime, 1e-4);
        Near(0.3, later.Find("Fwhm1").Value, 1e-4);
    }

    /// <summary>Every time is proportional to the channel width, whatever its scope.</summary>
    [Fact]
    public void A_members_budget_follows_the_channel_width()
    {
        PalsFit fit = Fit("fit.setup = Month|fit.group_by = Crystal|sample.components = 1|resolution.gaussians = 1")[3];
        PalsSensitivity[] budgets = new Sensitivity(fit, new Refits(default)).Run([("ChannelWidth", 2.5e-4)]);
        Near(0.01 * fit.Find("Tau1").Value, budgets.Single(one => one.Name == "Tau1").Inputs, 5e-5);
    }

    private static double Rounded(double value) => Math.Round(value, 3);

    private static PalsFit[] Fit(string settings) => SeriesTests.Fit(Spectra, Settings(settings));

    private static PalsSpectrum Run(string crystal, string month, string sample)
    {
        string fwhm = month == "May" ? "0.25" : "0.3";
        return Runs($"{Source}|{sample}|resolution.fwhm = {fwhm}|simulation.counts = 5e6")[0] with
        {
            Name = $"{crystal}_{month}",
            Properties = new Dictionary<string, string> { ["Month"] = month, ["Crystal"] = crystal },
        };
    }
}
