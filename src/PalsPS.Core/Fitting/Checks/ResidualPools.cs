using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;

namespace PalsPS.Fitting.Checks;

/// <summary>
/// A fit's residuals, with channels pooled until they expect ten counts, since χ² is not χ²-distributed below that.
/// Where every channel expects as many, the pooled χ² is Pearson's.
/// </summary>
internal sealed class ResidualPools : IDisposable
{
    private const double LeastExpected = 10;

    // Sums over all pools before each one. Rented, because for a long window these are large objects, which only a
    // full collection frees.
    private readonly double[] _excess;
    private readonly double[] _expected;
    private readonly int[] _firstChannel;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ResidualPools(FitData data, double[] curve)
    {
        BinnedCounts counts = data.Full;
        _excess = ArrayPool<double>.Shared.Rent(counts.Bins + 1);
        _expected = ArrayPool<double>.Shared.Rent(counts.Bins + 1);
        _firstChannel = ArrayPool<int>.Shared.Rent(counts.Bins + 1);
        _excess[0] = 0;
        _expected[0] = 0;
        _firstChannel[0] = data.Window.Ranges[0].First;

        double excess = 0;
        double expected = 0;
        double totalExcess = 0;
        double totalExpected = 0;
        double pearson = 0;
        double pooled = 0;
        int pools = 0;
        int sparse = 0;
        for (int b = 0; b < counts.Blocks.Length; b++)
        {
            int first = (int)Math.Round(counts.Blocks[b].Start / data.Window.Width + data.Window.ZeroChannel);
            ReadOnlySpan<double> ys = counts.Counts.AsSpan(counts.Offsets[b], counts.Blocks[b].Count);
            ReadOnlySpan<double> fs = curve.AsSpan(counts.Offsets[b], ys.Length);
            for (int i = 0; i < ys.Length; i++)
            {
                double f = fs[i] > Accumulator.LeastModel ? fs[i] : Accumulator.LeastModel;
                double residual = ys[i] - f;
                double term = residual * residual / f;
                pearson += term;
                excess += residual;
                expected += f;
                if (f < LeastExpected)
                    sparse++;
                if (expected < LeastExpected)
                    continue;

                // A pool of one channel needs no second division.
                pooled += expected == f ? term : excess * excess / expected;
                totalExcess += excess;
                totalExpected += expected;
                pools++;
                _excess[pools] = totalExcess;
                _expected[pools] = totalExpected;
                _firstChannel[pools] = first + i + 1;
                excess = 0;
                expected = 0;
            }
        }

        Pearson = pearson;
        Count = pools;
        SparseChannels = sparse;

        // What is left over expects too little to be judged alone, but a surplus there must still count.
        ChiSquare = pooled + excess * excess / LeastExpected;
    }

    /// <summary>Σ (y − f)² / f over the channels.</summary>
    public double Pearson { get; }

    /// <summary>The same over the pools.</summary>
    public double ChiSquare { get; }

    public int Count { get; }

    /// <summary>How many channels expect under ten counts.</summary>
    public int SparseChannels { get; }

    /// <summary>Σ (y − f) from one pool up to another, which is left out.</summary>
    public double Excess(int from, int to) => _excess[to] - _excess[from];

    public double Expected(int from, int to) => _expected[to] - _expected[from];

    public ChannelRange Channels(int from, int to) => new(_firstChannel[from], _firstChannel[to] - 1);

    /// <summary>
    /// Where the runs of this many pools begin whose excess is at least some standard deviations. They overlap by half.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindOutliers(int width, double sigmas, List<int> starts)
    {
        ReadOnlySpan<double> excesses = _excess.AsSpan(0, Count + 1);
        ReadOnlySpan<double> expectations = _expected.AsSpan(0, Count + 1);
        double limit = sigmas * sigmas;
        int step = Math.Max(1, width / 2);
        int lanes = Vector<double>.Count;
        for (int to = width; to < excesses.Length; to += step)
        {
            // Nearly all runs are fine. Where they follow one another closely, a vector's worth is passed at once.
            while (step < lanes && to + lanes < excesses.Length)
            {
                Vector<double> sums = Vector.Create(excesses[to..]) - Vector.Create(excesses[(to - width)..]);
                Vector<double> variances =
                    Vector.Create(expectations[to..]) - Vector.Create(expectations[(to - width)..]);
                if (!Vector.LessThanAll(sums * sums, limit * variances))
                    break;
                to += lanes;
            }

            double excess = excesses[to] - excesses[to - width];
            if (excess * excess >= limit * (expectations[to] - expectations[to - width]))
                starts.Add(to - width);
        }
    }

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(_excess);
        ArrayPool<double>.Shared.Return(_expected);
        ArrayPool<int>.Shared.Return(_firstChannel);
    }
}
