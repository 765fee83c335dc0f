namespace PalsPS.Spectra.Features;

/// <summary>
/// A place where a spectrum rises and falls again. Positions are indices from 0, at the channels' centres.
/// </summary>
/// <param name="Floor">The level that it stands on.</param>
/// <param name="Height">Of its top, above that level.</param>
/// <param name="Edge">Where the rising edge passes half the height.</param>
/// <param name="Rise">The channels it takes to rise from 20 to 80%: about 1.2σ of the resolution.</param>
/// <param name="Width">The channels from the edge to where it has fallen to half its height.</param>
internal sealed record Pulse(int Peak, double Floor, double Height, double Edge, double Rise, double Width)
{
    /// <summary>In rise times, about 5σ. The resolution shapes the counts this far to either side.</summary>
    public const int Reach = 4;

    public Shape Shape { get; init; }

    /// <summary>Where its decay first bends the wrong way, if that happens before it has come down.</summary>
    public int? Shoulder { get; init; }

    /// <summary>False for the mere guess in a spectrum where nothing stands out from the noise.</summary>
    public bool Found => Shape != Shape.Noise;

    /// <summary>Set if this does not look like a lifetime spectrum with time running forwards.</summary>
    public PalsWarning? Warning => PeakShape.Warning(Shape);

    /// <summary>Roughly the counts that it holds.</summary>
    public double Area => Height * Width;

    /// <summary>The index from which the resolution has no more part in the shape.</summary>
    public int DecayStart => Peak + (int)(Reach * Rise) + 1;
}
