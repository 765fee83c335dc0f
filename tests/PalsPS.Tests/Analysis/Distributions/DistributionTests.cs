using MathNet.Numerics.LinearAlgebra;
using PalsPS.Analysis.Distributions;
using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Tests;

/// <summary>
/// Checks an inversion against dense linear algebra on curves that are simulated one lifetime at a time.
/// </summary>
public class DistributionTests
{
    private const double Strength = 3e5;
    private const string SourcePriors = "priors.SourceFraction = 0.1, 0.005|priors.SourceTau1 = 1, 0.02";

    private static readonly string[] Broad =
    [
        "sample.sigma = 0.06, 0.5",
        "sample.sigma.fit = yes",
        "background.level = 100",
    ];

    [Theory]
    [InlineData("Smooth", Strength, "resolution.fwhm.fit = no|resolution.shift.fit = no")]
    [InlineData("Smooth", Strength, "")]
    [InlineData("Smooth", Strength, "priors.Fwhm1 = 0.25, 0.0002|priors.Shift1 = 0, 0.0002")]
    [InlineData("Smooth", Strength, "background.level =|background.range = 11-30")]
    [InlineData("Smooth", Strength, "source.tau = 1|source.fraction = 0.1|priors.SourceFraction = 0.1, 0.005")]
    [InlineData("Smooth", Strength, "source.tau = 1|source.fraction = 0.1|" + SourcePriors)]
    [InlineData("MaxEnt", 300, "")]
    public void The_solution_is_the_penalised_minimum_and_its_peaks_errors_follow_from_the_curvature(
        string method,
        double strength,
        string changes
    )
    {
        string[] settings = LayerTests.Split(changes);
        PalsSpectrum spectrum = Simulate(
            Config(
                TwoLifetimes,
                [.. Broad, .. settings.Where(setting => setting.StartsWith("source", StringComparison.Ordinal))]
            )
        );
        PalsFit fit = Fitter.Fit(spectrum, Config(TwoLifetimes, [.. Broad, .. settings]));
        PalsDistribution found = new Inversion(fit, 0.1, 10).Run(method, strength);
        var dense = new Dense(fit, found);

        Assert.Equal((81, strength, method), (found.Tau.Length, found.Strength, found.Method));
        Near(1, dense.Amplitudes.Sum(), 1e-12, "the sum");
        Assert.InRange(dense.DistanceFromMinimum(), 0, 0.3);

        PalsPeak peak = found.Peaks.Where(one => one.Tau > 1).MaxBy(one => one.Intensity);
        (int from, int to) = dense.RangeOf(peak);
        double Share(double[] a) => a[from..to].Sum() / a.Sum();
        double Moment(double[] a, int power) =>
            Enumerable.Range(from, to - from).Sum(j => a[j] * Math.Pow(found.Tau[j], power)) / a[from..to].Sum();
        double Width(double[] a) => Math.Sqrt(Moment(a, 2) - Math.Pow(Moment(a, 1), 2));

        Near(Width(dense.Amplitudes), peak.Width, 1e-9, "width");
        Near(1, peak.TauError / dense.Error(a => Moment(a, 1)), 0.005, "error of the mean");
        Near(1, peak.WidthError / dense.Error(Width), 0.005, "error of the width");
        Near(1, peak.IntensityError / dense.Error(Share), 0.005, "error of the intensity");
    }

    [Theory]
    [InlineData(0.1, 10, false)]
    [InlineData(0.28, 10, true)]
    [InlineData(0.1, 2.1, true)]
    public void A_peak_that_either_end_cuts_off_is_reported(double shortest, double longest, bool isCut)
    {
        PalsFit fit = FitOwn(Config(TwoLifetimes, Broad));
        PalsDistribution found = new Inversion(fit, shortest, longest).Run("MaxEnt", null);
        Assert.Equal(isCut, found.Warnings.Any(warning => warning.Code == "EdgePeak"));
    }

    [Theory]
    [InlineData("MaxEnt")]
    [InlineData("Smooth")]
    public void The_chosen_strength_is_the_largest_that_the_counts_allow(string method)
    {
        PalsFit fit = FitOwn(Config(TwoLifetimes, Broad));
        var inversion = new Inversion(fit, 0.1, 10);
        PalsDistribution chosen = inversion.Run(method, null);
        var problem = new GridProblem(fit, new FitData(fit.Spectrum, fit.Config).Coarse, [.. chosen.Tau]);
        double[] unpenalised = NonNegativeLeastSquares.Solve(problem.Matrix, problem.Right);
        double limit =
            (problem.ChiSquare(unpenalised) + unpenalised.Count(amplitude => amplitude > 0))
            / (problem.Bins - fit.Unknowns);

        Assert.InRange(chosen.ReducedChiSquare, 0.6, limit);
        Assert.InRange(inversion.Run(method, 1.31 * chosen.Strength).ReducedChiSquare, limit, 2);
        Assert.Equal(1e12, inversion.Run(method, 1e12).Strength);
    }

    [Theory]
    [InlineData("0.2, 2", 0.08, 8)]
    [InlineData("0.3, 0.1", 0.04, 1.2)]
    [InlineData("0.4, 100", 0.1, 300)]
    [InlineData("0.04, 0.045", 0.02, 0.2)]
    public void The_grid_reaches_past_the_fits_lifetimes(string taus, double from, double to)
    {
        PalsFit fit = FitOwn(
            Config(TwoLifetimes, $"sample.tau = {taus}", "sample.tau.fit = no", "sample.sigma = 0.001, 0.001")
        );
        PalsDistribution found = new Inversion(fit, null, null).Run("Smooth", 1e6);
        Near(from, found.Tau[0], 1e-12);
        Near(to, found.Tau[^1], 1e-9);
        Assert.Subset(found.Warnings.ToHashSet(), fit.Warnings.ToHashSet());
    }

    /// <summary>A width that is given, however small, keeps the fit as it is.</summary>
    [Theory]
    [InlineData("0, 0", 1, false)]
    [InlineData("0, 0", 2, false)]
    [InlineData("0, 0", 3, false)]
    [InlineData("0.03, 0.8", 1, true)]
    public void The_resolution_comes_from_a_fit_with_one_broad_component_if_that_is_clearly_better(
        string sigmas,
        int seed,
        bool isBroad
    )
    {
        PalsSpectrum spectrum = Simulate(Config(TwoLifetimes, $"sample.sigma = {sigmas}"), seed);
        double[] Density(params string[] changes) =>
            [
                .. new Inversion(Fitter.Fit(spectrum, Config(TwoLifetimes, changes)), 0.1, 10)
                    .Run("Smooth", Strength)
                    .Density,
            ];
        double Distance(double[] a, double[] b) => a.Zip(b, (x, y) => Math.Abs(x - y)).Max();

        double[] asGiven = Density("sample.sigma = 0, 1e-6", "sample.sigma.fit = no");
        double[] broad = Density("sample.sigma = 0, 0.5", "sample.sigma.fit = no, yes");
        Near(0, Distance(isBroad ? broad : asGiven, Density()), 1e-4);
        Assert.True(!isBroad || Distance(asGiven, broad) > 0.01);
    }

    [Fact]
    public void A_range_may_start_between_the_lifetimes() =>
        Near(1, new Inversion(FitOwn(Config(TwoLifetimes)), 1, 10).Run("Smooth", Strength).Tau[0], 1e-12);

    [Fact]
    public void An_amplitude_at_zero_is_held_there_for_the_errors()
    {
        double[] curvature = new double[9];
        new SmoothRegulariser([], [], count: 3).AddCurvature(strength: 1, [1, 0, 1], curvature, size: 3);
        Assert.Equal([6, -4, 1, -4, double.PositiveInfinity, -4, 1, -4, 6], curvature);
    }

    /// <summary>
    /// With independent amplitudes of unit error, the share s of a total T moves by (1 − s)/T with each of its own
    /// three, and by s/T with each of the other five.
    /// </summary>
    [Fact]
    public void A_peaks_intensity_has_the_error_of_a_share_and_a_faint_peak_counts_as_a_whole()
    {
        double[] grid = LifetimeBasis.Grid(1, 128, 8);
        PalsPeak[] peaks = PeakFinder.Find(grid, [3, 2.994, 0, 4, 0.003, 0.001, 0.003, 0.002], slope =>
            Vectors.Dot(slope, slope)
        );
        Assert.Equal(3, peaks.Length);
        double share = peaks[1].Intensity;
        Near(4.003 / 10.003, share, 1e-12);
        Near(Math.Sqrt(3 * Math.Pow(1 - share, 2) + 5 * share * share) / 10.003, peaks[1].IntensityError, 1e-12);
        Like("*(*) ns*", peaks[1].ToString());
    }

    [Theory]
    [InlineData(1, 1.5)]
    [InlineData(0.001, 1001)]
    public void A_range_that_is_too_narrow_or_too_wide_is_refused(double from, double to) =>
        Like(
            "test: lifetimes from * no usable range. Make -MaxTau*",
            Refusal(() => _ = new Inversion(FitOwn(Config(TwoLifetimes)), from, to))
        );

    [Fact]
    public void Floating_sums_do_not_change_the_balance_of_source_and_sample()
    {
        string[] source = [.. Broad, "source.tau = 1", "source.fraction = 0.2"];
        PalsSpectrum spectrum = Simulate(Config(TwoLifetimes, source));
        double Intensity(params string[] changes) =>
            new Inversion(Fitter.Fit(spectrum, Config(TwoLifetimes, [.. source, .. changes])), 0.1, 10)
                .Run("Smooth", Strength)
                .Peaks.MaxBy(peak => peak.Intensity)
                .Intensity;

        // Half the intensities under twice the sample's fraction are the same spectrum.
        string[] halved =
        [
            "fit.constraints = none",
            "sample.intensity = 0.35, 0.15",
            "sample.intensity.fit = no",
            "source.fraction = 0.1",
            "sample.fraction = 0.8",
        ];
        Near(Intensity("sample.intensity.fit = no"), Intensity(halved), 1e-4);
    }

    [Fact]
    public void Peaks_are_divided_at_valleys_and_the_faintest_are_left_out()
    {
        double[] grid = LifetimeBasis.Grid(1, 512, 10);
        PalsPeak[] peaks = PeakFinder.Find(grid, [1, 3, 0, 0, 4, 0, 0, 0.001, 0, 2, 99], _ => 0);
        Assert.Equal([1.75, 16, 512], peaks.Select(peak => Math.Round(peak.Tau, 9)));
        Assert.Equal([0.4, 0.4, 0.2], peaks.Select(peak => Math.Round(peak.Intensity, 3)));

        // A uniform distribution over a cell has a standard deviation of 1/√12 of it.
        Near(16 * Math.Log(2) / Math.Sqrt(12), peaks[1].TauError, 1e-9);
        Near(peaks[1].TauError, peaks[1].WidthError, 1e-9);
        Assert.Equal(0, peaks[0].TauError);
    }

    /// <summary>
    /// The same problem on the spectrum's own channels. Its unknowns are the grid's amplitudes, and then the others.
    /// </summary>
    private sealed class Dense
    {
        private readonly PalsFit _fit;
        private readonly PalsDistribution _found;
        private readonly Matrix<double> _jacobian;
        private readonly Matrix<double> _covariance;
        private readonly int[] _others;

        public Dense(PalsFit fit, PalsDistribution found)
        {
            _fit = fit;
            _found = found;
            Amplitudes = [.. found.Density.Select(density => density * Math.Log(found.Tau[1] / found.Tau[0]))];
            string[] names = ["Background", "Fwhm1", "Shift1", "SourceFraction", "SourceTau1"];
            _others =
            [
                .. names
                    .Intersect(fit.Model.Layout.Names)
                    .Select(fit.Model.Layout.IndexOf)
                    .Where(i => fit.Model.All[i].Free),
            ];
            _jacobian = Matrix<double>.Build.DenseOfColumnVectors([
                .. found.Tau.Select(Single),
                .. _others.Select(Slope),
            ]);

            Matrix<double> curvature = _jacobian.TransposeThisAndMultiply(_jacobian);
            curvature.SetSubMatrix(0, 0, curvature.SubMatrix(0, Count, 0, Count) + Penalty());
            foreach ((int k, int index) in _others.Index())
            {
                curvature[Count + k, Count + k] += Math.Pow(
                    fit.Model.All[index].Prior?.Error ?? double.PositiveInfinity,
                    -2
                );
            }

            Matrix<double> scale = Matrix<double>.Build.DiagonalOfDiagonalVector(
                1 / curvature.Diagonal().PointwiseSqrt()
            );
            _covariance = scale * (scale * curvature * scale).Inverse() * scale;
        }

        public double[] Amplitudes { get; }

        private int Count => Amplitudes.Length;

        public double Error(Func<double[], double> function)
        {
            const double Step = 1e-7;
            double Moved(int j, double by) => function([.. Amplitudes.Select((a, i) => i == j ? a + by : a)]);
            var slope = Vector<double>.Build.Dense(_covariance.RowCount, j =>
                j < Count ? (Moved(j, Step) - Moved(j, -Step)) / (2 * Step) : 0
            );

            PalsParameter background = _fit.Find("Background");
            Vector<double> pull = _jacobian.TransposeThisAndMultiply(Slope(_fit.Model.Layout.IndexOf("Background")));
            double moved = background.Free ? 0 : background.Error * (slope * (_covariance * pull));
            return Math.Sqrt(slope * (_covariance * slope) + moved * moved);
        }

        /// <summary>
        /// The length of Newton's step in errors, with the sum of the amplitudes and the background left to adjust.
        /// </summary>
        public double DistanceFromMinimum()
        {
            int background = _fit.Model.Layout.IndexOf("Background");
            Vector<double> signal =
                _jacobian.SubMatrix(0, _jacobian.RowCount, 0, Count) * Vector<double>.Build.Dense(Amplitudes);
            Vector<double> level = Slope(background);
            Vector<double> target = Weighted([.. _fit.Curve.Select(point => point.Counts - point.Background)]);
            var basis = Matrix<double>.Build.DenseOfColumnVectors(
                _fit.Model.All[background].Free ? [signal, level] : [signal]
            );
            Vector<double> adjusted = basis.Solve(target);
            Vector<double> pull = _jacobian.TransposeThisAndMultiply(target - basis * adjusted).SubVector(0, Count);

            var amplitudes = Vector<double>.Build.Dense(Amplitudes);
            pull -=
                _found.Method == "Smooth"
                    ? Differences() * amplitudes
                    : _found.Strength * (amplitudes / 1e-6).PointwiseLog();

            // Scaling all amplitudes was adjusted above, so that part of the pull is taken out.
            Vector<double> alongScale = _jacobian
                .TransposeThisAndMultiply(
                    signal - (basis.ColumnCount > 1 ? level * (level * signal) / (level * level) : 0 * level)
                )
                .SubVector(0, Count);
            pull -= alongScale * (pull * amplitudes) / (alongScale * amplitudes);
            pull.MapIndexedInplace((j, value) => Amplitudes[j] > 0 ? value : 0);
            return Math.Sqrt(pull * (_covariance.SubMatrix(0, Count, 0, Count) * pull) / Count);
        }

        /// <summary>The points of the grid whose amplitudes have the peak's intensity and mean.</summary>
        public (int From, int To) RangeOf(PalsPeak peak)
        {
            double Miss((int From, int To) range)
            {
                double sum = Amplitudes[range.From..range.To].Sum();
                double moment = Enumerable
                    .Range(range.From, range.To - range.From)
                    .Sum(j => Amplitudes[j] * _found.Tau[j]);
                return Math.Abs(sum - peak.Intensity) + Math.Abs(moment - peak.Intensity * peak.Tau);
            }

            var ranges = Enumerable
                .Range(0, Count)
                .SelectMany(from => Enumerable.Range(from + 1, Count - from), (from, to) => (from, to));
            (int, int) best = ranges.MinBy(Miss);
            Near(0, Miss(best), 1e-12, "the peak's moments");
            return best;
        }

        private Matrix<double> Differences()
        {
            var second = Matrix<double>.Build.Dense(Count + 2, Count, (row, j) => (row - j) switch
                {
                    0 or 2 => 1,
                    1 => -2,
                    _ => 0,
                });
            return _found.Strength * second.TransposeThisAndMultiply(second);
        }

        /// <summary>An amplitude at zero is held there.</summary>
        private Matrix<double> Penalty()
        {
            bool smooth = _found.Method == "Smooth";
            double Diagonal(double amplitude) =>
                amplitude == 0 ? 1e30
                : smooth ? 0
                : _found.Strength / amplitude;
            var diagonal = Matrix<double>.Build.DenseOfDiagonalArray([.. Amplitudes.Select(Diagonal)]);
            return smooth ? diagonal + Differences() : diagonal;
        }

        /// <summary>The signal of a sample with this one lifetime.</summary>
        private Vector<double> Single(double tau)
        {
            double[] state = [.. _fit.State];
            foreach (int i in _fit.Model.Layout.Indices(Quantity.Tau))
                state[i] = tau;
            foreach (int i in _fit.Model.Layout.Indices(Quantity.Sigma))
                state[i] = 0;
            state[_fit.Model.Layout[Quantity.Background]] = 0;
            return Weighted(Curve(state));
        }

        private Vector<double> Slope(int index)
        {
            const double Step = 1e-6;
            double[] state = [.. _fit.State];
            state[index] += Step;
            if (_fit.Model.All[index].Quantity == Quantity.SourceFraction)
                state[_fit.Model.Layout[Quantity.SampleFraction]] -= Step;
            return (Weighted(Curve(state)) - Weighted(Curve(_fit.State))) / Step;
        }

        private double[] Curve(double[] state) =>
            [
                .. CurveBuilder
                    .Build(FitWindow.Of(_fit.Spectrum, _fit.Config), _fit.Model, state, _fit.Amplitude, true)
                    .Select(point => point.Fit),
            ];

        private Vector<double> Weighted(double[] counts) =>
            Vector<double>.Build.Dense(counts.Length, i => counts[i] / Math.Sqrt(_fit.Curve[i].Fit));
    }
}
