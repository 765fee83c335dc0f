using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PalsPS.Models.Simd;

/// <summary>AVX-512.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct WideLanes(Vector512<double> value) : ILanes<WideLanes>
{
    private readonly Vector512<double> _v = value;

    public static int Count => 8;
    public static WideLanes Indices => new(Vector512<double>.Indices);

    [MethodImpl(Lanes.Inline)]
    public static implicit operator WideLanes(double value) => new(Vector512.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a._v + b._v);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a._v - b._v);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a._v * b._v);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a._v / b._v);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Load(ref double source, nint offset) =>
        new(Vector512.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(Lanes.Inline)]
    public static void Store(WideLanes value, ref double target, nint offset) =>
        value._v.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(Lanes.Inline)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes PowerOfTwo(WideLanes biased) => new((biased._v.AsUInt64() << 52).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static WideLanes BiasedExponent(WideLanes x) =>
        new(((x._v.AsUInt64() >>> 52) | Vector512.Create(Lanes.WholeNumberBits)).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Abs(WideLanes x) => new(Vector512.Abs(x._v));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes Max(WideLanes a, WideLanes b) => new(Vector512.MaxNative(a._v, b._v));

    [MethodImpl(Lanes.Inline)]
    public static WideLanes IfPositive(WideLanes test, WideLanes then, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.GreaterThan(test._v, Vector512<double>.Zero), then._v, otherwise._v));

    [MethodImpl(Lanes.Inline)]
    public static double Sum(WideLanes x) => Vector512.Sum(x._v);
}
