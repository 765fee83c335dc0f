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

    private static readonly int Series = Coverage.IsFull ? 300 : 25;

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
            [293, 1.2, 0.001, 0.004, 0.001 / 1.2, 0.004 / 1.2],
            x => $"sample.tau = 0.3, {Trends.Kink(x, 293, 1.2, 0.001, 0.004)}|sample.intensity = 0.7, 0.3",
            "sample.components = 2"
        ),
        [nameof(Arrhenius)] = new(
            new Arrhenius(),
            Trends.Steps(300, 20, 8),
            "Kappa1",
            [0.15, 500],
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
    };

    public static TheoryData<string> Laws() => [.. Designs.Keys];

    [Theory]
    [MemberData(nameof(Laws))]
    [Trait(Coverage.Kind, Coverage.Study)]
    public void One_error_holds_each_parameter_of_a_law(string law)
    {
        Design design = Designs[law];
        PalsTrend[] trends =
        [
            .. Fitted(design, "resolution.gaussians = 1", Series).Select(fits => Through(design, fits)),
        ];
        foreach ((int j, double truth) in design.Truth.Index())
        {
            PalsEstimate[] all = [.. trends.Select(trend => trend.Parameters[j])];
            double covered = Covered(all, truth, one => one.Error);
            output.WriteLine(
                $"{law} {all[0]}: {covered:P1}, offset {all.Average(one => (one.Value - truth) / one.Error):F2}"
            );
            Assert.InRange(covered, Coverage.IsFull ? 0.62 : 0.4, Coverage.IsFull ? 0.75 : 0.96);
        }

        output.WriteLine($"marked: {trends.Count(trend => trend.Serious().Length > 0)}");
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
        Assert.InRange(covered, 0.751, 1);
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
        Trends.Through(design.Law, fits, design.X, design.Y, asRows);

    private static PalsFit[][] Fitted(Design design, string resolution, int count)
    {
        PalsConfig config = SmallSeries.Settings($"{design.Fit}|{resolution}");
        PalsSpectrum Draw(double x, int seed) =>
            Simulate(Config(SmallSeries.Truth, [.. design.Sample(x).Split('|'), "simulation.counts = 3e6"]), seed) with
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
    private sealed record Design(
        Law Law,
        double[] X,
        string Y,
        double[] Truth,
        Func<double, string> Sample,
        string Fit
    );
}
