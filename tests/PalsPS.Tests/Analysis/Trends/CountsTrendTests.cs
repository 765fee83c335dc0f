using PalsPS.Analysis;
using PalsPS.Analysis.Laws;
using PalsPS.Analysis.Trends;
using PalsPS.Fitting;
using PalsPS.Fitting.Storage;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Trends;

namespace PalsPS.Tests;

/// <summary>Laws that are fitted to the counts, and what a trend knows of where its points come from.</summary>
public class CountsTrendTests
{
    private const string Trapping =
        "sample.model = trapping|sample.tau =|sample.bulk_tau = 0.16|sample.defect_tau = 0.3";
    private const string Shared = $"{Trapping}|resolution.gaussians = 1|fit.shared = BulkTau, DefectTau1";
    private static readonly double[] X = Trends.Steps(300, 20, 8);

    /// <summary>A level that all spectra have is a shared parameter, which the series can fit by itself.</summary>
    [Fact]
    public void A_constant_law_gives_what_sharing_the_parameter_does()
    {
        PalsSpectrum[] spectra = Spectra(_ => "sample.tau = 0.25, 0.6|sample.intensity = 0.9, 0.1");
        const string Two = "sample.components = 2|resolution.gaussians = 1";
        PalsParameter shared = Series(spectra, $"{Two}|fit.shared = Tau2")[0].Find("Tau2");
        PalsTrend trend = Trends.Through(new Line(), Series(spectra, Two), X, "Tau2", held: [("Slope", 0)]);
        Assert.Equal(PalsTrend.Counts, trend.Method);
        Near(shared.Value, trend.Get("Intercept").Value, 0.15 * shared.Error);
        Near(shared.Error, trend.Get("Intercept").Error, 0.05 * shared.Error);
    }

    [Fact]
    public void Values_that_are_known_well_need_no_counts()
    {
        PalsFit[] fits = Series(Spectra(_ => "", counts: 1e7), SmallSeries.Plain);
        Assert.Equal(PalsTrend.LeastSquares, Trends.Through(new Line(), fits, X, "Tau1").Method);
    }

    [Fact]
    public void Stored_fits_give_the_same_law_and_spectra_that_are_no_points_still_calibrate()
    {
        PalsFit[] fits = Series(Rates(), Shared);
        PalsFit[] stored = Array.ConvertAll(fits, fit => FitFile.Parse(FitFile.Write(fit), "fit.json").Fit);
        PalsEstimate Energy(PalsFit[] some) =>
            Trends.Through(new Arrhenius(), some[..5], X[..5], "Kappa1").Get("Energy");
        Near(Energy(fits).Value, Energy(stored).Value, 1e-6);
        Near(0.3, Energy(fits).Value, 3 * Energy(fits).Error);

        // The hottest spectra are the ones that measure the defect's lifetime.
        PalsLawPoint Level(PalsFit[] some) => Trends.Through(new Arrhenius(), some[..5], X[..5], "Kappa1").Curve[^1];
        Assert.True(Level(fits).Error < 0.8 * Level(Series(Rates()[..5], Shared)).Error);
    }

    [Fact]
    public void A_rate_from_the_mean_lifetime_is_fitted_to_the_counts_even_where_it_is_saturated()
    {
        PalsFit[] fits = Series(Rates(energy: 0.8, prefactor: 3e12), Shared);
        TrendRow RowOf(PalsFit fit, double x)
        {
            PalsTrapping trapping = TrappingFromMean.From(fit, new(0.16, 0), new(0.3, 0), coefficient: null);
            PalsEstimate rate = trapping.Parameters[^1];
            var row = new Row
            {
                ["T"] = x,
                ["Kappa1"] = rate.Value,
                ["Kappa1Error"] = rate.Error,
                ["Kappa1LowerLimit"] = rate.LowerLimit,
            };
            return new TrendRow(row, trapping.Origin, fit.Name);
        }

        TrendRow[] rows = [.. fits.Zip(X, RowOf)];
        Assert.Contains(rows, one => one.Row.IsFilled("Kappa1LowerLimit"));
        PalsTrend trend = new TrendInput(new Arrhenius(), "T", "Kappa1", [null, null], "K", null).Fit(rows, null);
        Assert.Equal((PalsTrend.Counts, X.Length), (trend.Method, trend.Points.Count));
        Near(0.8, trend.Get("Energy").Value, Math.Min(0.15, 3 * trend.Get("Energy").Error));
    }

    [ReferenceFact]
    public void On_indium_the_curve_runs_through_its_points()
    {
        const string Source = "source.tau = 1.5|source.tau.fit = yes|source.fraction = 0.1|source.fraction.fit = yes";
        const string Metal = "sample.model = trapping|sample.defect_tau.max = 0.5|fit.shared = BulkTau, DefectTau1";
        PalsFit[] fits = Series(Measured.Series("indium"), $"{Metal}|{Source}");
        double[] kelvin = Array.ConvertAll(fits, fit =>
            273.15
            + double.Parse(fit.Name.Split('-')[1].Replace(',', '.'), System.Globalization.CultureInfo.InvariantCulture)
        );
        PalsTrend trend = Trends.Through(new Arrhenius(), fits, kelvin, "Kappa1");
        Assert.Equal(PalsTrend.Counts, trend.Method);
        Assert.All(trend.Points, point => Near(point.Fit, point.AdjustedY, 3 * point.OwnError));
        Assert.Contains(trend.Points, point => point.Y > point.Fit);
        Assert.Contains(trend.Points, point => point.Y < point.Fit);

        PalsEstimate enthalpy = Trends.Through(new Vacancy(), fits, kelvin, "MeanLifetime").Get("Enthalpy");
        Assert.InRange(0.5, enthalpy.Value - 2 * enthalpy.TotalError, enthalpy.Value + 2 * enthalpy.TotalError);
    }

    [Fact]
    public void Points_that_repeat_are_marked_by_name()
    {
        PalsFit[] fits = Series(Spectra(_ => ""), SmallSeries.Plain);
        foreach (bool asRows in new[] { false, true })
        {
            PalsTrend trend = Trends.Through(new Line(), [.. fits, fits[2]], [.. X, X[2]], "Tau1", asRows);
            Like(
                "*more than once: at 340.*",
                trend.Warnings.Single(one => one is { Code: "SameRun", IsSerious: true }).Message
            );
        }
    }

    [Fact]
    public void Points_that_mix_source_corrections_are_marked_by_name()
    {
        PalsSpectrum[] spectra = Spectra(_ => SmallSeries.Source);
        PalsFit[] fits =
        [
            .. Series(spectra[..6], $"{SmallSeries.Plain}|{SmallSeries.Source}"),
            .. Series(spectra[6..], SmallSeries.Plain),
        ];
        foreach (bool asRows in new[] { false, true })
        {
            PalsTrend trend = Trends.Through(new Line(), fits, X, "MeanLifetime", asRows);
            Like(
                "at 420*at 440 have no source correction*",
                trend.Warnings.Single(one => one.Code == "MixedModels").Message
            );
        }
    }

    /// <summary>
    /// The later lifetime follows the calibrated width, and that moves with the reference's lifetime.
    /// </summary>
    [Fact]
    public void A_calibrated_fit_has_a_covariance_with_the_fit_that_calibrated_it()
    {
        PalsSpectrum[] spectra = Spectra(_ => "");
        PalsFit reference = Fitter.Fit(spectra[0], SmallSeries.Settings(SmallSeries.Plain));
        PalsFit later = Fitter.Fit(spectra[1], CalibrationTests.Calibrated(reference, "sample.components = 1"));
        double ofWidth = Math.Pow(reference.Find("Fwhm1").Error, 2);
        double follows = later.CovarianceWith(later, "Tau1", "Fwhm1") / ofWidth;
        double expected = follows * reference.CovarianceWith(reference, "Tau1", "Fwhm1");
        Assert.True(expected > 0);
        Near(expected, later.CovarianceWith(reference, "Tau1"), 1e-6 * expected);
    }

    [Fact]
    public void Ten_times_the_runs_shrink_a_total_error_as_they_do_the_statistical_one()
    {
        PalsEstimate Level(int runs)
        {
            PalsConfig truth = Config(
                SmallSeries.Truth,
                "sample.tau = 0.25, 0.9",
                "sample.intensity = 0.8, 0.2",
                "simulation.counts = 2e5"
            );
            PalsFit[] fits = Series(Repeats(truth, runs), "sample.components = 2");
            return Trends
                .Through(new Line(), fits, Trends.Steps(0, 1, runs), "Tau2", held: [("Slope", 0)])
                .Get("Intercept");
        }

        (PalsEstimate few, PalsEstimate many) = (Level(12), Level(120));
        Assert.InRange(few.TotalError / many.TotalError, 2, 6);
        Near(0.9, many.Value, 3 * many.TotalError);
    }

    private static PalsSpectrum[] Rates(double energy = 0.3, double prefactor = 6e4) =>
        Spectra(x => $"{Trapping}|sample.kappa = {Trends.Arrhenius(x, energy, prefactor)}");

    private static PalsFit[] Series(PalsSpectrum[] spectra, string settings) =>
        SeriesTests.Fit(spectra, SmallSeries.Settings(settings));

    private static PalsSpectrum[] Spectra(Func<double, string> sample, double counts = 1e5)
    {
        PalsConfig Truth(double x) =>
            Config(
                SmallSeries.Truth,
                [.. sample(x).Split('|', StringSplitOptions.RemoveEmptyEntries), $"simulation.counts = {counts}"]
            );
        return [.. X.Select((x, i) => Simulate(Truth(x), seed: i + 1) with { Name = $"at {x}" })];
    }
}
