using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PalsPS.Models.Simd;

/// <summary>ARM NEON and SSE.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct Lanes2(Vector128<double> value) : ILanes<Lanes2>
{
    private readonly Vector128<double> _v = value;

    public static int Count => 2;
    public static Lanes2 Indices => new(Vector128<double>.Indices);

    [MethodImpl(Lanes.Inline)]
    public static implicit operator Lanes2(double value) => new(Vector128.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes2 operator +(Lanes2 a, Lanes2 b) => new(a._v + b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes2 operator -(Lanes2 a, Lanes2 b) => new(a._v - b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes2 operator *(Lanes2 a, Lanes2 b) => new(a._v * b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes2 operator /(Lanes2 a, Lanes2 b) => new(a._v / b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes2 Load(ref double source, nint offset) => new(Vector128.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(Lanes.Inline)]
    public static void Store(Lanes2 value, ref double target, nint offset) =>
        value._v.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(Lanes.Inline)]
    public static Lanes2 MultiplyAdd(Lanes2 a, Lanes2 b, Lanes2 c) =>
        new(Vector128.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes2 PowerOfTwo(Lanes2 biased) => new((biased._v.AsUInt64() << 52).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes2 BiasedExponent(Lanes2 x) =>
        new(((x._v.AsUInt64() >>> 52) | Vector128.Create(Lanes.WholeNumberBits)).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes2 Abs(Lanes2 x) => new(Vector128.Abs(x._v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes2 Max(Lanes2 a, Lanes2 b) => new(Vector128.MaxNative(a._v, b._v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes2 IfPositive(Lanes2 test, Lanes2 then, Lanes2 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.GreaterThan(test._v, Vector128<double>.Zero), then._v, otherwise._v));

    [MethodImpl(Lanes.Inline)]
    public static double Sum(Lanes2 x) => Vector128.Sum(x._v);
}
