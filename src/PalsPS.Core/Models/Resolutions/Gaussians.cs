using PalsPS.Models.Columns;
using PalsPS.Models.Parameters;

namespace PalsPS.Models.Resolutions;

/// <summary>The Gaussians of a resolution, as its kernel takes them.</summary>
internal sealed class Gaussians(int count)
{
    /// <summary>2 √(2 ln 2).</summary>
    public const double FwhmPerSigma = 2.3548200450309493;

    /// <summary>Exponents are cut off here, so that no product of two columns becomes a slow denormal number.</summary>
    public const double LeastExponent = -200;

    /// <summary>Beyond 8σ a Gaussian is below 2e-14 of its height.</summary>
    private const double PromptSigmas = 8;

    public int Count => count;
    public KernelInput Fwhm { get; } = new(count);

    /// <summary>time_zero + shift.</summary>
    public KernelInput Centre { get; } = new(count);

    public KernelInput Weight { get; } = new(count);

    public void Read(DualState state)
    {
        for (int p = 0; p < count; p++)
        {
            Fwhm.Set(p, state[Quantity.Fwhm, p]);
            Centre.Set(p, state[Quantity.TimeZero] + state[Quantity.Shift, p]);
            Weight.Set(p, state[Quantity.Weight, p]);
        }
    }

    public double Sigma(int p) => Fwhm[p] / FwhmPerSigma;

    /// <summary>The times outside which every Gaussian has vanished.</summary>
    public (double Start, double End) Prompt()
    {
        double start = double.PositiveInfinity;
        double end = double.NegativeInfinity;
        for (int p = 0; p < count; p++)
        {
            start = Math.Min(start, Centre[p] - PromptSigmas * Sigma(p));
            end = Math.Max(end, Centre[p] + PromptSigmas * Sigma(p));
        }
        return (start, end);
    }
}
