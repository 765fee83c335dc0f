using MathNet.Numerics.Statistics;
using PalsPS.Analysis;
using PalsPS.Analysis.Laws;
using PalsPS.Analysis.Trends;

namespace PalsPS.Tests;

/// <summary>The errors of trends against the scatter of simulated series, whose resolution the fit must find.</summary>
public class TrendStudyTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private const string Trapping =
        "sample.model = trapping|sample.tau =|sample.bulk_tau = 0.16|sample.defect_tau = 0.3";

    private const string Indium =
        "sample.model = trapping|sample.tau =|sample.bulk_tau = 0.197|sample.defect_tau = 0.27"
        + $"|resolution.fwhm = 0.4|{SmallSeries.Source}";
    private const string Pair = "sample.components = 2|fit.shared = Tau1, Tau2";
    private static readonly int Series = Coverage.IsFull ? 300 : 40;
    private static readonly Layers Film = new([new DepthLayer(2.2), new DepthLayer(2.33)]);
    private static readonly double[] FilmTruth = [150, 10, 200, 0.15, 0.8, 0.1];

    private static readonly Dictionary<string, Design> Designs = new()
    {
        [nameof(Line)] = new(
            new Line(),
            Trends.Steps(100, 25, 8),
            "MeanLifetime",
            [0.24, 1e-4],
            x => $"sample.tau = {0.24 + 1e-4 * x}|{SmallSeries.Source}",
            $"sample.components = 1|{SmallSeries.Source}|source.fraction.fit = yes"
        ),
        [nameof(Kink)] = new(
            new Kink(),
            Trends.Steps(200, 20, 10),
            "Tau2",
            [293, 1.2, 0.001, 0.012, 0.001 / 1.2, 0.012 / 1.2],
            x => $"sample.tau = 0.3, {Trends.Kink(x, 293, 1.2, 0.001, 0.012)}|sample.intensity = 0.7, 0.3",
            "sample.components = 2"
        ),
        [nameof(Arrhenius)] = new(
            new Arrhenius(),
            Trends.Steps(300, 20, 8),
            "Kappa1",
            [0.15, double.NaN, Math.Log(500)],
            x => $"{Trapping}|sample.kappa = {Trends.Arrhenius(x, 0.15, 500)}",
            $"{Trapping}|fit.shared = BulkTau, DefectTau1"
        ),
        [nameof(Vacancy)] = new(
            new Vacancy(),
            Trends.Steps(380, 40, 10),
            "MeanLifetime",
            [0.67, 560, 0.16, 0.3],
            x => $"{Trapping}|sample.kappa = {Math.Exp(-0.67 / 8.617333e-5 * (1 / x - 1 / 560.0)) / 0.16}",
            $"{Trapping}|fit.shared = BulkTau, DefectTau1"
        ),
        [nameof(Depth)] = new(
            new Depth(2.33),
            [0.5, 1, 1.5, 2, 3, 4, 6, 9, 14],
            "Intensity2",
            [80, 0.5, 0.1],
            x => TwoComponents(Trends.Depth(x, 2.33, 80, 0.5, 0.1)),
            "sample.components = 2|fit.shared = Tau1, Tau2"
        ),
        [nameof(Step)] = new(
            new Step(),
            Trends.Steps(300, 25, 14),
            "Intensity2",
            [460, 25, 0.7, 0.2],
            x => TwoComponents(0.7 - 0.5 / (1 + Math.Exp(-(x - 460) / 25))),
            Pair
        ),
        [nameof(Relaxation)] = new(
            new Relaxation(),
            [0, 2, 5, 10, 15, 20, 30, 45, 70, 100],
            "Tau2",
            [20, 1, 2, 1.4],
            x => $"sample.tau = 0.3, {1.4 + 0.6 * Math.Exp(-x / 20)}|sample.intensity = 0.7, 0.3",
            "sample.components = 2"
        ),
        [nameof(Saturation)] = new(
            new Saturation(),
            [0, 1, 2, 4, 8, 15, 30, 60, 150, 400],
            "MeanLifetime",
            [12, 0.16, 0.3],
            x => $"{Trapping}|sample.kappa = {x / 12 / 0.16}",
            $"{Trapping}|fit.shared = BulkTau, DefectTau1"
        ),
        [OwnLaw.Kind] = new(
            new OwnLaw("A * X^n", [("n", 1)]),
            [1, 2, 4, 8, 15, 30, 60, 100],
            "Kappa1",
            [1.5, 0.5],
            x => $"{Trapping}|sample.kappa = {1.5 * Math.Sqrt(x)}",
            $"{Trapping}|fit.shared = BulkTau, DefectTau1"
        ),
        [nameof(Layers)] = new(
            Film,
            [0.3, 0.6, 0.9, 1.2, 1.6, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 10, 12, 16, 25],
            "Intensity2",
            FilmTruth,
            x => TwoComponents(Film.At(x, FilmTruth)),
            Pair
        )
        {
            Held = [("DiffusionLength2", 200)],
        },

        // The case of the reference data's method. Its prefactor is known to a factor of three, which no ± describes.
        ["Indium"] = new(
            new Arrhenius(),
            Trends.Steps(293.15, 130 / 7.0, 8),
            "Kappa1",
            [0.54, double.NaN, Math.Log(1.5e8)],
            x => $"{Indium}|sample.kappa = {Trends.Arrhenius(x, 0.54, 1.5e8)}",
            $"{Indium}|fit.shared = BulkTau, DefectTau1"
        ),
    };

    public static IEnumerable<object[]> Laws() =>
        from law in Designs.Keys
        from counts in Coverage.IsFull ? [1e5, 3e6] : new[] { 1e5 }
        select new object[] { law, counts };

    /// <summary>
    /// Each limit lies three standard deviations of its figure from the ideal, or is the stated target.
    /// </summary>
    [Theory]
    [MemberData(nameof(Laws))]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void One_error_holds_each_parameter_of_a_law(string law, double counts)
    {
        Design design = Designs[law] with { Counts = counts };
        PalsTrend[] trends =
        [
            .. Fitted(design, "resolution.gaussians = 1", Series)
                .AsParallel()
                .AsOrdered()
                .Select(fits => Through(design, fits)),
        ];
        List<(double Covered, double Offset)> figures = [];
        foreach ((int j, double truth) in design.Truth.Index())
        {
            PalsEstimate[] all = [.. trends.Select(trend => trend.Parameters[j])];
            if (double.IsNaN(truth) || all[0].Error == 0)
                continue;
            double offset = (all.Average(one => one.Value) - truth) / all.Select(one => one.Error).Median();
            figures.Add((Covered(all, truth, one => one.Error), offset));
            output.WriteLine($"{all[0]}: {figures[^1].Covered:P1}, offset {figures[^1].Offset:F2}");
        }

        output.WriteLine(
            $"marked: {string.Join(", ", trends.SelectMany(trend => trend.Serious()).CountBy(code => code))}"
        );
        Assert.All(figures, one =>
            Assert.InRange(one.Covered, Coverage.IsFull ? 0.62 : 0.46, Coverage.IsFull ? 0.75 : 0.9)
        );
        Assert.All(figures, one => Near(0, one.Offset, Coverage.IsFull ? 0.25 : 0.5, "mean offset"));
        Near(1, trends.Average(trend => trend.ReducedChiSquare.Value), 0.3, "mean reduced χ²");
    }

    [Fact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void Taken_as_independent_the_same_points_give_a_slope_too_large_an_error()
    {
        Design design = Designs[nameof(Line)];
        PalsFit[][] series = Fitted(design, "resolution.gaussians = 1", Series);
        PalsEstimate[] slopes = [.. series.Select(fits => Through(design, fits, asRows: true).Get("Slope"))];
        double covered = Covered(slopes, design.Truth[1], one => one.Error);
        output.WriteLine($"{slopes[0]}: {covered:P1}");

        // The 40 series of the short version leave a share uncertain by 6%, as in the test above.
        Assert.InRange(covered, Coverage.IsFull ? 0.751 : 0.66, 1);
        Assert.InRange(slopes[0].Error / Through(design, series[0]).Get("Slope").Error, 1.3, 3);
    }

    /// <summary>The resolution has two Gaussians, and the fit is told nothing of it.</summary>
    [Fact]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void A_choice_of_model_widens_a_level_and_hardly_a_slope()
    {
        Design line = Designs[nameof(Line)];
        Design design = line with
        {
            Sample = x => $"{line.Sample(x)}|resolution.fwhm = 0.23, 0.33|resolution.weight = 0.8, 0.2",
        };
        PalsTrend[] trends =
        [
            .. Fitted(design, resolution: "", Coverage.IsFull ? Series : 5).Select(fits => Through(design, fits)),
        ];
        double Widening(int j) =>
            trends.Select(trend => trend.Parameters[j].TotalError / trend.Parameters[j].Error).Median();
        foreach ((int j, double truth) in design.Truth.Index())
        {
            PalsEstimate[] all = [.. trends.Select(trend => trend.Parameters[j])];
            (double plain, double total) = (
                Covered(all, truth, one => one.Error),
                Covered(all, truth, one => one.TotalError)
            );
            output.WriteLine($"{all[0]}: {plain:P1}, total {total:P1}, widened by {Widening(j):F2}");
            Assert.InRange(total, Coverage.IsFull ? 0.62 : 0.2, 1);
        }

        Assert.InRange(Widening(0), 1.2, 4);
        Assert.InRange(Widening(1), 1, 1.1);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(12)]
    [InlineData(100)]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void A_straight_line_is_seldom_called_a_kink(int points)
    {
        int repeats = Coverage.IsFull ? 1000 : 60;
        PalsTrend Draw(int seed) =>
            Trends.Fit(new Kink(), Trends.Points(Trends.Steps(200, 10, points), x => 1 + 0.01 * x, 0.1, seed));
        int kinks = Enumerable.Range(0, repeats).AsParallel().Count(seed => !Draw(seed).Serious().Contains("NoKink"));
        output.WriteLine($"{kinks} of {repeats}");
        Assert.InRange(kinks, 0, 0.05 * repeats);
    }

    private static string TwoComponents(double second) =>
        $"sample.tau = 0.22, 0.5|sample.intensity = {1 - second}, {second}";

    private static double Covered(PalsEstimate[] all, double truth, Func<PalsEstimate, double> error) =>
        all.Count(one => double.IsFinite(one.Error) && Math.Abs(one.Value - truth) <= error(one)) / (double)all.Length;

    private static PalsTrend Through(Design design, PalsFit[] fits, bool asRows = false) =>
        Trends.Through(design.Law, fits, design.X, design.Y, asRows, design.Held);

    private static PalsFit[][] Fitted(Design design, string resolution, int count)
    {
        PalsConfig config = SmallSeries.Settings($"{design.Fit}|{resolution}");
        PalsSpectrum Draw(double x, int seed) =>
            Simulate(
                Config(SmallSeries.Truth, [.. design.Sample(x).Split('|'), $"simulation.counts = {design.Counts}"]),
                seed
            ) with
            {
                Name = $"at {x}",
                Fwhm = null,
            };
        PalsFit[] One(int series) => SeriesTests.Fit([.. design.X.Select((x, i) => Draw(x, 100 * series + i))], config);

        return [.. Enumerable.Range(0, count).AsParallel().AsOrdered().Select(One)];
    }

    /// <param name="Truth">In the order of the trend's parameters.</param>
    /// <param name="Sample">The settings of the true sample at an X.</param>
    /// <param name="Fit">What the fit is told.</param>
    private sealed record Design(Law Law, double[] X, string Y, double[] Truth, Func<double, string> Sample, string Fit)
    {
        public double Counts { get; init; } = 3e6;
        public (string, double)[] Held { get; init; } = [];
    }
}
