using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PalsPS.Models.Simd;

/// <summary>
/// A few doubles handled as one. The kernel is written once against this interface, and the JIT compiles it for both
/// widths. <c>Vector&lt;double&gt;</c> alone cannot serve, since it stays at four doubles on AVX-512.
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2, ...</summary>
    static abstract T Indices { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T Load(ref double source, nint offset);
    static abstract void Store(T value, ref double target, nint offset);

    /// <summary>a · b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>2ⁿ, from n + <see cref="Lanes.ExponentBias"/>.</summary>
    static abstract T PowerOfTwo(T biased);

    /// <summary>⌊log₂ x⌋ + <see cref="Lanes.ExponentBias"/>, for x &gt; 0.</summary>
    static abstract T BiasedExponent(T x);

    static abstract T Abs(T x);
    static abstract T Max(T a, T b);
    static abstract T IfPositive(T test, T then, T otherwise);
    static abstract double Sum(T x);
}

internal static class Lanes
{
    /// <summary>
    /// Buffers are padded to a multiple of the widest vector, so that no loop needs a scalar remainder.
    /// </summary>
    public const int Widest = 8;

    /// <summary>
    /// 2⁵² + 1023. Adding it rounds n to a whole number, and leaves the exponent field of 2ⁿ in the sum's lowest bits.
    /// </summary>
    public const double ExponentBias = 4503599627370496 + 1023;

    /// <summary>The bits of 2⁵².</summary>
    public const ulong WholeNumberBits = 0x4330000000000000;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Compiled in full at first use: the JIT's first tier is many times slower on vector code.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public static bool AreWide => Vector512.IsHardwareAccelerated;

    [MethodImpl(Inline)]
    public static int RoundUp(int count, int multiple) => (count + multiple - 1) / multiple * multiple;

    /// <summary>An element of a padded buffer, without a bounds check.</summary>
    [MethodImpl(Inline)]
    public static ref double At(double[] buffer, int index)
    {
        Debug.Assert((uint)index < (uint)buffer.Length, "The index lies inside the buffer.");
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(buffer), index);
    }

    /// <summary>column[i] += factor · value.</summary>
    [MethodImpl(Inline)]
    public static void Add<T>(ref double column, nint i, T factor, T value)
        where T : struct, ILanes<T> => T.Store(T.MultiplyAdd(factor, value, T.Load(ref column, i)), ref column, i);
}
