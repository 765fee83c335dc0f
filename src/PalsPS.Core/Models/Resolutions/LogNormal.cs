using MathNet.Numerics.LinearAlgebra;

namespace PalsPS.Models.Resolutions;

/// <summary>
/// A log-normal distribution of lifetimes: ln τ′ is normal with the standard deviation s and the mean ln τ − s²/2.
/// </summary>
internal static class LogNormal
{
    /// <summary>Nodes with less weight add a hundred times less than the rule's own error.</summary>
    private const double LeastWeight = 1e-10;

    /// <summary>Below this, ln(1 + x) loses digits, and two terms of its series are exact.</summary>
    private const double SmallArgument = 1e-5;

    /// <summary>
    /// Orders of Gauss–Hermite rules, and the largest s for which each stays within about 1e-8 of the peak.
    /// </summary>
    private static readonly (int Order, double Widest)[] Orders =
    [
        (8, 0.12),
        (12, 0.22),
        (20, 0.38),
        (32, 0.55),
        (64, 0.9),
        (128, double.PositiveInfinity),
    ];

    private static readonly (double Node, double Weight)[]?[] Rules = new (double, double)[Orders.Length][];

    /// <summary>s = √ln(1 + sigma²/τ²).</summary>
    public static double LogWidth(double sigmaOverTau)
    {
        double x = sigmaOverTau * sigmaOverTau;
        return Math.Sqrt(x < SmallArgument ? x * (1 - x / 2) : Math.Log(1 + x));
    }

    /// <summary>τ′/τ at a node.</summary>
    public static double Factor(double s, double node) => Math.Exp(s * node - s * s / 2);

    /// <summary>
    /// Nodes and weights for averaging over a standard normal variable, enough of them for a log-width of s.
    /// </summary>
    public static (double Node, double Weight)[] Rule(double s)
    {
        int level = 0;
        while (s > Orders[level].Widest)
            level++;
        return Rules[level] ??= GolubWelsch(Orders[level].Order);
    }

    /// <summary>
    /// The nodes are the eigenvalues of the Hermite polynomials' recurrence, and the weights come from its
    /// eigenvectors.
    /// </summary>
    private static (double, double)[] GolubWelsch(int order)
    {
        static double Recurrence(int i, int j) => Math.Abs(i - j) == 1 ? Math.Sqrt(Math.Max(i, j)) : 0;

        var eigen = Matrix<double>.Build.Dense(order, order, Recurrence).Evd(Symmetricity.Symmetric);
        List<(double, double)> rule = [];
        for (int k = 0; k < order; k++)
        {
            double weight = eigen.EigenVectors[0, k] * eigen.EigenVectors[0, k];
            if (weight > LeastWeight)
                rule.Add((eigen.EigenValues[k].Real, weight));
        }
        return [.. rule];
    }
}
