using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PalsPS.Tests;

public class KernelTests
{
    // Blocks start far before the prompt, under it, and far after it.
    private static readonly Gen<(Shape Shape, Block Block)> Cases = Gen.Select(
        LogUniform(0.005, 200).Array[2],
        Uniform(0.1, 0.5).Array[2],
        Uniform(-0.2, 0.2).Array[2],
        LogUniform(0.003, 0.1),
        Gen.OneOf(Uniform(-30, -3), Uniform(-1.5, 1), Uniform(-1.5, 1), Uniform(1, 300)),
        Gen.Int[1, Block.MaxCount],
        Gen.OneOf(Gen.Const(0.0), Uniform(0.02, 0.8)),
        (taus, fwhms, centres, width, start, count, spread) =>
        {
            var shape = new Shape(2, 2);
            taus.CopyTo(shape.Tau, 0);
            fwhms.CopyTo(shape.Fwhm, 0);
            centres.CopyTo(shape.Centre, 0);
            shape.Share[0] = 0.3;
            shape.Share[1] = 0.7;
            shape.Weight[0] = 0.8;
            shape.Weight[1] = 0.2;
            shape.Sigma[1] = spread * taus[1];
            return (shape, new Block(start, width, count));
        }
    );

    [Fact]
    public void Erfcx_matches_its_definition_and_its_asymptote()
    {
        static double Ours(double x) => Lanes1.Sum(Erfcx.Of<Lanes1>(x));
        for (double x = 0; x < 12; x += 0.01)
            Near(1, Ours(x) / (Math.Exp(x * x) * SpecialFunctions.Erfc(x)), 1e-13);
        for (double x = 200; x < 1e9; x *= 3)
            Near(1, Ours(x) * x * Math.Sqrt(Math.PI) / (1 - 0.5 / (x * x) + 0.75 / Math.Pow(x, 4)), 1e-13);
    }

    [Fact]
    public void Exp_and_log_match_the_runtimes() => ForAll(Uniform(-650, 650), 5000, x =>
        {
            Near(1, Lanes8.Sum(Elementary.Exp<Lanes8>(x)) / 8 / Math.Exp(x), 1e-15);
            foreach (double y in new[] { Math.Exp(x), 1 + x / 1000, 1 + x * 1e-12 })
                Near(Math.Log(y), Lanes1.Sum(Elementary.Log<Lanes1>(y)), 1e-15 * Math.Abs(Math.Log(y)));
        });

    [Fact]
    public void A_sharp_component_matches_numerical_integration() => ForAll(Cases, 150, test =>
        {
            double[] response = Columns(test.Shape, test.Block, 0)[0];
            for (int i = 0; i < test.Block.Count; i += 17)
            {
                double from = test.Block.Start + i * test.Block.Width;
                double expected = Enumerable
                    .Range(0, 2)
                    .Sum(p =>
                        test.Shape.Weight[p]
                        * Convolved(
                            test.Shape.Tau[0],
                            test.Shape.Fwhm[p],
                            from - test.Shape.Centre[p],
                            test.Block.Width
                        )
                    );
                Near(expected, response[i], 1e-9 * expected + 1e-13);
            }
        });

    [Fact]
    public void A_log_normal_component_matches_an_integral_over_sharp_ones() =>
        ForAll(Cases.Where(test => test.Shape.Sigma[1] > 0), 60, test =>
        {
            Shape shape = test.Shape;
            double[] actual = Columns(shape, test.Block, 0)[1];
            double[] expected = new double[actual.Length];
            double tau = shape.Tau[1];
            double s = Math.Sqrt(Math.Log(1 + Math.Pow(shape.Sigma[1] / tau, 2)));
            shape.Sigma[1] = 0;
            for (double z = -8; z <= 8; z += 0.05)
            {
                shape.Tau[1] = tau * Math.Exp(s * z - s * s / 2);
                foreach ((int i, double value) in Columns(shape, test.Block, 0)[1].Index())
                    expected[i] += 0.05 * Normal.PDF(0, 1, z) * value;
            }
            for (int i = 0; i < actual.Length; i++)
                Near(expected[i], actual[i], 1e-7 * test.Block.Width / Math.Max(tau, 0.2));
        });

    [Fact]
    public void Derivatives_match_finite_differences() => ForAll(Cases, 200, test =>
        {
            (Shape shape, Block block) = test;
            ColumnPlan plan = FullPlan();
            double[][] columns = Columns(shape, block, 0);
            double[] Signal() =>
                Columns(shape, block, 0) is var parts
                    ? [.. parts[0].Zip(parts[1], (a, b) => shape.Share[0] * a + shape.Share[1] * b)]
                    : null;
            foreach (
                (double[] values, int[] column) in new[]
                {
                    (shape.Tau, plan.Tau),
                    (shape.Sigma, plan.Sigma),
                    (shape.Fwhm, plan.Fwhm),
                    (shape.Centre, plan.Centre),
                    (shape.Weight, plan.Weight),
                }
            )
            {
                for (int j = 0; j < 2; j++)
                {
                    double value = values[j];
                    double step = values == shape.Centre ? 1e-6 : 1e-5 * value;
                    if (step == 0)
                        continue;
                    values[j] = value + step;
                    double[] above = Signal();
                    values[j] = value - step;
                    double[] below = Signal();
                    values[j] = value;
                    double largest = columns[column[j]].Max(Math.Abs);
                    for (int i = 0; i < block.Count; i++)
                        Near((above[i] - below[i]) / (2 * step), columns[column[j]][i], 1e-6 * largest + 3e-14 / step);
                }
            }
        });

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    public void Every_vector_width_matches_the_scalar_path(int lanes) => ForAll(Cases, 200, test =>
        {
            foreach (
                (double[] scalar, double[] vector) in Columns(test.Shape, test.Block, 1)
                    .Zip(Columns(test.Shape, test.Block, lanes))
            )
            {
                double largest = scalar.Max(Math.Abs);
                for (int i = 0; i < scalar.Length; i++)
                    Near(scalar[i], vector[i], 1e-10 * largest + 1e-12);
            }
        });

    /// <summary>
    /// The exponential's exact share of a bin, averaged over the Gaussian by quadrature between the integrand's kinks.
    /// </summary>
    private static double Convolved(double tau, double fwhm, double from, double width)
    {
        double sigma = fwhm / (2 * Math.Sqrt(2 * Math.Log(2)));
        double Left(double t) => t <= 0 ? 1 : Math.Exp(-t / tau);
        double[] knots =
        [
            .. Enumerable
                .Range(-9, 19)
                .Select(k => k * sigma)
                .Concat(
                    from edge in new[] { @from, @from + width }
                    from k in new[] { 0, 2, 8, 30 }
                    select edge - k * tau
                )
                .Where(x => Math.Abs(x) <= 9.01 * sigma)
                .Order(),
        ];
        return knots
            .Zip(knots.Skip(1))
            .Sum(piece =>
                Integrate.GaussLegendre(
                    x => Normal.PDF(0, sigma, x) * (Left(from - x) - Left(from + width - x)),
                    piece.First,
                    piece.Second,
                    32
                )
            );
    }

    private static ColumnPlan FullPlan()
    {
        var plan = new ColumnPlan(2, 2);
        foreach (int[] kind in new[] { plan.Tau, plan.Sigma, plan.Fwhm, plan.Centre, plan.Weight })
        {
            for (int j = 0; j < 2; j++)
                plan.Add(kind, j);
        }
        return plan;
    }

    private static double[][] Columns(Shape shape, Block block, int lanes)
    {
        var kernel = Kernel.Create(shape, FullPlan(), lanes);
        kernel.Prepare();
        kernel.Fill(block, derivatives: true);
        return [.. Enumerable.Range(0, kernel.Plan.Count).Select(c => kernel.Values(c, block.Count).ToArray())];
    }
}
