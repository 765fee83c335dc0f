using System.Numerics;
using System.Runtime.CompilerServices;

namespace PalsPS.Models.Simd;

/// <summary>The runtime's own vectors: four doubles with AVX2, and two with ARM NEON or SSE.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct UsualLanes(Vector<double> value) : ILanes<UsualLanes>
{
    private readonly Vector<double> _v = value;

    public static int Count => Vector<double>.Count;
    public static UsualLanes Indices => new(Vector<double>.Indices);

    [MethodImpl(Lanes.Inline)]
    public static implicit operator UsualLanes(double value) => new(Vector.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static UsualLanes operator +(UsualLanes a, UsualLanes b) => new(a._v + b._v);

    [MethodImpl(Lanes.Inline)]
    public static UsualLanes operator -(UsualLanes a, UsualLanes b) => new(a._v - b._v);

    [MethodImpl(Lanes.Inline)]
    public static UsualLanes operator *(UsualLanes a, UsualLanes b) => new(a._v * b._v);

    [MethodImpl(Lanes.Inline)]
    public static UsualLanes operator /(UsualLanes a, UsualLanes b) => new(a._v / b._v);

    [MethodImpl(Lanes.Inline)]
    public static UsualLanes Load(ref double source, nint offset) => new(Vector.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(Lanes.Inline)]
    public static void Store(UsualLanes value, ref double target, nint offset) =>
        value._v.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(Lanes.Inline)]
    public static UsualLanes MultiplyAdd(UsualLanes a, UsualLanes b, UsualLanes c) =>
        new(Vector.MultiplyAddEstimate(a._v, b._v, c._v));

    [MethodImpl(Lanes.Inline)]
    public static UsualLanes PowerOfTwo(UsualLanes biased) =>
        new((biased._v.As<double, ulong>() << 52).As<ulong, double>());

    [MethodImpl(Lanes.Inline)]
    public static UsualLanes BiasedExponent(UsualLanes x) =>
        new(((x._v.As<double, ulong>() >>> 52) | Vector.Create(Lanes.WholeNumberBits)).As<ulong, double>());

    [MethodImpl(Lanes.Inline)]
    public static UsualLanes Abs(UsualLanes x) => new(Vector.Abs(x._v));

    [MethodImpl(Lanes.Inline)]
    public static UsualLanes Max(UsualLanes a, UsualLanes b) => new(Vector.MaxNative(a._v, b._v));

    [MethodImpl(Lanes.Inline)]
    public static UsualLanes IfPositive(UsualLanes test, UsualLanes then, UsualLanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.GreaterThan(test._v, Vector<double>.Zero), then._v, otherwise._v));

    [MethodImpl(Lanes.Inline)]
    public static double Sum(UsualLanes x) => Vector.Sum(x._v);
}
