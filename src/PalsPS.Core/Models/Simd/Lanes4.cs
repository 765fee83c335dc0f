using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PalsPS.Models.Simd;

/// <summary>AVX2.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct Lanes4(Vector256<double> value) : ILanes<Lanes4>
{
    private readonly Vector256<double> _v = value;

    public static int Count => 4;
    public static Lanes4 Indices => new(Vector256<double>.Indices);

    [MethodImpl(Lanes.Inline)]
    public static implicit operator Lanes4(double value) => new(Vector256.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes4 operator +(Lanes4 a, Lanes4 b) => new(a._v + b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes4 operator -(Lanes4 a, Lanes4 b) => new(a._v - b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes4 operator *(Lanes4 a, Lanes4 b) => new(a._v * b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes4 operator /(Lanes4 a, Lanes4 b) => new(a._v / b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes4 Load(ref double source, nint offset) => new(Vector256.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(Lanes.Inline)]
    public static void Store(Lanes4 value, ref double target, nint offset) =>
        value._v.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(Lanes.Inline)]
    public static Lanes4 MultiplyAdd(Lanes4 a, Lanes4 b, Lanes4 c) =>
        new(Vector256.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes4 PowerOfTwo(Lanes4 biased) => new((biased._v.AsUInt64() << 52).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes4 BiasedExponent(Lanes4 x) =>
        new(((x._v.AsUInt64() >>> 52) | Vector256.Create(Lanes.WholeNumberBits)).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes4 Abs(Lanes4 x) => new(Vector256.Abs(x._v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes4 Max(Lanes4 a, Lanes4 b) => new(Vector256.MaxNative(a._v, b._v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes4 IfPositive(Lanes4 test, Lanes4 then, Lanes4 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.GreaterThan(test._v, Vector256<double>.Zero), then._v, otherwise._v));

    [MethodImpl(Lanes.Inline)]
    public static double Sum(Lanes4 x) => Vector256.Sum(x._v);
}
