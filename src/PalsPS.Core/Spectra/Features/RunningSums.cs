using System.Buffers;
using System.Runtime.CompilerServices;

namespace PalsPS.Spectra.Features;

/// <summary>
/// Sums and means over any run of channels in constant time. Indices count from 0, and runs are clipped to the data.
/// </summary>
internal readonly struct RunningSums : IDisposable
{
    private readonly double[] _sums;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RunningSums(ReadOnlySpan<double> values)
    {
        Length = values.Length;
        _sums = ArrayPool<double>.Shared.Rent(values.Length + 1);
        _sums[0] = 0;
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += values[i];
            _sums[i + 1] = sum;
        }
    }

    public int Length { get; }

    /// <summary>From <paramref name="from"/> up to, and without, <paramref name="to"/>.</summary>
    public double Sum(int from, int to) => _sums[Clip(to)] - _sums[Clip(from)];

    public double Mean(int from, int to) => Sum(from, to) / Math.Max(1, Clip(to) - Clip(from));

    /// <summary>The mean of a channel and this many on either side.</summary>
    public double Around(int centre, int radius) =>
        radius == 0 ? Sum(centre, centre + 1) : Mean(centre - radius, centre + radius + 1);

    public Stretch Of(int from, int to) => new(Mean(from, to), Math.Max(1, Clip(to) - Clip(from)));

    /// <summary>
    /// The start of the first stretch with more than some counts, among those of one width from first to last. It lies
    /// beyond the last if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FirstAbove(double counts, int first, int last, int width)
    {
        double[] sums = _sums;
        int at = first;
        while (at <= last && sums[at + width] - sums[at] <= counts)
            at += width;
        return at;
    }

    /// <summary>The place from first to last with the most counts within the radius.</summary>
    public int Highest(int first, int last, int radius, int step)
    {
        (int Index, double Sum) best = (first, -1);
        for (int i = first; i <= last; i += step)
        {
            double sum = Sum(i - radius, i + radius + 1);
            if (sum > best.Sum)
                best = (i, sum);
        }

        return best.Index;
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(_sums);

    private int Clip(int index) => Math.Min(Math.Max(index, 0), Length);
}
