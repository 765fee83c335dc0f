namespace PalsPS.Tests;

public class ObjectiveTests
{
    // Every quantity is free somewhere in this model.
    private static readonly string[] Everything =
    [
        "sample.model = trapping",
        "sample.bulk_tau = 0.11",
        "sample.defect_tau = 0.2, 0.35",
        "sample.kappa = 3, 1",
        "sample.trapping_fraction = 0.8",
        "sample.tau = 1, 3",
        "sample.intensity = 0.12, 0.08",
        "sample.sigma = 0, 0.6",
        "sample.sigma.fit = no, yes",
        "source.fraction.fit = yes",
        "source.tau.fit = yes",
        "resolution.fwhm = 0.25, 0.4",
        "resolution.weight = 0.8, 0.2",
        "resolution.weight.fit = yes",
        "resolution.shift = 0, 0.05",
        "resolution.shift.fit = no, yes",
        "resolution.time_zero.fit = yes",
        "window.exclude = 3700-3750",
    ];

    [Theory]
    [InlineData("poisson")]
    [InlineData("chi2")]
    public void The_gradient_matches_finite_differences_for_every_kind_of_parameter(string objective)
    {
        FitProblem problem = Problem(objective, lanes: 0);
        double[] gradient = new double[problem.Start.Length];
        double[] scales = new double[gradient.Length];
        problem.Expand(problem.Start, gradient, problem.CreateMatrix());
        problem.Scales(problem.Start, scales);
        for (int i = 0; i < gradient.Length; i++)
        {
            double step = 1e-6 * scales[i];
            double Moved(double by) => problem.Value([.. problem.Start.Select((x, k) => k == i ? x + by : x)]);
            Near(
                (Moved(step) - Moved(-step)) / (4 * step),
                gradient[i],
                1e-5 * Math.Abs(gradient[i]) + 1e-3 / scales[i],
                $"unknown {i}"
            );
        }
    }

    [Theory]
    [InlineData("poisson", 2)]
    [InlineData("poisson", 4)]
    [InlineData("poisson", 8)]
    [InlineData("chi2", 8)]
    public void The_normal_equations_do_not_depend_on_the_vector_width(string objective, int lanes)
    {
        double[] Sums(int width)
        {
            FitProblem problem = Problem(objective, width);
            NormalMatrix matrix = problem.CreateMatrix();
            double[] gradient = new double[problem.Start.Length];
            return [problem.Expand(problem.Start, gradient, matrix), .. gradient, .. matrix.Blocks[0]];
        }
        foreach ((double scalar, double vector) in Sums(1).Zip(Sums(lanes)))
            Near(scalar, vector, 1e-8 * Math.Abs(scalar) + 1e-7);
    }

    [Fact]
    public void An_evaluation_allocates_nothing()
    {
        FitProblem problem = Problem("poisson", lanes: 0);
        NormalMatrix matrix = problem.CreateMatrix();
        double[] gradient = new double[problem.Start.Length];
        problem.Expand(problem.Start, gradient, matrix);
        long before = GC.GetAllocatedBytesForCurrentThread();
        problem.Expand(problem.Start, gradient, matrix);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData("poisson")]
    [InlineData("chi2")]
    public void The_statistics_follow_their_definitions(string objective)
    {
        PalsFit fit = FitOwn(
            Config(Generic, $"fit.objective = {objective}", "window.exclude = 3700-3750", "background.level = 2")
        );
        PalsCurvePoint[] used = [.. fit.Curve.Where(point => !point.Excluded)];
        Assert.Equal(1521 - 51, used.Length);
        Near(used.Sum(p => p.Residual * p.Residual), fit.ChiSquare, 1e-6);
        Near(used.Sum(p => p.Counts), used.Sum(p => p.Fit), 0.01);
        Near(
            objective == "chi2"
                ? used.Sum(p => Math.Pow(p.Counts - p.Fit, 2) / Math.Max(p.Counts, 1))
                : 2 * used.Sum(p => p.Fit - p.Counts + (p.Counts > 0 ? p.Counts * Math.Log(p.Counts / p.Fit) : 0)),
            fit.Statistic,
            1e-6
        );

        // Nine parameters are flagged free; seven of them are independent, and the Poisson objective also fits N.
        Assert.Equal(used.Length - (objective == "chi2" ? 9 : 8), fit.DegreesOfFreedom);
    }

    private static FitProblem Problem(string objective, int lanes)
    {
        PalsConfig config = Config(Generic, [.. Everything, $"fit.objective = {objective}"]);
        var data = new FitData(Simulate(Config(Generic)), config);
        var space = new ParameterSpace(config.Model, data.Full.Poisson);
        return new FitProblem(
            [new SpectrumObjective(space, data.Full, lanes)],
            [StartValues.For(config.Model, data, space)],
            new Budget(null, default)
        );
    }
}
