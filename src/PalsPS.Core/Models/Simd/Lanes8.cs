using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PalsPS.Models.Simd;

/// <summary>AVX-512.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct Lanes8(Vector512<double> value) : ILanes<Lanes8>
{
    private readonly Vector512<double> _v = value;

    public static int Count => 8;
    public static Lanes8 Indices => new(Vector512<double>.Indices);

    [MethodImpl(Lanes.Inline)]
    public static implicit operator Lanes8(double value) => new(Vector512.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes8 operator +(Lanes8 a, Lanes8 b) => new(a._v + b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes8 operator -(Lanes8 a, Lanes8 b) => new(a._v - b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes8 operator *(Lanes8 a, Lanes8 b) => new(a._v * b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes8 operator /(Lanes8 a, Lanes8 b) => new(a._v / b._v);

    [MethodImpl(Lanes.Inline)]
    public static Lanes8 Load(ref double source, nint offset) => new(Vector512.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(Lanes.Inline)]
    public static void Store(Lanes8 value, ref double target, nint offset) =>
        value._v.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(Lanes.Inline)]
    public static Lanes8 MultiplyAdd(Lanes8 a, Lanes8 b, Lanes8 c) =>
        new(Vector512.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes8 PowerOfTwo(Lanes8 biased) => new((biased._v.AsUInt64() << 52).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes8 BiasedExponent(Lanes8 x) =>
        new(((x._v.AsUInt64() >>> 52) | Vector512.Create(Lanes.WholeNumberBits)).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes8 Abs(Lanes8 x) => new(Vector512.Abs(x._v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes8 Max(Lanes8 a, Lanes8 b) => new(Vector512.MaxNative(a._v, b._v));

    [MethodImpl(Lanes.Inline)]
    public static Lanes8 IfPositive(Lanes8 test, Lanes8 then, Lanes8 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan(test._v, Vector512<double>.Zero), then._v, otherwise._v));

    [MethodImpl(Lanes.Inline)]
    public static double Sum(Lanes8 x) => Vector512.Sum(x._v);
}
