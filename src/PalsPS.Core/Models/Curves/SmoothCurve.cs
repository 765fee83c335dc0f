using PalsPS.Optimizers;

namespace PalsPS.Models.Curves;

/// <summary>
/// A measured curve without its background and its noise from channel to channel. What noise is left moves it along a
/// few modes, each by a standard normal variable. Places are in channels.
/// </summary>
internal sealed class SmoothCurve
{
    /// <summary>In units of the deviance: a thousandth of an error.</summary>
    private const double Tolerance = 1e-6;

    public SmoothCurve(double[] counts, double[] knots)
    {
        Counts = counts;
        Knots = knots;
        var problem = new SplineProblem(counts, knots);
        Minimum minimum = TrustRegionReflective.Minimize(problem, problem.Start, Tolerance);
        int[] cells = [.. Enumerable.Range(0, problem.Cells)];
        CellWidth = problem.CellWidth;
        Signal = Array.ConvertAll(cells, cell => problem.Signal(minimum.X, cell));

        // Bins differ with the knots, so sets of knots are compared channel by channel.
        Expected = [.. counts.Select((_, channel) => Math.Max(minimum.X[0] + InChannel(channel), double.Epsilon))];
        Deviance = 2 * counts.Zip(Expected, (count, expected) => expected - count * Math.Log(expected)).Sum();

        // With H = L·Lᵀ, the columns of L⁻ᵀ are independent moves of one standard deviation. The first moves the level
        // alone.
        int size = minimum.X.Length;
        double[] factor = minimum.Matrix!.Blocks[0];
        for (int k = 0; k < size; k++)
            factor[k * size + k] = factor[k * size + k] * (1 + Cholesky.RoundingRidge) + Cholesky.RoundingRidge;
        Cholesky.Eliminate(factor, size, size);
        Modes = new double[size - 1][];
        for (int k = 1; k < size; k++)
        {
            double[] move = new double[size];
            move[k] = 1;
            Cholesky.Backward(factor, size, size, move);
            Modes[k - 1] = Array.ConvertAll(cells, cell => Signal[cell] * problem.Spline(move, cell));
        }
    }

    /// <summary>The measured counts from the first knot on.</summary>
    public double[] Counts { get; }

    /// <summary>What the smooth curve and its background give for those.</summary>
    public double[] Expected { get; }

    public double[] Knots { get; }

    public double CellWidth { get; }

    /// <summary>The counts in each cell.</summary>
    public double[] Signal { get; }

    public double[][] Modes { get; }

    /// <summary>Of the channels, apart from a constant.</summary>
    public double Deviance { get; }

    /// <summary>A channel is several cells, or lies between the middles of two.</summary>
    private double InChannel(int channel)
    {
        if (channel >= Knots[^1])
            return 0;
        int perChannel = (int)Math.Round(1 / CellWidth);
        if (CellWidth <= 1)
            return Signal[(channel * perChannel)..((channel + 1) * perChannel)].Sum();

        double place = Math.Clamp((channel + 0.5) / CellWidth - 0.5, 0, Signal.Length - 1);
        int left = Math.Min((int)place, Signal.Length - 2);
        return double.Lerp(Signal[left], Signal[left + 1], place - left) / CellWidth;
    }
}
