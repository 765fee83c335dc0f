using PalsPS.Common;
using PalsPS.Models.Simd;

namespace PalsPS.Analysis.Laws;

/// <summary>
/// A beam's energy scan: Y = Bulk + (Surface − Bulk)·J(E). J is the share of positrons that diffuses back to the
/// surface from Makhov's profile (2z/z0²)·exp(−z²/z0²).
/// </summary>
/// <param name="density">In g/cm³.</param>
/// <param name="factor">The mean depth in nm at 1 keV and 1 g/cm³.</param>
internal sealed class Depth(double density, double factor = Depth.UsualFactor, double exponent = Depth.UsualExponent)
    : Law
{
    public const double UsualFactor = 40;
    public const double UsualExponent = 1.6;
    public const string Kilovolts = "keV";

    // In g/cm³: from an aerogel to beyond osmium. A larger number is in kg/m³.
    public const double LeastDensity = 1e-3;
    public const double MostDensity = 25;

    // Far to either side of the constants of any material.
    public const double LeastFactor = 1;
    public const double MostFactor = 1000;
    public const double LeastExponent = 1;
    public const double MostExponent = 3;

    private const int DiffusionLength = 0;
    private const int Surface = 1;
    private const int Bulk = 2;

    /// <summary>In keV. Slow beams end near 50, so a larger number is likely to be in eV.</summary>
    private const double MostEnergy = 100;

    private static readonly double RootOfPi = Math.Sqrt(Math.PI);

    public double Density => density;
    public double Factor => factor;
    public double Exponent => exponent;

    public override LawParameter[] Parameters { get; } =
    [
        new(nameof(DiffusionLength), "nm") { Range = Scales, IsPositive = true },
        new(nameof(Surface), LawParameter.OfY),
        new(nameof(Bulk), LawParameter.OfY),
    ];

    public override (int Low, int High)? Plateaus => (Surface, Bulk);

    /// <summary>The mean depth in nm, z̄ = factor · E^exponent / density, with E in keV.</summary>
    public override double Variable(double x, string unit, string place) =>
        factor * Math.Pow(InKilovolts(x, unit, place), exponent) / density;

    public static double InKilovolts(double x, string unit, string place)
    {
        double energy = unit.ToLowerInvariant() switch
        {
            "kev" or "kv" => x,
            "ev" or "v" => x / 1000,
            _ => double.NaN,
        };
        if (energy is >= 0 and <= MostEnergy)
            return energy;
        throw PalsException.CannotAnalyse(
            place,
            $"{Numbers.Short(x)} {unit} is no energy of a slow beam. Give X in keV, or state "
                + "that it is in eV with Add-PalsProperty -Unit."
        );
    }

    /// <summary>J = 1 − √π·u·erfcx(u), with u = z0 / (2·DiffusionLength) and z0 = z̄ / Γ(3/2).</summary>
    public override double At(double x, double[] p)
    {
        double z0 = x / (RootOfPi / 2);
        double u = z0 / (2 * p[DiffusionLength]);
        double returning = 1 - RootOfPi * u * Erfcx.Of(u);
        return p[Bulk] + (p[Surface] - p[Bulk]) * returning;
    }
}
