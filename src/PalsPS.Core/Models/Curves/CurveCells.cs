using PalsPS.Optimizers;

namespace PalsPS.Models.Curves;

/// <summary>
/// The resolution that a measured curve stands for, as shares of equal cells of time. Time zero is at its median.
/// </summary>
internal sealed class CurveCells
{
    /// <summary>Half of a Gaussian's area lies within this many FWHMs around its middle.</summary>
    private const double QuartilesPerFwhm = 0.5729;

    private readonly double _tauInCells;

    public CurveCells(SmoothCurve smooth, double referenceTau, double channelWidth)
    {
        Width = smooth.CellWidth * channelWidth;
        _tauInCells = referenceTau / Width;
        double[] counts = Resolution(smooth.Signal);
        double total = counts.Sum();
        Shares = Array.ConvertAll(counts, count => count / total);
        Start = -Quantile(0.5);
        Fwhm = (Quantile(0.75) - Quantile(0.25)) / QuartilesPerFwhm;

        // A mode changes the shape alone, so that the shares always sum to one.
        double[][] modes = Array.ConvertAll(smooth.Modes, Resolution);
        foreach (double[] mode in modes)
            Vectors.AddTo(mode, -mode.Sum(), Shares);
        Modes = [.. Shares.Select((_, cell) => Array.ConvertAll(modes, mode => mode[cell] / total))];
    }

    public double Width { get; }

    /// <summary>The time at which the first cell begins.</summary>
    public double Start { get; }

    public double[] Shares { get; }

    /// <summary>For each cell, how its share moves with each mode of the counting noise.</summary>
    public double[][] Modes { get; }

    /// <summary>That of a Gaussian with the same quartiles.</summary>
    public double Fwhm { get; }

    /// <summary>
    /// Gathering a curve into cells, and spreading each evenly again, widens it by a variance of h²/6. Taking off a
    /// twelfth of the second difference undoes that.
    /// </summary>
    private static double[] Sharpened(double[] counts)
    {
        double At(int cell) => cell >= 0 && cell < counts.Length ? counts[cell] : 0;
        return
        [
            .. Enumerable
                .Range(-1, counts.Length + 2)
                .Select(cell => At(cell) - (At(cell - 1) - 2 * At(cell) + At(cell + 1)) / 12),
        ];
    }

    /// <summary>
    /// A reference S is the resolution R behind one decay, so R = S + τ·S′: each cell gains τ times the rise of S
    /// across it. That is the same as (τr/τ)·S + (1 − τr/τ)·(S ⊗ decay) for a component. Past its last cell S decays
    /// with τ.
    /// </summary>
    private double[] Resolution(double[] counts)
    {
        double At(int cell) => cell < 0 ? 0 : counts[Math.Min(cell, counts.Length - 1)];
        double AtEdge(int edge) => edge == 0 ? 0 : (7 * (At(edge - 1) + At(edge)) - At(edge - 2) - At(edge + 1)) / 12;
        return Sharpened([.. counts.Select((count, cell) => count + _tauInCells * (AtEdge(cell + 1) - AtEdge(cell)))]);
    }

    /// <summary>The time from the start within which this part of the resolution lies.</summary>
    private double Quantile(double part)
    {
        int cell = 0;
        while (cell < Shares.Length - 1 && Shares[cell] < part)
            part -= Shares[cell++];
        return (cell + part / Shares[cell]) * Width;
    }
}
