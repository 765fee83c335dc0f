using PalsPS.Common;

namespace PalsPS.Analysis.Laws;

/// <summary>A formula for how a value changes along a series.</summary>
internal abstract class Law
{
    /// <summary>In eV/K.</summary>
    protected const double Boltzmann = 8.617333e-5;

    /// <summary>Every law. That of depth has the usual constants here, and a density of one.</summary>
    public static IReadOnlyList<Law> All { get; } =
    [new Line(), new Kink(), new Arrhenius(), new Vacancy(), new Depth(1)];

    public string Name => GetType().Name;

    public abstract LawParameter[] Parameters { get; }

    public virtual LawParameter[] Derived => [];

    /// <summary>The values that a figure states, the one that a paper is about first.</summary>
    public virtual string[] Quoted => [Parameters[0].Name];

    /// <summary>
    /// For a law that goes from one level to another: their places among the parameters. The first is the level at low
    /// X.
    /// </summary>
    public virtual (int Low, int High)? Plateaus => null;

    public static Law? Named(string? name) =>
        All.FirstOrDefault(law => law.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <param name="x">What <see cref="Variable"/> gives.</param>
    /// <param name="p">The parameters, in their order.</param>
    public abstract double At(double x, double[] p);

    /// <summary>The number that the formula takes for a measured X.</summary>
    /// <param name="place">Names the point in an error.</param>
    public virtual double Variable(double x, string unit, string place) => x;

    protected double InKelvin(double x, string unit, string place)
    {
        if (Temperatures.InKelvin(x, unit) is not { } kelvin)
        {
            string cause = unit is "" ? "has no unit" : $"is in {Lines.Quote(unit)}";
            throw PalsException.CannotAnalyse(
                place,
                $"the law {Name} needs a temperature, and X {cause}. Pass -XUnit K or -XUnit C, or state the unit "
                    + "with Add-PalsProperty -Unit."
            );
        }

        return kelvin > 0
            ? kelvin
            : throw PalsException.CannotAnalyse(
                place,
                $"{Numbers.Short(x)} {unit} is not above absolute zero. Check the temperature and its unit."
            );
    }
}
