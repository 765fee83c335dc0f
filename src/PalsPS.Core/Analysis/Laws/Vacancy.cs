using PalsPS.Common;

namespace PalsPS.Analysis.Laws;

/// <summary>
/// The mean lifetime of a metal in which vacancies form: Y = (Bulk + Trapped·q) / (1 + q), with
/// q = exp[−(Enthalpy/k)·(1/T − 1/Midpoint)]. In the trapping model, q is κ·τb.
/// </summary>
internal sealed class Vacancy : Law
{
    private const int Enthalpy = 0;
    private const int Midpoint = 1;
    private const int Bulk = 2;
    private const int Trapped = 3;

    /// <summary>In eV. Metals lie between 0.3 and 4, so both ends of this range are far from any.</summary>
    private static readonly SearchRange Enthalpies = new(0.03, 30, Steps: 10, Logarithmic: true);

    public override LawParameter[] Parameters { get; } =
    [
        new(nameof(Enthalpy), "eV") { Range = _ => Enthalpies, IsPositive = true },
        new(nameof(Midpoint), Temperatures.Kelvin) { Range = Midpoints, IsPositive = true },
        new(nameof(Bulk), LawParameter.OfY),
        new(nameof(Trapped), LawParameter.OfY),
    ];

    public override (int Low, int High)? Plateaus => (Bulk, Trapped);

    public override double Variable(double x, string unit, string place) => InKelvin(x, unit, place);

    public override double At(double x, double[] p)
    {
        double q = Math.Exp(-p[Enthalpy] / Boltzmann * (1 / x - 1 / p[Midpoint]));

        // This form also holds where q overflows.
        double free = 1 / (1 + q);
        return p[Bulk] * free + p[Trapped] * (1 - free);
    }

    /// <summary>Up to the data's own span beyond each of their ends.</summary>
    private static SearchRange Midpoints(double[] kelvin)
    {
        double span = kelvin.Max() - kelvin.Min();
        return new SearchRange(Math.Max(kelvin.Min() - span, kelvin.Min() / 2), kelvin.Max() + span, Steps: 24);
    }
}
