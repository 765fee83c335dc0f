namespace PalsPS.Analysis.Pores;

/// <summary>A pore model: the ortho-positronium lifetime in a pore of some size, in ns and nm.</summary>
internal abstract class PoreShape
{
    /// <summary>In 1/ns: ortho-positronium's rate in vacuum.</summary>
    protected const double VacuumRate = 1 / 142.0;

    /// <summary>In 1/ns: the mean over one para and three ortho states, which holds in the wall.</summary>
    protected const double WallRate = (1 / 0.125 + 3 * VacuumRate) / 4;

    /// <summary>The electron layer of a round pore.</summary>
    protected const double RoundLayer = 0.1656;

    /// <summary>The user's thickness of the electron layer, if any.</summary>
    public double? GivenLayer { private get; init; }

    public double Layer => GivenLayer ?? UsualLayer;

    protected virtual double UsualLayer => RoundLayer;

    /// <summary>The number of directions in which the pore is closed.</summary>
    public abstract int Walls { get; }

    public virtual double Smallest => 0;

    /// <summary>The lifetime in a larger pore cannot be told from that in vacuum.</summary>
    public virtual double Largest => 1e4;

    public abstract double Lifetime(double size);

    /// <summary>For an open pore, per nm of length or per nm² of area.</summary>
    public virtual double Volume(double size) => (Walls == 3 ? 4 * Math.PI / 3 : Math.PI) * Math.Pow(size, Walls);

    /// <summary>The free width, without the electron layers.</summary>
    public virtual double Diameter(double size) => 2 * size;

    public double DiameterPerSize => Diameter(1) - Diameter(0);

    /// <summary>The lifetime of positronium that spends this share of its time in the electron layer.</summary>
    protected static double LifetimeWith(double shareInLayer) =>
        1 / (WallRate * shareInLayer + VacuumRate * (1 - shareInLayer));
}
