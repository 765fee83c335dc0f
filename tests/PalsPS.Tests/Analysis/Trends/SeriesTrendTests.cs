using MathNet.Numerics.LinearAlgebra;
using PalsPS.Analysis;
using PalsPS.Analysis.Laws;
using PalsPS.Analysis.Pores;
using PalsPS.Analysis.Trends;
using PalsPS.Fitting;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Storage;
using PalsPS.Optimizers;

namespace PalsPS.Tests;

/// <summary>Trends through values that have errors in common.</summary>
public class SeriesTrendTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private const string FreeSource = $"{SmallSeries.Plain}|{SmallSeries.Source}|source.fraction.fit = yes";

    private static readonly double[] X = [0, 1, 2, 3];

    [Fact]
    public void A_shift_common_to_all_widens_the_intercept_and_leaves_the_slope()
    {
        var shift = new Dependence { SeriesId = "one", WithSeries = [4] };
        Observation[] points =
        [
            .. Trends.Points([-1, 0, 1], x => x, 5).Select(point => point with { Dependence = shift }),
        ];
        PalsTrend trend = Trends.Fit(new Line(), points);
        Near(3 / Math.Sqrt(2), trend.Get("Slope").Error, 1e-9);
        Near(Math.Sqrt(16 + 9 / 3.0), trend.Get("Intercept").Error, 1e-9);
        Assert.All(trend.Points, point => Near(3, point.OwnError, 1e-9));
    }

    [Fact]
    public void Another_model_counts_as_it_does_in_a_total_error()
    {
        // With a weight of one half, another model raises all values by 3 and the slope by 1.
        Observation At(double x) =>
            new("p", x, x, 1, 2)
            {
                Dependence = new Dependence
                {
                    SeriesId = "one",
                    Models = [new("chosen", 0, 0.5, 0, 0), new("other", 0, 0.5, 3 + x, AddedError: 2)],
                    WindowShifts = [0.5],
                },
            };
        PalsTrend trend = Trends.Fit(new Line(), [At(-1), At(1)]);
        double error = Math.Sqrt(0.5);
        Near(error, trend.Get("Intercept").Error, 1e-9);
        Near(double.Hypot((error + Math.Sqrt(0.5 + 4 + 9)) / 2, 0.5), trend.Get("Intercept").TotalError, 1e-9);
        Near((error + Math.Sqrt(0.5 + 1)) / 2, trend.Get("Slope").TotalError, 1e-9);
    }

    [Fact]
    public void A_series_gives_what_its_whole_covariance_matrix_does() =>
        AgreesWithTheMatrix(Series(FreeSource, seed: 0));

    [Fact]
    public void So_do_two_series_and_a_single_fit_that_share_a_calibration()
    {
        PalsConfig settings = SmallSeries.Settings(FreeSource);
        PalsFit reference = Fitter.Fit(Spectrum(0, seed: 50), settings);
        PalsConfig calibrated = CalibrationTests.Calibrated(reference, "sample.components = 1");
        PalsFit[] Pair(int seed) => SeriesTests.Fit([Spectrum(seed, seed), Spectrum(seed + 1, seed + 1)], calibrated);

        PalsFit[] fits = [.. Pair(0), .. Pair(2), Fitter.Fit(Spectrum(4, 4), calibrated) with { Rivals = [] }];
        Assert.InRange(fits[0].CovarianceWith(fits[2], "Tau1") / Math.Pow(fits[0].Find("Tau1").Error, 2), 0.05, 1);
        AgreesWithTheMatrix(fits);
    }

    [Fact]
    public void A_value_that_the_series_shares_has_no_trend() =>
        Like(
            "*all spectra share one Fwhm1, so it has no trend*",
            Refusal(() => Trends.Through(new Line(), Series(FreeSource, seed: 0), X, "Fwhm1"))
        );

    [Fact]
    public void References_are_left_out_also_after_they_were_stored()
    {
        PalsFit[] fits = Series($"{SmallSeries.Plain}|{SmallSeries.Source}|references.at0 = 0.24, 0.001", seed: 0);
        PalsTrend trend = Trends.Through(new Line(), Stored(fits), X, "Tau1");
        Assert.Equal(["at1", "at2", "at3"], trend.Points.Select(point => point.Name));
        Assert.Equal("Left out the references: at0.", trend.Notes[0]);
        Assert.Equal(3, Trends.Through(new Line(), fits, X, "Tau1", asRows: true).Points.Count);
    }

    [Fact]
    public void A_derived_value_moves_with_the_series_as_its_formula_says()
    {
        PalsFit fit = SmallSeries.Fitted(
            "sample.components = 2|resolution.gaussians = 1",
            SmallSeries.TwoComponents,
            SmallSeries.TwoComponents
        )[0];
        double[] Move(string name) => Dependence.Of(fit, fit.SlopeOf(name)).WithSeries;
        double Value(string name) => fit.Find(name).Value;
        Origin trapping = Origin.Parse(Trapping.From(fit, null, [1e15]).Origin.ToText(), "");
        PalsPoreSize pore = new PoreSizes("Sphere", 300).FromFit(fit, null);
        Assert.NotEmpty(fit.CommonErrors);
        foreach (int k in Enumerable.Range(0, fit.CommonErrors.Length))
        {
            // κ = I2·(1/τ1 − 1/τ2)
            double kappa =
                Move("Intensity2")[k] * (1 / Value("Tau1") - 1 / Value("Tau2"))
                + Value("Intensity2")
                    * (Move("Tau2")[k] / Math.Pow(Value("Tau2"), 2) - Move("Tau1")[k] / Math.Pow(Value("Tau1"), 2));
            Near(kappa, trapping.Find("kappa1").WithSeries[k], 1e-9);
            Near(1e-6 * kappa, trapping.Find("Concentration1").WithSeries[k], 1e-15);
            double perTau = Move("Tau2")[k] / pore.TauError;
            Near(perTau * pore.MeanVolumeError.Value, pore.Origin.Find("MeanVolume").WithSeries[k], 1e-9);
            Near(perTau * pore.DiameterError, pore.Origin.Find("Diameter").WithSeries[k], 1e-9);
            Near(perTau * pore.SizeError, pore.Origin.Find("Size").WithSeries[k], 1e-9);
        }
    }

    [Theory]
    [InlineData(0.3, 0.0979, 0.0283)]
    [InlineData(0.5, 0.0997, 0.0481)]
    public void The_mean_and_the_spread_of_the_volumes_are_those_of_the_method(double sigma, double mean, double spread)
    {
        PalsConfig config = Config(TwoLifetimes, $"sample.sigma = 0, {sigma}");
        PalsFit fit = Fitter.Fit(Exact(config), config);
        PalsPoreSize pore = new PoreSizes("Sphere", 300).FromFit(fit, null);
        Near(0.0968, pore.Volume, 5e-5);
        Near(mean, pore.MeanVolume.Value, 5e-5);
        Near(spread, pore.VolumeSpread.Value, 5e-5);
    }

    [Fact]
    public void The_errors_of_the_volumes_are_their_scatter()
    {
        PalsConfig config = Config(TwoLifetimes, "sample.sigma = 0, 0.5", "sample.sigma.fit = no, yes");
        PalsPoreSize Pore(PalsSpectrum spectrum) =>
            new PoreSizes("Sphere", 300).FromFit(Fitter.Fit(spectrum, config), null);
        PalsPoreSize[] pores = Array.ConvertAll(Repeats(config, Coverage.Repeats), Pore);
        Coverage.Holds("MeanVolume", 0.0997, pores.Select(pore => (pore.MeanVolume.Value, pore.MeanVolumeError.Value)));
        Coverage.Holds(
            "VolumeSpread",
            0.0481,
            pores.Select(pore => (pore.VolumeSpread.Value, pore.VolumeSpreadError.Value))
        );
    }

    [Fact]
    public void Memory_grows_with_the_points_and_not_with_their_square()
    {
        static long Allocated(int count)
        {
            var common = new Dependence { SeriesId = "one", WithSeries = [0.5, 0.2, 0.1] };
            Observation[] points =
            [
                .. Trends
                    .Points(Trends.Steps(0, 1, count), x => x, 1, seed: 1)
                    .Select(one => one with { Dependence = common }),
            ];
            long before = GC.GetAllocatedBytesForCurrentThread();
            Trends.Fit(new Line(), points);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Allocated(4000) / (double)Allocated(400), 5, 11);
    }

    [ReferenceFact]
    public void Indium_gives_a_plausible_line_and_leaves_its_enthalpy_open()
    {
        PalsFit[] fits = SeriesTests.Fit(Measured.Series("indium"));
        double[] kelvin = [.. fits.Select(fit => 273.15 + NumberIn(fit.Name.Split('-')[1]))];
        PalsTrend line = Trends.Through(new Line(), fits, kelvin, "MeanLifetime");
        output.WriteLine(
            $"{line.Get("Slope")}, statistical {line.Get("Slope").Error}; {line.Get("Intercept")}, χ² {line.ChiSquare}"
        );
        Assert.InRange(line.PValue.Value, 0.05, 0.95);
        Assert.Empty(line.Serious());

        // A rival moves all values together, so it widens the slope's error far less than theirs.
        double ofValues = fits.Min(fit => fit.MeanLifetimeTotalError / fit.MeanLifetimeError);
        Assert.InRange(line.Get("Slope").TotalError / line.Get("Slope").Error, 1, ofValues / 2);
        Assert.InRange(Trends.Through(new Line(), fits, kelvin, "MeanLifetime", asRows: true).PValue.Value, 0.99, 1);

        PalsTrend vacancy = Trends.Through(new Vacancy(), fits, kelvin, "MeanLifetime");
        Like(
            "The data leave Enthalpy*undetermined*",
            vacancy.Warnings.Single(one => one.Code == "Undetermined").Message
        );
        Assert.Equal(line.ToText(), Trends.Through(new Line(), Stored(fits), kelvin, "MeanLifetime").ToText());
    }

    [ReferenceFact]
    public void Kapton_gives_a_diffusion_length_near_42_nm_and_a_poor_fit()
    {
        PalsFit[] fits = SeriesTests.Fit(Measured.Series("kapton"), threads: 2);
        double[] energies = [.. fits.Select(fit => NumberIn(fit.Name["Kapton_".Length..^"keV".Length]))];
        PalsTrend trend = Trends.Through(new Depth(1.42), fits, energies, "Intensity3");
        Assert.InRange(trend.Get("DiffusionLength").Value, 35, 50);
        Assert.Contains("PoorFit", trend.Serious());
        Assert.Equal(trend.ToText(), Trends.Through(new Depth(1.42), Stored(fits), energies, "Intensity3").ToText());
    }

    private static double NumberIn(string text) =>
        Common.Numbers.TryParse(text, out double number) ? number : double.NaN;

    private static PalsFit[] Stored(PalsFit[] fits) =>
        [.. fits.Select(fit => FitFile.Parse(FitFile.Write(fit), "").Fit)];

    private static PalsSpectrum Spectrum(double x, int seed) =>
        Simulate(
            Config(SmallSeries.Truth, [$"sample.tau = {0.24 + 0.002 * x}", .. SmallSeries.Source.Split('|')]),
            seed
        ) with
        {
            Name = $"at{x}",
        };

    private static PalsFit[] Series(string settings, int seed) =>
        SeriesTests.Fit([.. X.Select(x => Spectrum(x, seed + (int)x))], SmallSeries.Settings(settings));

    private static void AgreesWithTheMatrix(PalsFit[] fits)
    {
        double[] x = Trends.Steps(0, 1, fits.Length);
        Matrix<double> weights = Matrix<double>
            .Build.Dense(x.Length, x.Length, (i, j) => fits[i].CovarianceWith(fits[j], "Tau1"))
            .Inverse();
        Matrix<double> design = Matrix<double>.Build.Dense(x.Length, 2, (i, j) => j == 0 ? 1 : x[i]);
        Vector<double> y = Vector<double>.Build.Dense([.. fits.Select(fit => fit.Find("Tau1").Value)]);
        Matrix<double> covariance = (design.Transpose() * weights * design).Inverse();
        Vector<double> best = covariance * design.Transpose() * weights * y;

        PalsTrend trend = Trends.Through(new Line(), fits, x, "Tau1");
        foreach ((int j, PalsEstimate found) in trend.Parameters.Index())
        {
            Near(best[j], found.Value, 1e-5 * found.Error, found.Name);
            Near(Math.Sqrt(covariance[j, j]), found.Error, 1e-5 * found.Error, $"error of {found.Name}");
        }

        Vector<double> residuals = y - design * best;
        Near(residuals * weights * residuals, trend.ChiSquare, 1e-5);
    }
}
