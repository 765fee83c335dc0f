using System.Runtime.InteropServices;

namespace PalsPS.Models.Columns;

/// <summary>
/// Working memory that all kernels on a thread take turns in. It starts on a cache line, so no vector load straddles
/// two.
/// </summary>
internal static class ThreadBuffer
{
    private const int CacheLine = 64;

    [ThreadStatic]
    private static ArraySegment<double> t_buffer;

    /// <summary>At least this many elements, with whatever the last user left in them.</summary>
    public static ArraySegment<double> Take(int length)
    {
        if (t_buffer.Count >= length)
            return t_buffer;
        double[] pinned = GC.AllocateArray<double>(length + CacheLine / sizeof(double), pinned: true);
        long bytesToLine = -Marshal.UnsafeAddrOfPinnedArrayElement(pinned, 0) & (CacheLine - 1);
        t_buffer = new ArraySegment<double>(pinned, (int)bytesToLine / sizeof(double), length);
        return t_buffer;
    }
}
