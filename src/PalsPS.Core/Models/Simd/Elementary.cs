using System.Runtime.CompilerServices;

namespace PalsPS.Models.Simd;

/// <summary>
/// exp and ln to about 1e-15, for arguments that the caller keeps in range. The runtime's vector versions handle every
/// special case, and are too large to be inlined: each call would spill the loop's registers.
/// </summary>
internal static class Elementary
{
    // ln 2 in two parts, of which the first times any exponent is exact.
    private const double LnTwoHigh = 0.6931471803691238;
    private const double LnTwoLow = 1.9082149292705877e-10;

    /// <summary>For |x| &lt; 700: 2ⁿ · eʳ with |r| ≤ ½ ln 2, and eʳ from its series.</summary>
    [MethodImpl(Lanes.Inline)]
    public static T Exp<T>(T x)
        where T : struct, ILanes<T>
    {
        const double LogTwoOfE = 1.4426950408889634;
        T biased = T.MultiplyAdd(x, LogTwoOfE, Lanes.ExponentBias);
        T n = biased - Lanes.ExponentBias;
        T r = T.MultiplyAdd(n, -LnTwoLow, T.MultiplyAdd(n, -LnTwoHigh, x));
        T square = r * r;

        // The coefficients are 1/k!. Even and odd powers are summed apart, so that the processor can do both at once.
        T even = T.MultiplyAdd(square, 1.0 / 479001600, 1.0 / 3628800);
        T odd = T.MultiplyAdd(square, 1.0 / 39916800, 1.0 / 362880);
        even = T.MultiplyAdd(even, square, 1.0 / 40320);
        odd = T.MultiplyAdd(odd, square, 1.0 / 5040);
        even = T.MultiplyAdd(even, square, 1.0 / 720);
        odd = T.MultiplyAdd(odd, square, 1.0 / 120);
        even = T.MultiplyAdd(even, square, 1.0 / 24);
        odd = T.MultiplyAdd(odd, square, 1.0 / 6);
        even = T.MultiplyAdd(even, square, 0.5);
        return (T.MultiplyAdd(T.MultiplyAdd(odd, r, even), square, r) + 1.0) * T.PowerOfTwo(biased);
    }

    /// <summary>
    /// For 1e-300 &lt; x &lt; 1e300: n ln 2 + 2 artanh s, where s = (m − 1) / (m + 1) and m = x / 2ⁿ lies within √2 of
    /// 1.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public static T Log<T>(T x)
        where T : struct, ILanes<T>
    {
        const double RootTwo = 1.4142135623730951;
        T n = T.BiasedExponent(x * RootTwo) - Lanes.ExponentBias;
        T m = x * T.PowerOfTwo(Lanes.ExponentBias - n);
        T s = (m - 1.0) / (m + 1.0);
        T square = s * s;
        T fourth = square * square;
        T even = T.MultiplyAdd(fourth, 2.0 / 17, 2.0 / 13);
        T odd = T.MultiplyAdd(fourth, 2.0 / 19, 2.0 / 15);
        even = T.MultiplyAdd(even, fourth, 2.0 / 9);
        odd = T.MultiplyAdd(odd, fourth, 2.0 / 11);
        even = T.MultiplyAdd(even, fourth, 2.0 / 5);
        odd = T.MultiplyAdd(odd, fourth, 2.0 / 7);
        even = T.MultiplyAdd(even, fourth, 2.0);
        odd = T.MultiplyAdd(odd, fourth, 2.0 / 3);
        return T.MultiplyAdd(T.MultiplyAdd(odd, square, even), s, n * (LnTwoHigh + LnTwoLow));
    }
}
