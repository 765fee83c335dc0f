using CsCheck;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using PalsPS.Models;
using PalsPS.Models.Columns;
using PalsPS.Models.Parameters;
using PalsPS.Models.Simd;
using PalsPS.Optimizers;

namespace PalsPS.Tests;

public class KernelTests
{
    private static readonly PalsModel Shape = new(
        ModelLayout.Of(new ModelSizes(Components: 2, Defects: 0, Sources: 0, Gaussians: 2))
    );
    private static readonly ModelLayout Layout = Shape.Layout;

    // Blocks start far before the prompt, under it, and far after it.
    private static readonly Gen<Block> Blocks = Gen.Select(
        Gen.OneOf(Uniform(-30, -3), Uniform(-1.5, 1), Uniform(-1.5, 1), Uniform(1, 300)),
        LogUniform(0.003, 0.1),
        Gen.Int[1, Block.MaxCount],
        (start, width, count) => new Block(start, width, count)
    );

    // The first component is sharp, and the second is log-normal in half of the cases.
    private static readonly Gen<double[]> States = Gen.Select(
        LogUniform(0.005, 200).Array[2],
        Uniform(0.1, 0.5).Array[2],
        Uniform(-0.2, 0.2).Array[2],
        Gen.OneOf(Gen.Const(0.0), Uniform(0.02, 0.8)),
        State
    );

    private static readonly Gen<(double[] State, Block Block)> Cases = Gen.Select(States, Blocks);

    [Fact]
    public void Erfcx_matches_its_definition_and_its_asymptote()
    {
        for (double x = 0; x < 12; x += 0.01)
            Near(1, Erfcx.Of(x) / (Math.Exp(x * x) * SpecialFunctions.Erfc(x)), 1e-13);
        for (double x = 200; x < 1e9; x *= 3)
            Near(1, Erfcx.Of(x) * x * Math.Sqrt(Math.PI) / (1 - 0.5 / (x * x) + 0.75 / Math.Pow(x, 4)), 1e-13);
    }

    [Fact]
    public void Exp_and_log_match_the_runtimes() => ForAll(Uniform(-650, 650), 5000, x =>
        {
            static double First(UsualLanes alike) => UsualLanes.Sum(alike) / UsualLanes.Count;
            Near(1, First(Elementary.Exp<UsualLanes>(x)) / Math.Exp(x), 1e-15);
            Near(1, WideLanes.Sum(Elementary.Exp<WideLanes>(x)) / WideLanes.Count / Math.Exp(x), 1e-15);
            foreach (double y in new[] { Math.Exp(x), 1 + x / 1000, 1 + x * 1e-12 })
                Near(Math.Log(y), First(Elementary.Log<UsualLanes>(y)), 1e-15 * Math.Abs(Math.Log(y)));
        });

    [Fact]
    public void A_sharp_component_matches_numerical_integration() => ForAll(Cases, 150, test =>
        {
            (double[] state, Block block) = test;
            double Value(Quantity quantity, int member) => state[Layout[quantity, member]];
            double Part(int p, double from) =>
                Value(Quantity.Weight, p)
                * Convolved(
                    Value(Quantity.Tau, 0),
                    Value(Quantity.Fwhm, p),
                    from - Value(Quantity.Shift, p),
                    block.Width
                );

            double[] response = Responses(state, block)[0];
            for (int i = 0; i < block.Count; i += 17)
            {
                double from = block.Start + i * block.Width;
                double expected = Part(0, from) + Part(1, from);
                Near(expected, response[i], 1e-9 * expected + 1e-13);
            }
        });

    [Fact]
    public void A_log_normal_component_matches_an_integral_over_sharp_ones() =>
        ForAll(Cases.Where(test => test.State[Layout[Quantity.Sigma, 1]] > 0), 60, test =>
        {
            (double[] state, Block block) = test;
            double[] actual = Responses(state, block)[1];
            double tau = state[Layout[Quantity.Tau, 1]];
            double s = Math.Sqrt(Math.Log(1 + Math.Pow(state[Layout[Quantity.Sigma, 1]] / tau, 2)));

            const double Step = 0.05;
            double[] expected = new double[actual.Length];
            state[Layout[Quantity.Sigma, 1]] = 0;
            for (double z = -8; z <= 8; z += Step)
            {
                state[Layout[Quantity.Tau, 1]] = tau * Math.Exp(s * z - s * s / 2);
                Vectors.AddTo(expected, Step * Normal.PDF(0, 1, z), Responses(state, block)[1]);
            }

            for (int i = 0; i < actual.Length; i++)
                Near(expected[i], actual[i], 1e-7 * block.Width / Math.Max(tau, 0.2));
        });

    [Fact]
    public void Derivatives_match_finite_differences() => ForAll(Cases, 200, test =>
        {
            (double[] state, Block block) = test;
            Quantity[] inputs = [Quantity.Tau, Quantity.Sigma, Quantity.Fwhm, Quantity.Shift, Quantity.Weight];
            foreach (int index in inputs.SelectMany(Layout.Indices))
            {
                double step = Layout.Quantities[index] == Quantity.Shift ? 1e-6 : 1e-5 * state[index];
                if (step == 0)
                    continue;
                double[] above = Signal(Moved(state, index, step), block);
                double[] below = Signal(Moved(state, index, -step), block);
                double[] slope = Slope(state, block, index);
                double tolerance = 1e-6 * slope.Max(Math.Abs) + 3e-14 / step;
                for (int i = 0; i < block.Count; i++)
                    Near((above[i] - below[i]) / (2 * step), slope[i], tolerance, Layout.Names[index]);
            }
        });

    [Fact]
    public void Both_vector_widths_give_the_same_columns() => ForAll(Cases, 200, test =>
        {
            double[][] usual = Columns(Filled(test.State, test.Block, wide: false), test.Block);
            double[][] wide = Columns(Filled(test.State, test.Block, wide: true), test.Block);
            for (int c = 0; c < usual.Length; c++)
            {
                double tolerance = 1e-10 * usual[c].Max(Math.Abs) + 1e-12;
                for (int i = 0; i < test.Block.Count; i++)
                    Near(usual[c][i], wide[c][i], tolerance);
            }
        });

    /// <summary>
    /// The exponential's exact share of a bin, averaged over the Gaussian by quadrature between the integrand's kinks.
    /// </summary>
    private static double Convolved(double tau, double fwhm, double from, double width)
    {
        double sigma = fwhm / (2 * Math.Sqrt(2 * Math.Log(2)));
        double Left(double t) => t <= 0 ? 1 : Math.Exp(-t / tau);
        double Integrand(double x) => Normal.PDF(0, sigma, x) * (Left(from - x) - Left(from + width - x));

        List<double> knots = [.. Enumerable.Range(-9, 19).Select(k => k * sigma)];
        foreach (int lifetimes in new[] { 0, 2, 8, 30 })
            knots.AddRange([from - lifetimes * tau, from + width - lifetimes * tau]);
        knots = [.. knots.Where(x => Math.Abs(x) <= 9.01 * sigma).Order()];
        return knots.Zip(knots.Skip(1), (left, right) => Integrate.GaussLegendre(Integrand, left, right, 32)).Sum();
    }

    private static double[] State(double[] taus, double[] fwhms, double[] shifts, double spread)
    {
        double[] state = new double[Layout.StateSize];
        void Set(Quantity quantity, params double[] values) => values.CopyTo(state, Layout[quantity]);

        Set(Quantity.Tau, taus);
        Set(Quantity.Intensity, 0.3, 0.7);
        Set(Quantity.Sigma, 0, spread * taus[1]);
        Set(Quantity.SampleFraction, 1);
        Set(Quantity.Fwhm, fwhms);
        Set(Quantity.Shift, shifts);
        Set(Quantity.Weight, 0.8, 0.2);
        return state;
    }

    private static double[] Moved(double[] state, int index, double by) =>
        [.. state.Select((value, i) => i == index ? value + by : value)];

    private static double[][] Responses(double[] state, Block block) =>
        new SignalModel(Shape).Responses(state, [block]);

    private static double[] Signal(double[] state, Block block) =>
        Combined(Responses(state, block), [.. Layout.Indices(Quantity.Intensity).Select(i => state[i])]);

    private static double[] Slope(double[] state, Block block, int index)
    {
        SignalModel signal = Filled(state, block, wide: null);
        double[] coefficients = new double[signal.Columns.Count];
        signal.AddSlope(state, direction: Moved(new double[state.Length], index, 1), factor: 1, coefficients);
        return Combined(Columns(signal, block), coefficients);
    }

    private static double[] Combined(double[][] columns, double[] coefficients)
    {
        double[] sum = new double[columns[0].Length];
        for (int c = 0; c < columns.Length; c++)
            Vectors.AddTo(sum, coefficients[c], columns[c]);
        return sum;
    }

    private static SignalModel Filled(double[] state, Block block, bool? wide)
    {
        bool[] free = [.. Layout.Quantities.Select(quantity => !quantity.OnRequest), true];
        var signal = new SignalModel(Shape, free, wide: wide);
        signal.Set(state);
        signal.Fill(block, derivatives: true);
        return signal;
    }

    private static double[][] Columns(SignalModel signal, Block block) =>
        [.. Enumerable.Range(0, signal.Columns.Count).Select(c => signal.Columns.Values(c, block.Count).ToArray())];
}
