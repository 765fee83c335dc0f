using System.Text.Json;
using CsCheck;
using PalsPS.Analysis.Laws;
using PalsPS.Analysis.Trends;

namespace PalsPS.Tests;

/// <summary>The laws on plain points: their values, their errors and their warnings.</summary>
public class LawTests
{
    private static readonly Dictionary<string, Case> Cases = new()
    {
        [nameof(Line)] = new(new Line(), Trends.Steps(200, 20, 9), [0.16, 1e-4], 1e-3, (x, p) => p[0] + p[1] * x),
        [nameof(Kink)] = new(new Kink(), Trends.Steps(200, 15, 14), [297, 2, 0.002, 0.008], 0.01, (x, p) =>
            Trends.Kink(x, p[0], p[1], p[2], p[3])
        ),
        [nameof(Arrhenius)] = new(new Arrhenius(), Trends.Steps(300, 15, 8), [0.3, 1e5], 0.2, (x, p) =>
            Trends.Arrhenius(x, p[0], p[1])
        ),
        [nameof(Vacancy)] = new(new Vacancy(), Trends.Steps(380, 30, 13), [0.67, 560, 0.16, 0.24], 1e-3, (x, p) =>
            Trends.Vacancy(x, p[0], p[1], p[2], p[3])
        ),
        [nameof(Depth)] = new(new Depth(2.33), [0.5, 1, 2, 3, 5, 8, 12, 20], [120, 0.4, 0.22], 2e-3, (x, p) =>
            Trends.Depth(x, 2.33, p[0], p[1], p[2])
        ),
        [nameof(Step)] = new(new Step(), Trends.Steps(300, 25, 14), [460, 25, 0.24, 0.17], 1e-3, (x, p) =>
            p[2] + (p[3] - p[2]) / (1 + Math.Exp((p[0] - x) / p[1]))
        ),
        [nameof(Relaxation)] = new(
            new Relaxation(),
            [0, 1, 2, 5, 10, 20, 40, 80, 160, 300],
            [20, 0.7, 2, 1.8],
            2e-3,
            (x, p) => p[3] + (p[2] - p[3]) * Math.Exp(-Math.Pow(x / p[0], p[1]))
        ),
        [nameof(Saturation)] = new(
            new Saturation(),
            [0, 1e14, 3e14, 1e15, 3e15, 1e16, 1e17],
            [8e14, 0.22, 0.27],
            5e-4,
            (x, p) => (p[1] * p[0] + p[2] * x) / (p[0] + x)
        ),
        [OwnLaw.Kind] = new(
            new OwnLaw("A + B * exp(-X / T)", [("T", 10)]),
            Trends.Steps(0, 10, 12),
            [0.2, 0.05, 35],
            5e-4,
            (x, p) => p[0] + p[1] * Math.Exp(-x / p[2])
        ),
        [nameof(Layers)] = new(
            new Layers([new DepthLayer(2.2), new DepthLayer(2.33)]),
            [0.3, 0.6, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 13, 17, 25],
            [150, 15, 200, 0.3, 0.45, 0.22],
            1e-4,
            (x, p) => new Layers([new DepthLayer(2.2), new DepthLayer(2.33)]).At(x, p)
        ),
    };

    public static TheoryData<string> Laws() => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Laws))]
    public void Points_on_a_law_give_its_parameters_without_start_values(string law)
    {
        Case known = Cases[law];
        PalsTrend trend = Trends.Fit(known.Law, known.Points(seed: null));
        foreach ((double truth, PalsEstimate found) in known.Truth.Zip(trend.Parameters))
            Near(truth, found.Value, 0.002 * found.Error, found.Name);
        Assert.Empty(trend.Serious());
        Assert.Equal(known.X.Length - known.Truth.Length, trend.DegreesOfFreedom);
        Assert.All(trend.Curve, point => Near(known.Formula(point.X, known.Truth), point.Y, 0.01 * point.Error));
    }

    [LabTheory]
    [MemberData(nameof(Laws))]
    public void Values_and_errors_agree_with_curve_fit(string law)
    {
        Case known = Cases[law];
        Observation[][] draws = [.. Enumerable.Range(1, 20).Select(seed => known.Points(seed))];
        foreach ((Observation[] points, SciPyFit expected) in draws.Zip(WithSciPy(known, draws)))
        {
            PalsTrend trend = Trends.Fit(known.Law, points);

            // SciPy starts at the truth, and a kink's χ² can have a lower minimum beyond the next point.
            // Its layers come from finite volumes, which are good to a hundredth of these errors.
            double slack = law == nameof(Layers) ? 0.02 : 1e-4;
            Assert.InRange(
                trend.ChiSquare,
                law == nameof(Kink) ? 0 : expected.ChiSquare - slack,
                expected.ChiSquare + slack
            );
            if (trend.ChiSquare < expected.ChiSquare - slack)
                continue;
            foreach ((int j, double value) in expected.Values.Index())
            {
                PalsEstimate found = trend.Parameters[j];
                Near(value, found.Value, 0.02 * expected.Errors[j], found.Name);
                if (law != nameof(Kink))
                    Near(expected.Errors[j], found.Error, 0.01 * found.Error, $"error of {found.Name}");
            }
        }
    }

    [Fact]
    public void The_depth_and_the_returning_share_are_those_of_the_method()
    {
        PalsTrend trend = Trends.Fit(
            new Depth(2.33),
            [new("one", 5, 0.4, 0.1, 0.1)],
            ("DiffusionLength", 200),
            ("surface", 1),
            ("Bulk", 0)
        );
        Near(225.45, trend.Points[0].MeanDepth.Value, 0.005);
        Near(0.37764, trend.Points[0].Fit, 5e-6);
        Assert.All(trend.Parameters, parameter => Assert.Equal(0, parameter.TotalError));
        Near(28.1 * Math.Pow(2.5, 1.71) / 1.4, new Depth(1.4, 28.1, 1.71).Variable(2500, "eV", ""), 1e-9);
    }

    [Fact]
    public void A_line_has_the_errors_of_the_textbook()
    {
        PalsTrend trend = Trends.Fit(new Line(), Trends.Points([1, 2, 3], x => x * x, 0.5));
        Near(4, trend.Get("Slope").Value, 1e-9);
        Near(0.5 / Math.Sqrt(2), trend.Get("Slope").Error, 1e-9);
        Near(0.5 * Math.Sqrt(14 / 6.0), trend.Get("Intercept").Error, 1e-9);
        Near(0.5 / Math.Sqrt(3), trend.Curve.Single(point => point.X == 2).Error, 1e-9);
        Near(-2 / 3.0 / 0.5, trend.Points[1].Residual, 1e-9);
        Near(8 / 3.0, trend.ChiSquare, 1e-9);
        Assert.Equal(["ns", "ns/K"], trend.Parameters.Select(parameter => parameter.Unit));
    }

    [Fact]
    public void A_transition_is_one_error_from_where_its_profile_has_risen_by_one()
    {
        // The kink lies on a point, where χ² has a corner.
        Observation[] points = Trends.Points(Trends.Steps(-4, 1, 9), Math.Abs, 0.3);
        PalsEstimate transition = Trends.Fit(new Kink(), points).Get("Transition");
        Near(0, transition.Value, 1e-3);
        Near(1, Trends.Fit(new Kink(), points, ("Transition", transition.Error)).ChiSquare, 1e-3);
    }

    [Fact]
    public void Relative_slopes_are_the_slopes_over_the_level()
    {
        Observation[] points = Cases[nameof(Kink)].Points(seed: null);
        PalsTrend trend = Trends.Fit(new Kink(), points, ("Level", 2));
        Near(0.001, trend.Get("RelativeSlopeBelow").Value, 1e-6);
        Near(0.004, trend.Get("RelativeSlopeAbove").Value, 1e-6);
        Near(trend.Get("SlopeAbove").Error / 2, trend.Get("RelativeSlopeAbove").Error, 1e-10);
        Assert.Equal("1/K", trend.Get("RelativeSlopeAbove").Unit);
    }

    [Fact]
    public void The_foot_of_a_step_gives_an_enthalpy_but_neither_its_midpoint_nor_its_top()
    {
        PalsTrend trend = Trends.Fit(
            new Vacancy(),
            Trends.Points(Trends.Steps(300, 20, 8), t => Trends.Vacancy(t, 0.6, 700, 0.16, 0.5), 2e-5)
        );
        Assert.Equal(
            ["Midpoint", "Trapped"],
            trend.Parameters.Where(one => double.IsInfinity(one.Error)).Select(one => one.Name)
        );
        Near(0.6, trend.Get("Enthalpy").Value, trend.Get("Enthalpy").Error);
        Assert.Equal(["Undetermined", "NoPlateau"], trend.Serious());
    }

    [Fact]
    public void A_slope_beyond_a_held_transition_that_no_point_passes_is_undetermined()
    {
        PalsTrend trend = Trends.Fit(new Kink(), Trends.Points([1, 2, 3, 4], x => x, 0.1), ("Transition", 9));
        Assert.Equal(double.PositiveInfinity, trend.Get("SlopeAbove").Error);
        Near(0.1 / Math.Sqrt(5), trend.Get("SlopeBelow").Error, 1e-9);
    }

    [Theory]
    [InlineData(0.2, "Remark", "no parameter moves")]
    [InlineData(5, "Serious", "Without them, Intercept = 10.0(1.0)")]
    public void A_marked_point_is_serious_if_it_moves_the_result(double off, string severity, string message)
    {
        Observation[] points = Trends.Points(Trends.Steps(0, 1, 6), x => 10 + x, 1);
        points[0] = points[0] with { Y = 10 + off, Marks = ["Outlier"] };
        PalsTrend trend = Trends.Fit(new Line(), points);
        PalsWarning warning = trend.Warnings.Single(one => one.Code == "MarkedPoints");
        Like($"Kept 1 point(s) with serious warnings (Outlier): p0. *{message}*", warning.Message);
        Assert.Equal(severity, warning.Severity);
        Assert.Equal(["p0"], trend.Points.Where(point => point.IsMarked).Select(point => point.Name));
    }

    [Fact]
    public void An_independent_point_counts_with_its_total_error()
    {
        Observation[] points = [new("a", 0, 0, 1, 1), new("b", 1, 2.5, 1, 2)];
        PalsEstimate mean = Trends.Fit(new Line(), points, ("Slope", 0)).Get("Intercept");
        Near(0.5, mean.Value, 1e-9);
        Near(Math.Sqrt(0.8), mean.TotalError, 1e-9);
        Near(double.Hypot(0.8, 0.2), mean.Error, 1e-9);
    }

    [Fact]
    public void Any_points_give_numbers_or_a_refusal()
    {
        Gen<(double X, double Y, double Error)> point = Gen.Select(
            AnyOf(1, 2, 3, 5, 8, 20, 21, 77.0),
            AnyOf(0, 1, -1, 2, 1e6, 1e-9),
            LogUniform(1e-6, 1e3)
        );
        ForAll(Gen.Select(AnyOf([.. Law.All]), point.Array[1, 7], Gen.Int[0, 15]), 400, one =>
        {
            (Law law, var drawn, int mask) = one;
            Observation[] points = [.. drawn.Select(p => new Observation("p", p.X, p.Y, p.Error, p.Error))];
            (string, double)[] held =
            [
                .. law.Parameters.Where((_, j) => (mask >> j & 1) == 1).Select(p => (p.Name, 2.0)),
            ];
            if (drawn.DistinctBy(p => p.X).Count() < law.Parameters.Length - held.Length)
            {
                Like("*free parameter(s)*hold parameters with -Fix.", Refusal(() => Trends.Fit(law, points, held)));
                return;
            }

            PalsTrend trend = Trends.Fit(law, points, held);
            Assert.True(
                double.IsFinite(trend.ChiSquare),
                $"{law.Name} {string.Join(' ', held)} {string.Join(' ', drawn)}"
            );
            Assert.All(trend.Parameters, parameter =>
                Assert.True(parameter.TotalError >= 0, $"{parameter} {mask} {string.Join(' ', drawn)}")
            );
        });
    }

    private static SciPyFit[] WithSciPy(Case known, Observation[][] draws)
    {
        using var scratch = new Scratch();
        var cases = draws.Select(points => new
        {
            Law = known.Law is Layers ? nameof(Layers) : known.Law.Name,
            known.X,
            Y = points.Select(point => point.Y),
            Error = points.Select(point => point.Error),
            Start = known.Truth,
        });
        string script = Path.Combine(Reference.Repository, "tests/PalsPS.Tests/Analysis/Trends/curve_fit.py");
        Assert.True(
            VirtualLab.RunsPython(
                script,
                scratch.Write("cases.json", JsonSerializer.Serialize(cases)),
                scratch.At("fits.json")
            )
        );
        return JsonSerializer.Deserialize<SciPyFit[]>(File.ReadAllText(scratch.At("fits.json")));
    }

    private sealed record SciPyFit(double[] Values, double[] Errors, double ChiSquare);

    private sealed record Case(
        Law Law,
        double[] X,
        double[] Truth,
        double Error,
        Func<double, double[], double> Formula
    )
    {
        public Observation[] Points(int? seed) => Trends.Points(X, x => Formula(x, Truth), Error, seed);
    }
}
