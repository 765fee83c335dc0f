namespace PalsPS.Analysis.Laws;

/// <summary>A thermally activated rate: Y = Prefactor · exp(−Energy / kT).</summary>
internal sealed class Arrhenius : Law
{
    /// <summary>No rate that a spectrum can show changes along a series by more than e to this power.</summary>
    private const double MostChange = 40;

    /// <summary>The square of e to this power is still a number for the computer.</summary>
    private const double MostExponent = 300;

    private const int Steps = 80;

    public override LawParameter[] Parameters { get; } =
    [new("Energy", "eV") { Range = Energies }, new("Prefactor", LawParameter.OfY)];

    /// <summary>
    /// The prefactor is seldom known to better than a factor, which only its logarithm's error can say.
    /// </summary>
    public override LawParameter[] Derived { get; } =
    [new("LogPrefactor", "") { Formula = p => Math.Log(Math.Abs(p[1])) }];

    public override double Variable(double x, string unit, string place) => InKelvin(x, unit, place);

    public override double At(double x, double[] p)
    {
        (double energy, double prefactor) = (p[0], p[1]);
        return prefactor * Math.Exp(-energy / (Boltzmann * x));
    }

    /// <summary>A negative energy is a rate that falls with the temperature.</summary>
    private static SearchRange Energies(double[] kelvin)
    {
        double coldest = 1 / (Boltzmann * kelvin.Min());
        double hottest = 1 / (Boltzmann * kelvin.Max());
        double most = Math.Min(MostChange / (coldest - hottest), MostExponent / coldest);
        return new SearchRange(-most, most, Steps);
    }
}
