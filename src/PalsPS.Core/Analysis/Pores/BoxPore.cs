namespace PalsPS.Analysis.Pores;

/// <summary>
/// Rectangular Tao–Eldrup: a cube, a square channel or a sheet at a temperature. Its side includes both electron
/// layers.
/// </summary>
internal sealed class BoxPore(int walls, double temperature) : PoreShape
{
    /// <summary>h²/(16mk), in K nm².</summary>
    private const double Thermal = 2181.824;

    /// <summary>A state with less of the ground state's weight is lost in rounding.</summary>
    private const double LeastWeight = 1e-16;

    protected override double UsualLayer => 0.18;

    public override int Walls => walls;

    public override double Smallest => 2 * Layer;

    public override double Lifetime(double size) => LifetimeWith(1 - Math.Pow(ShareInside(size), walls));

    public override double Volume(double size) => Math.Pow(size, walls);

    public override double Diameter(double size) => size - 2 * Layer;

    /// <summary>
    /// F(x) = 1 − 2δ/x + [Σ w_i sin(2πiδ/x) / (πi)] / Σ w_i: the thermal chance of being clear of two facing walls.
    /// </summary>
    private double ShareInside(double side)
    {
        double sum = 0;
        double weights = 0;
        double weight = 1;
        for (int i = 1; weight > LeastWeight; i++)
        {
            weight = Math.Exp(-Thermal * ((double)i * i - 1) / (side * side * temperature));
            sum += weight * Math.Sin(2 * Math.PI * i * Layer / side) / (Math.PI * i);
            weights += weight;
        }

        return 1 - 2 * Layer / side + sum / weights;
    }
}
