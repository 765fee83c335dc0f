using MathNet.Numerics;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;

namespace PalsPS.Analysis.Pores;

/// <summary>
/// Goworek's extension of Tao–Eldrup: a sphere or a cylinder at a temperature. Each state is a zero X of the Bessel
/// function J_ν, with ν = l + ½ in a sphere and ν = m in a cylinder. Its weight is g·exp(−(Xℓ/R0)²), where ℓ is the
/// thermal length.
/// </summary>
internal sealed class RoundPore(int walls, double temperature) : PoreShape
{
    /// <summary>ħ²/(4mk), in K nm².</summary>
    private const double Thermal = 221.065;

    /// <summary>A state with less of the ground state's weight changes no digit that a fit can measure.</summary>
    private const double LeastWeight = 1e-13;

    /// <summary>
    /// Up to this R0/ℓ the states are summed. Their number grows with its square, and beyond it the wall is nearly
    /// flat.
    /// </summary>
    private const int LargestSummed = 8;

    /// <summary>Zeros of one order lie more than π apart, so steps of this size miss none.</summary>
    private const double ZeroStep = 3;

    private const double ZeroPrecision = 1e-13;

    private static readonly Lazy<State[]> SphereStates = new(() => States(firstOrder: 0.5));
    private static readonly Lazy<State[]> CylinderStates = new(() => States(firstOrder: 0));

    private readonly double _thermalLength = Math.Sqrt(Thermal / temperature);
    private NevillePolynomialInterpolation? _nearlyFlat;

    public override int Walls => walls;

    public override double Lifetime(double size)
    {
        double outer = size + Layer;
        if (outer <= LargestSummed * _thermalLength)
            return LifetimeWith(SummedShare(outer));
        _nearlyFlat ??= NearlyFlat();
        return LifetimeWith(_nearlyFlat.Interpolate(1 / outer) / outer);
    }

    private static State[] States(double firstOrder)
    {
        double largestZero = Math.PI + LargestSummed * Math.Sqrt(-Math.Log(LeastWeight));
        List<State> states = [];
        for (double order = firstOrder; order < largestZero; order++)
        {
            // 2l + 1 in a sphere; in a cylinder 1 for m = 0, and else 2.
            double degeneracy = firstOrder > 0 ? 2 * order : Math.Min(order + 1, 2);
            double Bessel(double x) => SpecialFunctions.BesselJ(order, x);
            for (double from = order + 1; from < largestZero; from += ZeroStep)
            {
                if (Bessel(from) * Bessel(from + ZeroStep) > 0)
                    continue;
                double zero = Brent.FindRoot(Bessel, from, from + ZeroStep, ZeroPrecision);
                states.Add(new State(order, zero, degeneracy, Math.Pow(SpecialFunctions.BesselJ(order + 1, zero), 2)));
            }
        }

        return [.. states.OrderBy(state => state.Zero)];
    }

    /// <summary>The thermal mean of the chance to be in the electron layer.</summary>
    private double SummedShare(double outer)
    {
        State[] states = (walls == 3 ? SphereStates : CylinderStates).Value;
        double scale = Math.Pow(_thermalLength / outer, 2);
        double ground = states[0].Zero;
        double inside = 0;
        double weights = 0;
        foreach (State state in states)
        {
            double boltzmann = Math.Exp(-scale * (state.Zero * state.Zero - ground * ground));
            if (boltzmann < LeastWeight)
                break;
            inside += state.Degeneracy * boltzmann * state.ShareWithin(1 - Layer / outer);
            weights += state.Degeneracy * boltzmann;
        }

        return 1 - inside / weights;
    }

    /// <summary>
    /// R0 times the share in the layer, as a polynomial in 1/R0 through the largest sums and the limit of a flat wall.
    /// At the distance z from that the density is 1 − exp(−z²/ℓ²), and the surface per volume is walls / R0.
    /// </summary>
    private NevillePolynomialInterpolation NearlyFlat()
    {
        double missing = Math.Sqrt(Math.PI) / 2 * _thermalLength * SpecialFunctions.Erf(Layer / _thermalLength);
        double flat = walls * (Layer - missing);
        double[] radii = [.. Enumerable.Range(0, 4).Select(less => (LargestSummed - less) * _thermalLength)];
        return NevillePolynomialInterpolation.InterpolateSorted(
            [0, .. radii.Select(outer => 1 / outer)],
            [flat, .. radii.Select(outer => outer * SummedShare(outer))]
        );
    }

    /// <param name="Norm">J_(ν+1)(X)².</param>
    private sealed record State(double Order, double Zero, double Degeneracy, double Norm)
    {
        /// <summary>
        /// The chance to be within this part of R0, from ∫ t·J_ν² dt = t²/2 · (J_ν² − J_(ν−1)·J_(ν+1)).
        /// </summary>
        public double ShareWithin(double part)
        {
            if (part <= 0)
                return 0;
            double x = part * Zero;
            double own = SpecialFunctions.BesselJ(Order, x);
            double above = SpecialFunctions.BesselJ(Order + 1, x);
            double below = 2 * Order / x * own - above;
            return part * part * (own * own - below * above) / Norm;
        }
    }
}
