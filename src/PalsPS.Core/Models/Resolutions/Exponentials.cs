using PalsPS.Models.Columns;

namespace PalsPS.Models.Resolutions;

/// <summary>
/// Decay components as plain exponentials: a log-normal one becomes the nodes of a Gauss–Hermite rule.
/// </summary>
internal sealed class Exponentials
{
    /// <summary>A width below this share of the lifetime changes the spectrum by less than rounding.</summary>
    private const double Sharp = 1e-9;

    private Exponential[] _items = new Exponential[8];

    public int Count { get; private set; }

    public ref Exponential this[int index] => ref _items[index];

    public void Expand(Decays decays)
    {
        Count = 0;
        for (int c = 0; c < decays.Count; c++)
        {
            double tau = decays.Tau[c];
            if (decays.Sigma[c] <= Sharp * tau)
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
            }
            else
            {
                AddLogNormal(c, tau, decays.Sigma[c] / tau);
            }
        }
    }

    private void AddLogNormal(int component, double tau, double ratio)
    {
        double s = LogNormal.LogWidth(ratio);
        double sPerRatio = ratio / (s * (1 + ratio * ratio));
        foreach ((double node, double weight) in LogNormal.Rule(s))
        {
            double factor = LogNormal.Factor(s, node);
            double perSigma = factor * (node - s) * sPerRatio;
            Add(
                new Exponential
                {
                    Component = component,
                    Tau = tau * factor,
                    Weight = weight,
                    PerTau = factor - ratio * perSigma,
                    PerSigma = perSigma,
                }
            );
        }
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

    // How Tau moves with the component's mean lifetime, and with its sigma.
    public double PerTau;
    public double PerSigma;

    // Σ weight · Ψ over the Gaussians where the prompt ends, and its derivative by Tau.
    public double Height;
    public double HeightPerTau;

    /// <summary>The share that decays within one bin of the current width.</summary>
    public double Lost;

    /// <summary>The share that outlives one vector of bins.</summary>
    public double Kept;

    /// <summary>True if it is the whole of its component.</summary>
    public readonly bool IsSharp => Weight == 1;
}
