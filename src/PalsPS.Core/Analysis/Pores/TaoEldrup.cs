namespace PalsPS.Analysis.Pores;

/// <summary>A sphere with positronium in its ground state: τ = 0.5 ns / [1 − R/R0 + sin(2πR/R0) / 2π].</summary>
internal sealed class TaoEldrup : PoreShape
{
    /// <summary>In nm. Beyond this the excited states that the model leaves out begin to count.</summary>
    public const double LargestSound = 1;

    /// <summary>In ns: the spin-averaged lifetime within the layer, as the model rounds it.</summary>
    private const double LayerLifetime = 0.5;

    public override int Walls => 3;

    /// <summary>
    /// The model leaves out the vacuum decay, and passes the 142 ns that no positronium outlives here.
    /// </summary>
    public override double Largest => 1.865 * Layer / RoundLayer;

    public override double Lifetime(double size)
    {
        double ratio = size / (size + Layer);
        return LayerLifetime / (1 - ratio + Math.Sin(2 * Math.PI * ratio) / (2 * Math.PI));
    }
}
