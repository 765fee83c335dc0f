using PalsPS.Common;

namespace PalsPS.Analysis.Laws;

/// <summary>A formula for how a value changes along a series.</summary>
internal abstract class Law
{
    /// <summary>In eV/K.</summary>
    protected const double Boltzmann = 8.617333e-5;

    /// <summary>
    /// Every law with a fixed list of parameters. That of depth has the usual constants here, and a density of one.
    /// </summary>
    public static IReadOnlyList<Law> All { get; } =
    [
        new Line(),
        new Kink(),
        new Arrhenius(),
        new Vacancy(),
        new Depth(1),
        new Step(),
        new Relaxation(),
        new Saturation(),
    ];

    public virtual string Name => GetType().Name;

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

    /// <summary>The law with its linear parameters at zero, and then what each of those adds for one unit.</summary>
    public virtual double[] Terms(double x, double[] p, int[] linear)
    {
        double[] values = [.. p];
        Array.ForEach(linear, j => values[j] = 0);
        double[] terms = new double[linear.Length + 1];
        terms[0] = At(x, values);
        foreach ((int k, int j) in linear.Index())
        {
            values[j] = 1;
            terms[k + 1] = At(x, values) - terms[0];
            values[j] = 0;
        }

        return terms;
    }

    /// <summary>The number that the formula takes for a measured X.</summary>
    /// <param name="place">Names the point in an error.</param>
    public virtual double Variable(double x, string unit, string place) => x;

    /// <summary>For a scale of X. One that lies a hundred times beyond all measured values leaves no trace.</summary>
    protected static SearchRange Scales(double[] x)
    {
        const double FarBeyond = 100;
        double least = x.Where(value => value > 0).DefaultIfEmpty(1).Min();
        return new SearchRange(least / FarBeyond, Math.Max(x.Max(), least) * FarBeyond, Steps: 40, Logarithmic: true);
    }

    protected double NotNegative(double x, string place) =>
        x >= 0
            ? x
            : throw PalsException.CannotAnalyse(
                place,
                $"the law {Name} starts at X = 0, and this X is {Numbers.Short(x)}. Count X from the start, or leave "
                    + "the point out with -XRange."
            );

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
