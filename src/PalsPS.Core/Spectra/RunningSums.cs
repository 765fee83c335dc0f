using System.Buffers;
using System.Runtime.CompilerServices;

namespace PalsPS.Spectra;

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
    public double Around(int centre, int radius) => Mean(centre - radius, centre + radius + 1);

    public void Dispose() => ArrayPool<double>.Shared.Return(_sums);

    private int Clip(int index) => Math.Min(Math.Max(index, 0), Length);
}
