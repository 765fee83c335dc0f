using System.Runtime.InteropServices;

namespace PalsPS.Models.Columns;

/// <summary>Columns that are added up into others need memory apart from those.</summary>
internal enum Layer
{
    Signal,
    Pulse,
    Tail,
}

/// <summary>
/// Working memory that all kernels on a thread take turns in. It starts on a cache line, so no vector load straddles
/// two.
/// </summary>
internal static class ThreadBuffer
{
    private const int CacheLine = 64;

    [ThreadStatic]
    private static ArraySegment<double>[]? t_buffers;

    /// <summary>At least this many elements, with whatever the last user left in them.</summary>
    public static ArraySegment<double> Take(Layer layer, int length)
    {
        t_buffers ??= new ArraySegment<double>[Enum.GetValues<Layer>().Length];
        ref ArraySegment<double> buffer = ref t_buffers[(int)layer];
        if (buffer.Count >= length)
            return buffer;
        double[] pinned = GC.AllocateArray<double>(length + CacheLine / sizeof(double), pinned: true);
        long bytesToLine = -Marshal.UnsafeAddrOfPinnedArrayElement(pinned, 0) & (CacheLine - 1);
        buffer = new ArraySegment<double>(pinned, (int)bytesToLine / sizeof(double), length);
        return buffer;
    }
}
