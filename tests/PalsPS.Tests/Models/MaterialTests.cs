using MathNet.Numerics.RootFinding;
using PalsPS.Models.Materials;
using PalsPS.Models.Parameters;

namespace PalsPS.Tests;

/// <summary>The names of materials, and the law that gives their source fractions.</summary>
public class MaterialTests
{
    private const string Simulated =
        "polyethylene Si Fe Mo W Be polycarbonate SiO2 Al Ti ZnO GaN Cu Ge InP Ag In UO2 Pb";

    /// <summary>
    /// The percentages are those of the reference data's simulation. Each has its noise, silicon's too, so the law
    /// starts from the fraction that suits all of one foil's.
    /// </summary>
    [Theory]
    [InlineData(
        7.99,
        10.63,
        13.07,
        14.46,
        17.12,
        7.74,
        8.31,
        9.74,
        10.5,
        12.16,
        12.52,
        12.71,
        13.21,
        13.74,
        14.32,
        15.24,
        15.25,
        16.44,
        17.41
    )]
    [InlineData(20.29, 25.50, 29.39, 32.71, 36.19)]
    [InlineData(3.73, 5.12, 6.43, 7.54, 8.80)]
    [InlineData(9.86, 12.75, 14.99, 17.22, 19.64)]
    [InlineData(11.92, 15.52, 18.24, 20.72, 23.23)]
    public void The_law_gives_the_simulated_fractions(params double[] simulated)
    {
        (string Material, double Percent)[] pairs = [.. Simulated.Split(' ').Zip(simulated)];
        double[] Offsets(double besideSilicon) =>
            Array.ConvertAll(pairs, one => 100 * FractionBeside(one.Material, besideSilicon) / one.Percent - 1);
        double best = Brent.FindRoot(fraction => Offsets(fraction).Min() + Offsets(fraction).Max(), 0.01, 0.4);
        Assert.All(Offsets(best), offset => Near(0, offset, 0.04));
        Near(simulated[1], 100 * best, 0.04 * simulated[1], "beside silicon");
    }

    /// <summary>Z = Σ n·Z² / Σ n·Z, worked out from the periodic table.</summary>
    [Theory]
    [InlineData("GaN", (31 * 31 + 7 * 7) / 38.0)]
    [InlineData("W", 74)]
    [InlineData("tungsten", 74)]
    [InlineData("fe", 26)]
    [InlineData("Pb", 82)]
    [InlineData("U", 92)]
    [InlineData("steel", 26)]
    [InlineData("26.5", 26.5)]
    [InlineData("SiO₂", (14 * 14 + 2 * 64) / 30.0)]
    [InlineData("Ca(OH)2", (400 + 2 * 65) / 38.0)]
    [InlineData("Fe0.8Cr0.2", (0.8 * 676 + 0.2 * 576) / 25.6)]
    [InlineData("(C2H4)n", (2 * 36 + 4) / 16.0)]
    [InlineData("PE", (2 * 36 + 4) / 16.0)]
    [InlineData("PS", (8 * 36 + 8) / 56.0)]
    [InlineData("PC", (16 * 36 + 14 + 3 * 64) / 134.0)]
    [InlineData("kapton", (22 * 36 + 10 + 2 * 49 + 5 * 64) / 196.0)]
    public void Formulas_and_the_names_that_people_use_are_read(string text, double atomicNumber) =>
        Near(atomicNumber, Material.Parse(text, "-Material").AtomicNumber.Value, 1e-9);

    [Theory]
    [InlineData("Kaptn", "*'Kaptn' is not known*nearest names are Kapton*")]
    [InlineData("CO", "*may be the element Co, or a compound*C1O1*")]
    [InlineData("SI", "*may be the element Si*")]
    [InlineData("S1", "*'S1' is not known*")]
    [InlineData("PBS", "*'PBS' is not known*")]
    [InlineData("Ca(OH", "*is not known*")]
    [InlineData("200", "*no material has the atomic number 200*")]
    public void Unknown_and_ambiguous_names_are_refused(string text, string message) =>
        Like(message, Refusal(() => Material.Parse(text, "-Material")));

    internal static double FractionBeside(string material, double besideSilicon) =>
        new FractionLaw(Material.Parse(material, "-Material")).Fraction(besideSilicon, FractionLaw.Exponent.Value);
}
