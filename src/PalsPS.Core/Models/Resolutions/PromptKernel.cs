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

    /// <summary>The scratch column for D of the present exponential.</summary>
    private const int Smeared = 3 * ColumnSet.Stride;

    /// <summary>
    /// Fills the bins from <paramref name="from"/> up to <paramref name="to"/>, which must be zero before.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Fill(Decays decays, ColumnSet columns, Block block, int from, int to, bool derivatives)
    {
        int lastEdge = Math.Min(to, block.Count);
        for (int p = 0; p < gaussians.Count; p++)
        {
            int vanished = FillGaussian(ref columns.Scratch, block, p, from, lastEdge);
            for (int k = 0; k < exponentials.Count; k++)
            {
                ref Exponential e = ref exponentials[k];
                double rate = 1 / e.Tau;
                double ratio = gaussians.Sigma(p) * rate;
                FillPlain(ref columns.Scratch, ratio, block.Width * rate, from, lastEdge);
                Smear(ref columns.Scratch, ratio, from, vanished);
                AddExponential(decays, columns, ref e, p, from, lastEdge, derivatives);
            }
        }

        int filled = derivatives ? columns.Count : columns.Components;
        for (int c = 0; c < filled; c++)
            EdgesToBins(ref columns[c], from, to);
    }

    /// <summary>
    /// Gives the edge from which this Gaussian has vanished. A narrow one does long before the widest.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private int FillGaussian(ref double scratch, Block block, int p, int from, int to)
    {
        double perSigma = Gaussians.FwhmPerSigma / gaussians.Fwhm[p];
        double start = (block.Start - gaussians.Centre[p]) * perSigma;
        double step = block.Width * perSigma;
        int vanished = from;
        for (int i = from; i <= to; i += T.Count)
        {
            T x = T.MultiplyAdd(T.Indices + (double)i, step, start);
            T bell = 0.0;
            if (start + i * step <= Gaussians.PromptSigmas)
            {
                bell = Elementary.Exp(T.Max(x * x * -0.5, Gaussians.LeastExponent)) * 0.5;
                vanished = i + T.Count;
            }

            T.Store(x, ref scratch, Sigmas + i);
            T.Store(bell, ref scratch, Bell + i);
            T.Store(0.0, ref scratch, Beyond + i);
        }

        // Short loops let the processor work on several vectors at once, so erfcx has a loop of its own.
        for (nint i = from; i < vanished; i += T.Count)
        {
            T x = T.Load(ref scratch, Sigmas + i);
            T farSide = T.Load(ref scratch, Bell + i) * Erfcx.Of(T.Abs(x) * HalfRootTwo);
            T.Store(T.IfPositive(x, farSide, 1.0 - farSide), ref scratch, Beyond + i);
        }

        return vanished;
    }

    /// <summary>Starts D with the plain exponential exp(−u/τ + σ²/2τ²), at the edges where z &lt; 0.</summary>
    /// <param name="ratio">σ/τ.</param>
    /// <param name="fall">The width of a bin, in lifetimes.</param>
    [MethodImpl(Lanes.Hot)]
    private static void FillPlain(ref double scratch, double ratio, double fall, int from, int to)
    {
        nint i = from;
        for (; i <= to && Unsafe.Add(ref scratch, Sigmas + i + T.Count - 1) < ratio; i += T.Count)
            T.Store(0.0, ref scratch, Smeared + i);

        T plain = 0.0;
        for (bool isFalling = false; i <= to && !isFalling; i += T.Count)
        {
            T x = T.Load(ref scratch, Sigmas + i);
            T exponent = T.IfPositive(ratio - x, 0.0, (ratio / 2 - x) * ratio);
            plain = Elementary.Exp(T.Max(exponent, Gaussians.LeastExponent));
            T.Store(T.IfPositive(ratio - x, 0.0, plain), ref scratch, Smeared + i);
            isFalling = Unsafe.Add(ref scratch, Sigmas + i) >= ratio;
        }

        if (i > to)
            return;

        // From one vector of edges to the next, it falls by a fixed factor.
        T kept = Elementary.Exp(T.Max(-T.Count * fall, Gaussians.LeastExponent));
        for (; i <= to; i += T.Count)
        {
            plain = T.Max(plain * kept, Least);
            T.Store(plain, ref scratch, Smeared + i);
        }
    }

    /// <summary>Completes D. Written with erfcx, it cannot overflow. For z &lt; 0, erfc(z) = 2 − erfc(−z).</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Smear(ref double scratch, double ratio, int from, int vanished)
    {
        for (nint i = from; i < vanished; i += T.Count)
        {
            T z = ratio - T.Load(ref scratch, Sigmas + i);
            T scaled = T.Load(ref scratch, Bell + i) * Erfcx.Of(T.Abs(z) * HalfRootTwo);
            T.Store(T.IfPositive(z, scaled, T.Load(ref scratch, Smeared + i) - scaled), ref scratch, Smeared + i);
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
        int from,
        int to,
        bool derivatives
    )
    {
        int c = e.Component;
        double weight = gaussians.Weight[p];
        TailShare own = gaussians.OwnShare(e.Tau, p);
        ref double scratch = ref columns.Scratch;
        AddPsi(columns, c, weight * e.Weight * own.Value, from, to);
        if (!derivatives)
            return;

        double rate = 1 / e.Tau;
        double ratio = gaussians.Sigma(p) * rate;
        double share = decays.Share[c] * e.Weight;
        double both = share * own.Value * weight * rate;
        AddPsi(columns, gaussians.Weight.Columns[p], share * own.Value, from, to);
        if (gaussians.HasTails)
        {
            AddPsi(columns, gaussians.LeftTail.Columns[p], share * weight * own.PerLeft, from, to);
            AddPsi(columns, gaussians.RightTail.Columns[p], share * weight * own.PerRight, from, to);
            AddPsi(columns, decays.Tau.Columns[c], share * weight * own.PerTau * e.PerTau, from, to);
            AddPsi(columns, decays.Sigma.Columns[c], share * weight * own.PerTau * e.PerSigma, from, to);
        }

        // What has no column goes into one that nobody reads.
        ref double byTau = ref columns[decays.Tau.Columns[c]];
        ref double bySigma = ref columns[decays.Sigma.Columns[c]];
        ref double byFwhm = ref columns[gaussians.Fwhm.Columns[p]];
        ref double byCentre = ref columns[gaussians.Centre.Columns[p]];
        T ofTau = both * ratio * e.PerTau;
        T ofSigma = both * ratio * e.PerSigma;
        T ofFwhm = both * (1 / Gaussians.FwhmPerSigma);
        for (nint i = from; i <= to; i += T.Count)
        {
            T d = T.Load(ref scratch, Smeared + i);
            T density = T.Load(ref scratch, Bell + i) * (2 * InverseRootTwoPi);
            T perTau = density - d * (ratio - T.Load(ref scratch, Sigmas + i));
            Lanes.Add(ref byTau, i, ofTau, perTau);
            Lanes.Add(ref bySigma, i, ofSigma, perTau);
            Lanes.Add(ref byFwhm, i, ofFwhm, d * ratio - density);
            Lanes.Add<T>(ref byCentre, i, both, d);
        }
    }

    /// <summary>Adds a multiple of Ψ to a column, if there is that column.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void AddPsi(ColumnSet columns, int column, T factor, int from, int to)
    {
        if (column == KernelInput.NoColumn)
            return;
        ref double scratch = ref columns.Scratch;
        ref double target = ref columns[column];
        for (nint i = from; i <= to; i += T.Count)
            Lanes.Add(ref target, i, factor, T.Load(ref scratch, Smeared + i) + T.Load(ref scratch, Beyond + i));
    }

    [MethodImpl(Lanes.Inline)]
    private static void EdgesToBins(ref double column, int from, int to)
    {
        for (nint i = from; i < to; i += T.Count)
            T.Store(T.Load(ref column, i) - T.Load(ref column, i + 1), ref column, i);
        T.Store(0.0, ref column, to);
    }
}
