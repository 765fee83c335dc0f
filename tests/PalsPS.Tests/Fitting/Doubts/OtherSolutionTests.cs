using CsCheck;
using PalsPS.Analysis;
using PalsPS.Analysis.Distributions;
using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Storage;
using PalsPS.Models.Parameters;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Tests;

/// <summary>The total error where the counts allow another answer than the fit's.</summary>
public class OtherSolutionTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private const string Trapped = """
        [spectrum]
        channel_width = 0.01
        [sample]
        model = trapping
        bulk_tau = 0.11
        defect_tau = 0.2
        kappa = 100
        [resolution]
        fwhm = 0.22
        [background]
        level = 10
        """;

    [Theory]
    [InlineData(4, 4, 2)]
    [InlineData(4, 0.25, 4)]
    [InlineData(9, 9, 3)]
    [InlineData(7, 12.25, 1)]
    [InlineData(100, 16, 0)]
    public void A_solution_lies_within_as_many_errors_as_its_rise_says(double shift, double rise, double error) =>
        Near(error, Rival.ErrorToReach(shift, rise), 1e-12);

    [Fact]
    public void Saturated_trapping_never_reads_as_no_defects()
    {
        foreach (int seed in Enumerable.Range(1, 20))
        {
            PalsFit fit = FitOwn(Config(Trapped), seed);
            PalsParameter bulk = fit.Find("BulkTau");
            Assert.Contains(fit.Warnings, warning => warning is { Code: WarningCodes.Saturated, IsSerious: true });
            Near(0.11, bulk.Value, 3 * bulk.TotalError, $"BulkTau of seed {seed}");
        }
    }

    [Fact]
    public void A_saturated_rate_is_a_lower_limit_that_holds_and_is_stored()
    {
        PalsConfig config = Config(Trapped, "sample.bulk_tau.fit = no", "sample.kappa = 200");
        PalsFit[] fits = [.. Repeats(config, 20).Select(spectrum => Fitter.Fit(spectrum, config))];
        double[] limits = [.. fits.Select(fit => fit.Find("Kappa1").LowerLimit).OfType<double>()];
        Assert.InRange(limits.Length, 18, 20);
        Assert.All(limits, limit => Assert.InRange(limit, 40, 200));

        PalsFit limited = fits.First(fit => fit.Find("Kappa1").LowerLimit is not null);
        PalsFit stored = FitFile.Parse(FitFile.Write(limited), "fit.json").Fit;
        Assert.Equal(limited.Find("Kappa1"), stored.Find("Kappa1"));
        Like("Kappa1 > *", stored.Find("Kappa1").ToString());
        PalsEstimate concentration = Trapping.From(stored, chosen: null, [1e15]).Parameters[^1];
        Near(1e-6 * limits[0], concentration.LowerLimit.Value, 1e-12);
    }

    [Fact]
    public void A_rate_that_the_counts_bound_has_no_limit_and_no_mark()
    {
        PalsFit fit = FitOwn(Config(Trapped, "sample.kappa = 5"));
        Assert.Null(fit.Find("Kappa1").LowerLimit);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void The_most_damaged_sample_of_a_series_gets_a_limit()
    {
        double[] rates = [1, 3, 10, 200];
        PalsSpectrum[] spectra =
        [
            .. rates.Select(
                (rate, k) => new Simulator(Config(Trapped, $"sample.kappa = {rate}")).Draw($"k{rate}", k + 1)
            ),
        ];
        PalsFit own = SeriesTests.Fit(spectra, Config("", "sample.model = trapping"))[^1];
        Assert.Contains(WarningCodes.Saturated, Codes(own));

        PalsFit[] fits = SeriesTests.Fit(spectra, Config("", "sample.model = trapping", "fit.shared = BulkTau"));
        Assert.InRange(fits[^1].Find("Kappa1").LowerLimit.Value, 30, 200);
        Assert.All(fits[..^1], fit => Assert.Null(fit.Find("Kappa1").LowerLimit));

        Row[] rows = [.. fits.Select(fit => ResultRows.Of(fit, new Dictionary<string, object>()))];
        Chart chart = new TrendChart(new TrendPoints(rows, Units.Plain, false), "Name", false, ["", "", "", ""]).Of(
            ["Kappa1"],
            false
        );
        Series limit = Assert.Single(chart.Panels[0].Series, series => series.Mark == Mark.Limit);
        Assert.Equal([fits[^1].Find("Kappa1").LowerLimit.Value], limit.Y);
    }

    [ReferenceTheory]
    [InlineData("resolution.gaussians = 1")]
    [InlineData("resolution.gaussians =")]
    public void The_error_of_close_lifetimes_reaches_the_truth(string resolution)
    {
        PalsFit fit = Fitter.Fit(
            Measured.Fault("close-lifetimes", 0.2),
            Config("", "sample.components = 4", resolution)
        );
        PalsParameter third = fit.Find("Intensity3");
        Assert.True(Math.Abs(third.Value - 0.5) > 2 * third.Error);
        Near(0.5, third.Value, third.TotalError);
    }

    [ReferenceFact]
    public void Six_components_are_found_unaided()
    {
        PalsFit fit = Fitter.Fit(Measured.Fault("six-components", 0.12), Config(""));
        double[] truth = [0.17, 0.45, 1.76, 5.5, 21.7, 103];
        Assert.Equal(truth.Length, fit.Model.Components);
        Assert.All(fit.All(Quantity.Tau).Zip(truth), pair => Near(pair.Second, pair.First.Value, 3 * pair.First.Error));
        Near(12.89, fit.MeanLifetime, 0.08);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Prompt_events_that_lower_an_intensity_are_in_its_total_error()
    {
        string[] porous =
        [
            "spectrum.channel_width = 0.05",
            "simulation.counts = 2e7",
            "spectrum.zero_channel = 200",
            "simulation.channels = 4096",
            "resolution.fwhm = 0.3",
            "background.level = 20",
        ];
        PalsConfig truth = Config(
            "",
            [.. porous, "sample.tau = 0.01, 0.125, 0.4, 25", "sample.intensity = 0.008, 0.1488, 0.5952, 0.248"]
        );
        PalsParameter share = Fitter.Fit(Simulate(truth), Config("", "sample.components = 3")).Find("Intensity3");
        Assert.True(0.25 - share.Value > 4 * share.Error);
        Near(0.25, share.Value, 2 * share.TotalError);
    }

    [ReferenceTheory]
    [InlineData("indium")]
    [InlineData("silicon")]
    [InlineData("repeats")]
    public void Like_spectra_have_like_total_errors(string series)
    {
        double[] ratios =
        [
            .. SeriesTests
                .Fit(Measured.Series(series), Config(""))
                .Select(fit => fit.MeanLifetimeTotalError / fit.MeanLifetimeError),
        ];
        Assert.InRange(ratios.Max() / ratios.Min(), 1, 2);
    }

    [ReferenceFact]
    public void A_shared_lifetime_has_one_total_error_which_is_stored()
    {
        PalsFit[] fits = SeriesTests.Fit(
            Measured.Series("indium"),
            Config("", "sample.components = 2", "fit.shared = Tau2")
        );
        IEnumerable<PalsFit> stored = fits.Select(fit => FitFile.Parse(FitFile.Write(fit), "fit.json").Fit);
        double total = Assert.Single(fits.Concat(stored).Select(fit => fit.Find("Tau2").TotalError).Distinct());
        Assert.True(total > 1.1 * fits[0].Find("Tau2").Error);
    }

    [Fact]
    public void A_peak_of_a_distribution_is_no_surer_than_its_fit()
    {
        PalsFit fit = Fitter.Fit(Simulate(Config(Polymer)), Config(""));
        PalsPeak peak = new Inversion(fit, null, null).Run(Inversion.MaxEnt, null).Peaks[^1];
        Assert.True(peak.TauTotalError >= 0.999 * fit.Find("Tau3").TotalError);
        Assert.True(peak.IntensityTotalError >= 0.999 * fit.Find("Intensity3").TotalError);
    }

    /// <summary>
    /// Lifetimes run from a tenth of the FWHM to the vacuum's, and intensities down to half a percent. A value has a
    /// true counterpart where the fit has the true number of components. The mean lifetime always has one.
    /// </summary>
    [Fact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void Any_sample_is_within_four_total_errors_or_marked()
    {
        var components = Gen.Select(LogUniform(0.03, 140), LogUniform(0.005, 1)).Array[1, 4];
        var spectrometers = Gen.Select(
            AnyOf(0.01, 0.025, 0.1),
            Uniform(0.18, 0.3),
            LogUniform(1e6, 1e7),
            LogUniform(5, 500)
        );
        List<PalsConfig> truths = [];
        ForAll(Gen.Select(components, spectrometers), Coverage.IsFull ? 1000 : 60, one =>
        {
            ((double Tau, double Share)[] sample, (double width, double fwhm, double counts, double background)) = one;
            Array.Sort(sample);
            double sum = sample.Sum(component => component.Share);
            truths.Add(
                Config(
                    "",
                    $"spectrum.channel_width = {width}",
                    $"sample.tau = {string.Join(", ", sample.Select(component => component.Tau))}",
                    $"sample.intensity = {string.Join(", ", sample.Select(component => component.Share / sum))}",
                    $"resolution.fwhm = {fwhm}",
                    $"simulation.counts = {Math.Round(counts)}",
                    $"background.level = {background}"
                )
            );
        });

        PalsFit[] fits = Workers.Map(truths.Count, -1, k => Fitter.Fit(Simulate(truths[k], k), Config("")), default);
        double[][] errors = Array.ConvertAll(fits, ErrorsOff);
        int[] wrong = [.. fits.Select((fit, k) => SeverityTests.IsMarked(fit) ? 0 : errors[k].Count(off => off > 4))];
        foreach (int k in Enumerable.Range(0, fits.Length).Where(k => wrong[k] > 0))
        {
            string truth = string.Join(" ", fits[k].Spectrum.Truth.Select(one => $"{one.Key}={one.Value:G3}"));
            output.WriteLine(
                $"{errors[k].Max():F1} errors off: {truth}; found {string.Join(" ", fits[k].All(Quantity.Tau))}"
            );
        }

        double share = wrong.Sum() / (double)errors.Sum(values => values.Length);
        output.WriteLine(
            $"Values off and unmarked: {share:P2}. Marked: {fits.Count(SeverityTests.IsMarked)} of {fits.Length}"
        );
        Assert.InRange(share, 0, Coverage.IsFull ? 0.01 : 0.03);
    }

    private static double[] ErrorsOff(PalsFit fit)
    {
        IReadOnlyDictionary<string, double> truth = fit.Spectrum.Truth;
        int count = truth.Keys.Count(name => name.StartsWith("Tau", StringComparison.Ordinal));
        double mean = Enumerable.Range(1, count).Sum(c => truth[$"Tau{c}"] * truth[$"Intensity{c}"]);
        IEnumerable<PalsParameter> matched =
            count == fit.Model.Components ? fit.All(Quantity.Tau).Concat(fit.All(Quantity.Intensity)) : [];
        return
        [
            Math.Abs(fit.MeanLifetime - mean) / fit.MeanLifetimeTotalError,
            .. matched
                .Where(one => one.Error > 0)
                .Select(one => Math.Abs(one.Value - truth[one.Name]) / one.TotalError),
        ];
    }
}
