using System.Runtime.CompilerServices;

namespace PalsPS.Models.Simd;

internal static class Erfcx
{
    public static double Of(double x) => UsualLanes.Sum(Of<UsualLanes>(x)) / UsualLanes.Count;

    /// <summary>
    /// exp(x²) · erfc(x) for x ≥ 0, to about 1e-15. The coefficients are the Chebyshev interpolant of degree 21 to
    /// (x + 4) · erfcx(x) in t = (x − 4) / (x + 4), which covers the whole half-line without a branch.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public static T Of<T>(T x)
        where T : struct, ILanes<T>
    {
        T inverse = 1.0 / (x + 4.0);
        T t = (x - 4.0) * inverse;
        T square = t * t;
        T even = -8.623492880969132e-09;
        T odd = 2.84577746713224e-10;
        even = T.MultiplyAdd(even, square, 1.0670130275362857e-07);
        odd = T.MultiplyAdd(odd, square, 7.231975946692043e-10);
        even = T.MultiplyAdd(even, square, -8.223652366675742e-07);
        odd = T.MultiplyAdd(odd, square, -7.574212784148622e-08);
        even = T.MultiplyAdd(even, square, 4.674603923675233e-06);
        odd = T.MultiplyAdd(odd, square, 1.4246600917926605e-06);
        even = T.MultiplyAdd(even, square, -3.624661258673423e-06);
        odd = T.MultiplyAdd(odd, square, -1.886125175868638e-05);
        even = T.MultiplyAdd(even, square, -0.00045505626172326444);
        odd = T.MultiplyAdd(odd, square, 0.0001768129723057041);
        even = T.MultiplyAdd(even, square, 0.00611205641582098);
        odd = T.MultiplyAdd(odd, square, -0.0002809589027232773);
        even = T.MultiplyAdd(even, square, 0.07638151481492944);
        odd = T.MultiplyAdd(odd, square, -0.02637005333530504);
        even = T.MultiplyAdd(even, square, 0.33085158788403357);
        odd = T.MultiplyAdd(odd, square, -0.17401093724027128);
        even = T.MultiplyAdd(even, square, 0.773208702265087);
        odd = T.MultiplyAdd(odd, square, -0.5408538313132265);
        even = T.MultiplyAdd(even, square, 1.0959956610004917);
        odd = T.MultiplyAdd(odd, square, -0.9765487290808821);
        return T.MultiplyAdd(odd, t, even) * inverse;
    }
}
