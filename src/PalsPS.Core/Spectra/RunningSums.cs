using System.Buffers;

namespace PalsPS;

/// <summary>
/// Sums and means over any run of channels in constant time. Indices count from 0, and runs are clipped to the data.
/// </summary>
internal readonly struct RunningSums : IDisposable
{
    private readonly double[] _sums;

    [System.Runtime.CompilerServices.MethodImpl(
        System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization
    )]
    public RunningSums(ReadOnlySpan<double> values)
    {
        Length = values.Length;
        _sums = ArrayPool<double>.Shared.Rent(values.Length + 1);
        double sum = _sums[0] = 0;
        for (int i = 0; i < values.Length; i++)
            _sums[i + 1] = sum += values[i];
    }

    public int Length { get; }

    /// <summary>From <paramref name="from"/> up to, and without, <paramref name="to"/>.</summary>
    public double Sum(int from, int to) => _sums[Clip(to)] - _sums[Clip(from)];

    public double Mean(int from, int to) => Sum(from, to) / Math.Max(1, Clip(to) - Clip(from));

    public void Dispose() => ArrayPool<double>.Shared.Return(_sums);

    private int Clip(int index) => Math.Min(Math.Max(index, 0), Length);
}
