using System.Runtime.CompilerServices;
using PalsPS.Models.Columns;
using PalsPS.Models.Parameters;
using PalsPS.Models.Simd;

namespace PalsPS.Models.Resolutions;

/// <summary>The Gaussians of a resolution, as its kernel takes them.</summary>
internal sealed class Gaussians(int count, bool hasTails = false)
{
    /// <summary>
    /// In ns. At zero a tail's share has no derivative; one this short only moves the Gaussian by as much.
    /// </summary>
    private const double LeastTail = 1e-7;

    /// <summary>2 √(2 ln 2).</summary>
    public const double FwhmPerSigma = 2.3548200450309493;

    /// <summary>Exponents are cut off here, so that no product of two columns becomes a slow denormal number.</summary>
    public const double LeastExponent = -200;

    /// <summary>Beyond 8σ a Gaussian is below 2e-14 of its height.</summary>
    public const double PromptSigmas = 8;

    public int Count => count;
    public KernelInput Fwhm { get; } = new(count);

    /// <summary>time_zero + shift.</summary>
    public KernelInput Centre { get; } = new(count);

    public KernelInput Weight { get; } = new(count);

    public KernelInput LeftTail { get; } = new(count);

    public KernelInput RightTail { get; } = new(count);

    public bool HasTails => hasTails;

    /// <summary>The mean of the tail towards early times, as the kernel takes it. Zero where there is none.</summary>
    public double Left(int p) => Effective(LeftTail, p);

    public double Right(int p) => Effective(RightTail, p);

    /// <summary>The share that an exponential's own response has under one Gaussian.</summary>
    [MethodImpl(Lanes.Inline)]
    public TailShare OwnShare(double tau, int p) => hasTails ? TailShare.Own(tau, Left(p), Right(p)) : TailShare.Whole;

    public void Read(DualState state)
    {
        for (int p = 0; p < count; p++)
        {
            Fwhm.Set(p, state[Quantity.Fwhm, p]);
            Centre.Set(p, state[Quantity.TimeZero] + state[Quantity.Shift, p]);
            Weight.Set(p, state[Quantity.Weight, p]);
            if (!hasTails)
                continue;
            LeftTail.Set(p, state[Quantity.LeftTail, p]);
            RightTail.Set(p, state[Quantity.RightTail, p]);
        }
    }

    public double Sigma(int p) => Fwhm[p] * (1 / FwhmPerSigma);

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

    private static double Effective(KernelInput tail, int p) =>
        tail[p] == 0 && tail.Columns[p] == KernelInput.NoColumn ? 0 : Math.Max(tail[p], LeastTail);
}
