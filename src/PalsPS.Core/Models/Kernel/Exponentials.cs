using MathNet.Numerics.LinearAlgebra;

namespace PalsPS;

/// <summary>
/// A shape's components as plain exponentials: a log-normal one becomes the nodes of a Gauss–Hermite rule.
/// </summary>
internal sealed class Exponentials
{
    private static readonly int[] Orders = [8, 12, 20, 32, 64, 128];

    // The largest s (the standard deviation of ln τ) for which each order stays within about 1e-8 of the peak.
    private static readonly double[] WidestFor = [0.12, 0.22, 0.38, 0.55, 0.9, double.PositiveInfinity];

    private static readonly (double Node, double Weight)[]?[] Rules = new (double, double)[Orders.Length][];

    private Exponential[] _items = new Exponential[8];

    public int Count { get; private set; }

    public ref Exponential this[int index] => ref _items[index];

    public void Expand(Shape shape)
    {
        Count = 0;
        for (int c = 0; c < shape.Tau.Length; c++)
        {
            double tau = shape.Tau[c];
            double sigma = shape.Sigma[c];
            if (sigma <= 1e-9 * tau)
            {
                Add(
                    new Exponential
                    {
                        Component = c,
                        Tau = tau,
                        Weight = 1,
                        PerTau = 1,
                    }
                );
                continue;
            }

            double ratio = sigma / tau;
            double s = Math.Sqrt(LogOnePlus(ratio * ratio));
            double sPerRatio = ratio / (s * (1 + ratio * ratio));
            foreach ((double node, double weight) in Rule(s))
            {
                double factor = Math.Exp(s * node - s * s / 2);
                double perSigma = factor * (node - s) * sPerRatio;
                Add(
                    new Exponential
                    {
                        Component = c,
                        Tau = tau * factor,
                        Weight = weight,
                        PerTau = factor - ratio * perSigma,
                        PerSigma = perSigma,
                    }
                );
            }
        }
    }

    /// <summary>
    /// Nodes and weights for averaging over a standard normal variable, enough of them for a log-width of s.
    /// </summary>
    public static (double Node, double Weight)[] Rule(double s)
    {
        int level = 0;
        while (s > WidestFor[level])
            level++;
        return Rules[level] ??= GolubWelsch(Orders[level]);
    }

    private static double LogOnePlus(double x) => x < 1e-5 ? x * (1 - x / 2) : Math.Log(1 + x);

    private static (double, double)[] GolubWelsch(int order)
    {
        var jacobi = Matrix<double>.Build.Dense(order, order, (i, j) =>
            Math.Abs(i - j) == 1 ? Math.Sqrt(Math.Max(i, j)) : 0
        );
        var eigen = jacobi.Evd(Symmetricity.Symmetric);
        return
        [
            .. Enumerable
                .Range(0, order)
                .Select(k =>
                    (Node: eigen.EigenValues[k].Real, Weight: eigen.EigenVectors[0, k] * eigen.EigenVectors[0, k])
                )
                .Where(point => point.Weight > 1e-14),
        ];
    }

    private void Add(Exponential item)
    {
        if (Count == _items.Length)
            Array.Resize(ref _items, 2 * Count);
        _items[Count++] = item;
    }
}

internal struct Exponential
{
    public int Component;
    public double Tau;

    /// <summary>Its share of its component.</summary>
    public double Weight;

    /// <summary>How <see cref="Tau"/> moves with the component's mean lifetime and with its sigma.</summary>
    public double PerTau;
    public double PerSigma;

    /// <summary>
    /// Σ weight · Ψ over the Gaussians where the tail begins, and its derivative by <see cref="Tau"/>.
    /// </summary>
    public double Tail;
    public double TailPerTau;

    /// <summary>
    /// The share that decays within one bin of the current width, and the share that outlives one vector of bins.
    /// </summary>
    public double Lost;
    public double Kept;

    /// <summary>True if it is the whole of its component.</summary>
    public readonly bool IsSharp => Weight == 1;
}
