using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Tests;

public class ObjectiveTests
{
    /// <summary>A model that has every quantity, each with values at which it has an effect.</summary>
    private static readonly string[] Everything =
    [
        "sample.model = trapping",
        "sample.bulk_tau = 0.11",
        "sample.defect_tau = 0.2, 0.35",
        "sample.kappa = 3, 1",
        "sample.detrapping = 2, 0.5",
        "sample.trapping_fraction = 0.8",
        "sample.tau = 1, 3",
        "sample.intensity = 0.12, 0.08",
        "sample.sigma = 0.1, 0.6",
        "resolution.fwhm = 0.25, 0.4",
        "resolution.weight = 0.8, 0.2",
        "resolution.shift = 0, 0.05",
        "resolution.left_tail = 0.04, 0.1",
        "resolution.right_tail = 0.06, 0.03",
        "background.slope = -1",
        "window.exclude = 3700-3750",
    ];

    private static readonly string[] TiesAndPriors =
    [
        "ties.Tau4 = Tau5 / 3",
        "ties.Intensity4 + Intensity5 = 0.25 * TrappingFraction",
        "priors.BulkTau = 0.1, 0.001",
        "priors.Intensity5 = 0.07, 0.002",
    ];

    public static TheoryData<string, string, string> EveryQuantity()
    {
        TheoryData<string, string, string> cases = [];
        foreach (Quantity quantity in Quantity.All.Where(one => !FractionLaw.Concerns(one)))
        {
            cases.Add(quantity.Name, Objectives.Poisson, "");
            cases.Add(quantity.Name, Objectives.Chi2, "resolution.left_tail =|resolution.right_tail =");
            cases.Add(quantity.Name, Objectives.Poisson, "spectrum.period = 10");
            cases.Add(quantity.Name, Objectives.Poisson, "resolution.right_tail = 0.2, 0.3503");
        }

        return cases;
    }

    /// <summary>g = −JᵀW(y − f) and H = JᵀWJ, with J from finite differences of the curve.</summary>
    [Theory]
    [MemberData(nameof(EveryQuantity))]
    public void A_quantitys_derivative_matches_finite_differences(string name, string objectiveName, string changes)
    {
        Quantity quantity = Quantity.Of(name);
        (FitData data, double[] state) = Prepared(
            objectiveName,
            quantity.Dimension == Dimension.Tail && changes.EndsWith('=') ? [] : LayerTests.Split(changes)
        );
        PalsModel model = data.Config.Model.Map(
            (parameter, _) => parameter with { GivenFree = parameter.Quantity == quantity }
        );
        var objective = SpectrumObjective.Of(model, data.Full);
        ParameterMap map = objective.Space.Map(state, holdSums: false);
        double[] gradient = new double[map.Count];
        double[] matrix = new double[map.Count * map.Count];
        objective.Expand(state, map, gradient, matrix);

        double[] counts = data.Full.Unpadded(data.Full.Counts);
        double[] curve = Curve(objective, state);
        double[] weights = [.. counts.Zip(curve, (y, f) => data.Full.Poisson ? 1 / f : 1 / Math.Max(y, 1))];
        Assert.True(model.Layout.Count(quantity) > 0, $"Give {name} a value in {nameof(Everything)}.");
        foreach (int index in model.Layout.Indices(quantity))
        {
            double[] slope = CurveSlope(objective, state, index);
            double curvature = slope.Select((s, i) => weights[i] * s * s).Sum();
            double pull = slope.Select((s, i) => weights[i] * s * (curve[i] - counts[i])).Sum();
            int k = Array.IndexOf(map.Independent, index);

            Assert.True(curvature > 1, $"Give {name} a value in {nameof(Everything)} at which it has an effect.");
            Near(curvature, matrix[k * map.Count + k], 1e-6 * curvature, "curvature");
            Near(pull, gradient[k], 1e-6 * Math.Abs(pull) + 1e-5 * Math.Sqrt(curvature), "gradient");
        }
    }

    /// <summary>The law's own unknowns leave the curve alone, and act only through their term.</summary>
    [Theory]
    [InlineData("SourceFraction")]
    [InlineData("BaseFraction")]
    [InlineData("FractionExponent")]
    public void The_gradient_of_the_source_fractions_law_matches_finite_differences(string name)
    {
        (FitData data, double[] state) = Prepared(
            Objectives.Poisson,
            "source.material = W",
            "source.base_fraction = 0.3"
        );
        PalsModel model = data.Config.Model;
        int index = model.Layout.IndexOf(name);
        double Moved(double by) =>
            Priors.OfLaw(
                model,
                [.. state.Select((value, i) => i == index ? value + by : value)],
                new double[state.Length]
            );

        double[] gradient = new double[state.Length];
        Priors.OfLaw(model, state, gradient);
        Assert.True(Math.Abs(gradient[index]) > 1);
        Near((Moved(1e-6) - Moved(-1e-6)) / 2e-6, gradient[index], 1e-5);
    }

    [Theory]
    [InlineData(nameof(Part.Sample))]
    [InlineData(nameof(Part.Resolution))]
    [InlineData(nameof(Part.Background))]
    public void A_free_quantity_that_no_part_reads_is_an_error(string part)
    {
        var unknown = new Quantity("Unknown", "sample.unknown", Enum.Parse<Part>(part), ListKind.Single, Dimension.Rate)
        {
            Free = true,
        };
        var model = new PalsModel(ModelLayout.Of(new ModelSizes(1, 0, 0, 1), [.. Quantity.All, unknown]));
        BinnedCounts counts = Prepared(Objectives.Poisson).Data.Full;

        var error = Assert.Throws<InvalidOperationException>(() => SpectrumObjective.Of(model, counts));
        Assert.Contains("Unknown, so it has no derivative", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("poisson")]
    [InlineData("chi2")]
    public void The_gradient_matches_finite_differences_through_sums_ties_and_priors(string objective)
    {
        FitProblem problem = Problem(objective);
        double[] gradient = new double[problem.Start.Length];
        double[] scales = new double[gradient.Length];
        problem.Expand(problem.Start, gradient, problem.CreateMatrix());
        problem.Scales(problem.Start, scales);
        for (int i = 0; i < gradient.Length; i++)
        {
            double Moved(double by) => problem.Value([.. problem.Start.Select((x, k) => k == i ? x + by : x)]);

            // The gradient is half the statistic's slope.
            double step = 1e-6 * scales[i];
            double expected = (Moved(step) - Moved(-step)) / (4 * step);
            Near(expected, gradient[i], 1e-5 * Math.Abs(gradient[i]) + 1e-3 / scales[i], $"unknown {i}");
        }
    }

    [Theory]
    [InlineData("poisson")]
    [InlineData("chi2")]
    public void The_normal_equations_do_not_depend_on_the_vector_width(string objective)
    {
        double[] Sums(bool wide)
        {
            FitProblem problem = Problem(objective, wide);
            NormalMatrix matrix = problem.CreateMatrix();
            double[] gradient = new double[problem.Start.Length];
            return [problem.Expand(problem.Start, gradient, matrix), .. gradient, .. matrix.Blocks[0]];
        }

        foreach ((double usual, double wide) in Sums(wide: false).Zip(Sums(wide: true)))
            Near(usual, wide, 1e-8 * Math.Abs(usual) + 1e-7);
    }

    [Fact]
    public void An_evaluation_allocates_nothing()
    {
        FitProblem problem = Problem("poisson");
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
        static double ChiSquare(PalsCurvePoint p) => Math.Pow(p.Counts - p.Fit, 2) / Math.Max(p.Counts, 1);
        static double Deviance(PalsCurvePoint p) =>
            2 * (p.Fit - p.Counts + (p.Counts > 0 ? p.Counts * Math.Log(p.Counts / p.Fit) : 0));

        PalsFit fit = FitOwn(
            Config(Generic, $"fit.objective = {objective}", "window.exclude = 3700-3750", "background.level = 2")
        );
        PalsCurvePoint[] used = [.. fit.Curve.Where(point => !point.Excluded)];
        Assert.Equal(1521 - 51, used.Length);
        Near(used.Sum(p => p.Residual * p.Residual), fit.ChiSquare, 1e-6);
        Near(used.Sum(p => p.Counts), used.Sum(p => p.Fit), 0.01);
        Near(objective == "chi2" ? used.Sum(ChiSquare) : used.Sum(Deviance), fit.Statistic, 1e-6);

        // Nine parameters are flagged free; seven of them are independent, and the Poisson objective also fits N.
        Assert.Equal(used.Length - (objective == "chi2" ? 9 : 8), fit.DegreesOfFreedom);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("trf")]
    public void Nothing_depends_on_the_order_of_the_table(string method)
    {
        string[] trapping =
        [
            "sample.model = trapping",
            "sample.bulk_tau = 0.11",
            "sample.defect_tau = 0.3",
            "sample.kappa = 3",
            "sample.tau = 1.5",
            "sample.intensity = 0.1",
            "sample.trapping_fraction = 0.9",
        ];
        PalsSpectrum spectrum = Simulate(Config(Generic, trapping));
        PalsConfig config = Config(
            Generic,
            [
                .. trapping,
                "sample.kappa = auto",
                "sample.intensity =",
                "sample.trapping_fraction =",
                "resolution.shift =",
                $"fit.method = {method}",
            ]
        );

        PalsModel usual = config.Model;
        var reversed = new PalsModel(ModelLayout.Of(usual.Layout.Sizes, [.. Quantity.All.Reverse()]));
        reversed = reversed.Map((parameter, _) => usual.All[usual.Layout.IndexOf(parameter.Name)]);

        PalsFit fit = Fitter.Fit(spectrum, config with { Model = reversed });
        Assert.Equal("Background", fit.Parameters[0].Name);
        SameResult(Fitter.Fit(spectrum, config), fit);
    }

    private static (FitData Data, double[] State) Prepared(string objective, params string[] more)
    {
        PalsConfig config = Config(Generic, [.. Everything, .. more, $"fit.objective = {objective}"]);
        var data = new FitData(Simulate(Config(Generic)), config);
        return (data, StartValues.For(data, new ParameterSpace(config.Model, data.Full.Poisson)));
    }

    /// <summary>With every parameter free.</summary>
    private static FitProblem Problem(string objective, bool? wide = null)
    {
        (FitData data, double[] state) = Prepared(objective, TiesAndPriors);
        PalsModel model = data.Config.Model.Map((parameter, _) => parameter with { GivenFree = true });
        return new FitProblem([SpectrumObjective.Of(model, data.Full, wide)], [state], new Budget(null, default));
    }

    private static double[] Curve(SpectrumObjective objective, double[] state)
    {
        double[] padded = new double[objective.Data.Counts.Length];
        objective.Curve([.. state], padded);
        return objective.Data.Unpadded(padded);
    }

    private static double[] CurveSlope(SpectrumObjective objective, double[] state, int index)
    {
        double[] Moved(double by) => Curve(objective, [.. state.Select((value, i) => i == index ? value + by : value)]);

        double step = 1e-5 * objective.Space.Scale(state, index, objective.Data.Mean);
        return [.. Moved(step).Zip(Moved(-step), (above, below) => (above - below) / (2 * step))];
    }
}
