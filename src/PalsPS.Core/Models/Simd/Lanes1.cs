using System.Runtime.CompilerServices;

namespace PalsPS.Models.Simd;

/// <summary>
/// Plain arithmetic, for processors without vector hardware; also the reference for the other widths.
/// </summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct Lanes1(double value) : ILanes<Lanes1>
{
    private readonly double _v = value;

    public static int Count => 1;
    public static Lanes1 Indices => new(0);

    [MethodImpl(Lanes.Inline)]
    public static implicit operator Lanes1(double value) => new(value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes1 operator +(Lanes1 a, Lanes1 b) => new(a._v + b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes1 operator -(Lanes1 a, Lanes1 b) => new(a._v - b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes1 operator *(Lanes1 a, Lanes1 b) => new(a._v * b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes1 operator /(Lanes1 a, Lanes1 b) => new(a._v / b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes1 Load(ref double source, nint offset) => new(Unsafe.Add(ref source, offset));

    [MethodImpl(Lanes.Inline)]
    public static void Store(Lanes1 value, ref double target, nint offset) => Unsafe.Add(ref target, offset) = value._v;

    [MethodImpl(Lanes.Inline)]
    public static Lanes1 MultiplyAdd(Lanes1 a, Lanes1 b, Lanes1 c) => new(double.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes1 PowerOfTwo(Lanes1 biased) =>
        new(BitConverter.UInt64BitsToDouble(BitConverter.DoubleToUInt64Bits(biased._v) << 52));

    [MethodImpl(Lanes.Inline)]
    public static Lanes1 BiasedExponent(Lanes1 x) =>
        new(BitConverter.UInt64BitsToDouble((BitConverter.DoubleToUInt64Bits(x._v) >>> 52) | Lanes.WholeNumberBits));

    [MethodImpl(Lanes.Inline)]
    public static Lanes1 Abs(Lanes1 x) => new(double.Abs(x._v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes1 Max(Lanes1 a, Lanes1 b) => new(double.MaxNative(a._v, b._v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes1 IfPositive(Lanes1 test, Lanes1 then, Lanes1 otherwise) => test._v > 0 ? then : otherwise;

    [MethodImpl(Lanes.Inline)]
    public static double Sum(Lanes1 x) => x._v;
}
