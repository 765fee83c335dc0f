using System.Runtime.CompilerServices;
using PalsPS.Models.Columns;
using PalsPS.Models.Simd;

namespace PalsPS.Models.Resolutions;

/// <summary>
/// Exponentials under the Gaussians. With D = ½ exp(−u/τ + σ²/2τ²) erfc(z), z = (σ/τ − u/σ)/√2, and φ the Gaussian's
/// density, the share left after u is Ψ = D + ½ erfc(u/√2σ), and
/// ∂Ψ/∂u = −D/τ, ∂Ψ/∂σ = σ(D/τ² − φ/τ), ∂Ψ/∂τ = (D(u − σ²/τ) + φσ²)/τ².
/// A bin's share is the fall of Ψ between its edges.
/// </summary>
internal sealed class PromptKernel<T>(Gaussians gaussians, Exponentials exponentials)
    where T : struct, ILanes<T>
{
    private const double HalfRootTwo = 0.7071067811865476;
    private const double InverseRootTwoPi = 0.3989422804014327;

    /// <summary>exp(<see cref="Gaussians.LeastExponent"/>).</summary>
    private const double Least = 1.4e-87;

    // Where the scratch columns hold what all exponentials share at each edge: u/σ, ½ exp(−u²/2σ²) and ½ erfc(u/√2σ).
    private const int Sigmas = 0;
    private const int Bell = ColumnSet.Stride;
    private const int Beyond = 2 * ColumnSet.Stride;

    /// <summary>
    /// Fills the bins from <paramref name="from"/> up to <paramref name="to"/>, which must be zero before.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Fill(Decays decays, ColumnSet columns, Block block, int from, int to, bool derivatives)
    {
        for (int p = 0; p < gaussians.Count; p++)
        {
            FillGaussian(ref columns.Scratch, block, p, from, to);
            for (int k = 0; k < exponentials.Count; k++)
                AddExponential(decays, columns, ref exponentials[k], p, block.Width, from, to, derivatives);
        }

        int filled = derivatives ? columns.Count : columns.Components;
        for (int c = 0; c < filled; c++)
            EdgesToBins(ref columns[c], from, to);
    }

    [MethodImpl(Lanes.Hot)]
    private void FillGaussian(ref double scratch, Block block, int p, int from, int to)
    {
        double perSigma = Gaussians.FwhmPerSigma / gaussians.Fwhm[p];
        T start = (block.Start - gaussians.Centre[p]) * perSigma;
        T step = block.Width * perSigma;
        for (nint i = from; i <= to; i += T.Count)
        {
            T x = T.MultiplyAdd(T.Indices + (double)i, step, start);
            T.Store(x, ref scratch, Sigmas + i);

            // A narrow Gaussian has vanished long before the widest one.
            bool hasVanished = Unsafe.Add(ref scratch, Sigmas + i) > Gaussians.PromptSigmas;
            T bell = hasVanished ? 0.0 : Elementary.Exp(T.Max(x * x * -0.5, Gaussians.LeastExponent)) * 0.5;
            T farSide = hasVanished ? 0.0 : bell * Erfcx.Of(T.Abs(x) * HalfRootTwo);
            T.Store(bell, ref scratch, Bell + i);
            T.Store(T.IfPositive(x, farSide, 1.0 - farSide), ref scratch, Beyond + i);
        }
    }

    /// <summary>
    /// Adds one exponential under one Gaussian to the columns, which hold values at the bins' edges for now.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void AddExponential(
        Decays decays,
        ColumnSet columns,
        ref Exponential e,
        int p,
        double width,
        int from,
        int to,
        bool derivatives
    )
    {
        int c = e.Component;
        double rate = 1 / e.Tau;
        double ratio = gaussians.Sigma(p) * rate;
        double weight = gaussians.Weight[p];
        TailShare own = gaussians.OwnShare(e.Tau, p);
        double bare = decays.Share[c] * e.Weight * weight;
        double share = decays.Share[c] * e.Weight * own.Value;
        double both = share * weight;
        bool hasTails = gaussians.HasTails;
        int byLeft = gaussians.LeftTail.Columns[p];
        int byRight = gaussians.RightTail.Columns[p];

        int byTau = decays.Tau.Columns[c];
        int bySigma = decays.Sigma.Columns[c];
        int byFwhm = gaussians.Fwhm.Columns[p];
        int byCentre = gaussians.Centre.Columns[p];
        int byWeight = gaussians.Weight.Columns[p];
        ref double scratch = ref columns.Scratch;
        ref double response = ref columns[c];

        // From one vector of edges to the next, the plain exponential falls by a fixed factor.
        T plain = 0.0;
        T kept = 0.0;
        bool isFalling = false;
        for (nint i = from; i <= to; i += T.Count)
        {
            T x = T.Load(ref scratch, Sigmas + i);
            T bell = T.Load(ref scratch, Bell + i);

            // Written with erfcx, D cannot overflow. For z < 0, erfc(z) = 2 − erfc(−z).
            T z = ratio - x;
            if (isFalling)
            {
                plain = T.Max(plain * kept, Least);
            }
            else if (Unsafe.Add(ref scratch, Sigmas + i + T.Count - 1) >= ratio)
            {
                T exponent = T.IfPositive(z, 0.0, (ratio / 2 - x) * ratio);
                plain = Elementary.Exp(T.Max(exponent, Gaussians.LeastExponent));
                isFalling = Unsafe.Add(ref scratch, Sigmas + i) >= ratio;
                kept = Elementary.Exp(T.Max(-T.Count * width * rate, Gaussians.LeastExponent));
            }

            bool hasVanished = Unsafe.Add(ref scratch, Bell + i) == 0;
            T scaled = hasVanished ? 0.0 : bell * Erfcx.Of(T.Abs(z) * HalfRootTwo);
            T d = T.IfPositive(z, scaled, plain - scaled);
            T psi = d + T.Load(ref scratch, Beyond + i);
            Lanes.Add<T>(ref response, i, weight * e.Weight * own.Value, psi);
            if (!derivatives)
                continue;

            T density = bell * (2 * InverseRootTwoPi);
            T perTau = (density - d * z) * (both * ratio * rate);
            if (hasTails)
            {
                perTau += psi * (bare * own.PerTau);
                if (byLeft >= 0)
                    Lanes.Add<T>(ref columns[byLeft], i, bare * own.PerLeft, psi);
                if (byRight >= 0)
                    Lanes.Add<T>(ref columns[byRight], i, bare * own.PerRight, psi);
            }

            if (byTau >= 0)
                Lanes.Add<T>(ref columns[byTau], i, e.PerTau, perTau);
            if (bySigma >= 0)
                Lanes.Add<T>(ref columns[bySigma], i, e.PerSigma, perTau);
            if (byFwhm >= 0)
                Lanes.Add<T>(ref columns[byFwhm], i, both * rate / Gaussians.FwhmPerSigma, d * ratio - density);
            if (byCentre >= 0)
                Lanes.Add<T>(ref columns[byCentre], i, both * rate, d);
            if (byWeight >= 0)
                Lanes.Add<T>(ref columns[byWeight], i, share, psi);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void EdgesToBins(ref double column, int from, int to)
    {
        for (nint i = from; i < to; i += T.Count)
            T.Store(T.Load(ref column, i) - T.Load(ref column, i + 1), ref column, i);
        T.Store(0.0, ref column, to);
    }
}
