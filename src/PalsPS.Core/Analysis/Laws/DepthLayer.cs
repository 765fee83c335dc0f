using MathNet.Numerics;
using PalsPS.Common;
using PalsPS.Models.Materials;

namespace PalsPS.Analysis.Laws;

/// <summary>
/// How a material stops a beam. The mean depth is z̄ = Factor·E^Exponent/Density, and the share not yet stopped at z is
/// exp[−(z/z0)^Shape], with z0 = z̄/Γ(1 + 1/Shape).
/// </summary>
/// <param name="Density">In g/cm³.</param>
internal sealed record DepthLayer(
    double Density,
    double Factor = Depth.UsualFactor,
    double Exponent = Depth.UsualExponent,
    double Shape = 2
)
{
    /// <summary>Dryzek and Horodek, Nucl. Instrum. Meth. B 266, 4000 (2008), converted to the mean depth.</summary>
    private static readonly (string Name, double Factor, double Exponent, double Shape)[] Known =
    [
        ("Al", 25.3, 1.748, 2.02),
        ("Si", 24.8, 1.729, 1.99),
        ("Ti", 28.6, 1.655, 1.753),
        ("Fe", 26.2, 1.692, 1.766),
        ("Ni", 26.7, 1.675, 1.741),
        ("Cu", 28.4, 1.667, 1.729),
        ("Ge", 35.5, 1.593, 1.68),
        ("GaAs", 35.5, 1.593, 1.68),
        ("Ag", 36.6, 1.576, 1.636),
        ("W", 50.6, 1.498, 1.621),
        ("Pt", 54.4, 1.486, 1.616),
        ("Au", 67.4, 1.408, 1.626),
        ("SiO2", 23.2, 1.774, 2.19),
        ("SiC", 23.6, 1.770, 2.13),
        ("Al2O3", 23.8, 1.773, 2.21),
        ("polyethylene", 21.1, 1.813, 3.39),
        ("Kapton", 22.7, 1.809, 2.79),
    ];

    /// <summary>Null for the general constants, or the user's own.</summary>
    public string? MaterialName { get; private init; }

    /// <summary>A layer with its material's own constants. The material may be given under any of its names.</summary>
    public static DepthLayer Of(string material, double density, string place)
    {
        static string FormulaOf(string name) => CommonNames.Formulas.GetValueOrDefault(name, name);
        string wanted = FormulaOf(Material.Parse(material, place).Name);
        foreach ((string name, double factor, double exponent, double shape) in Known)
        {
            if (FormulaOf(name) == wanted)
                return new DepthLayer(density, factor, exponent, shape) { MaterialName = name };
        }

        throw PalsException.BadConfig(
            place,
            $"the constants of the depth are not known for {material}, only for "
                + $"{string.Join(", ", Known.Select(one => one.Name))}. Leave out Material to take the general ones, "
                + "or give DepthFactor and DepthExponent."
        );
    }

    public double MeanDepth(double energy) => Factor * Math.Pow(energy, Exponent) / Density;

    /// <summary>z0, in nm.</summary>
    public double Reach(double energy) => MeanDepth(energy) / SpecialFunctions.Gamma(1 + 1 / Shape);

    public override string ToString() =>
        Invariant($"{MaterialName ?? "a layer"} of {Density} g/cm³ (A = {Factor}, n = {Exponent}, m = {Shape})");
}
