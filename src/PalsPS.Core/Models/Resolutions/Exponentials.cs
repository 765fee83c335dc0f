using PalsPS.Models.Columns;

namespace PalsPS.Models.Resolutions;

/// <summary>
/// Decay components as plain exponentials: a log-normal one becomes the nodes of a Gauss–Hermite rule.
/// </summary>
internal sealed class Exponentials
{
    /// <summary>A width below this share of the lifetime changes the spectrum by less than rounding.</summary>
    private const double Sharp = 1e-9;

    /// <summary>After 36 lifetimes an exponential is below 3e-16.</summary>
    public const double Lifetimes = 36;

    /// <summary>
    /// Closer to a right tail than this part, two terms of the response cancel to fewer than ten digits.
    /// </summary>
    private const double NearTail = 2e-3;

    /// <summary>f(0) = (4 f(−h) + 4 f(h) − f(−2h) − f(2h)) / 6, to the fourth power of h.</summary>
    private static readonly (int Steps, double Weight)[] Around =
    [
        (-2, -1 / 6.0),
        (-1, 4 / 6.0),
        (1, 4 / 6.0),
        (2, -1 / 6.0),
    ];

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

    /// <summary>
    /// The response has a removable singularity where a lifetime equals a right tail. Such an exponential is replaced
    /// by four on either side of it, which interpolate it.
    /// </summary>
    public void AvoidRightTails(Gaussians gaussians)
    {
        int count = Count;
        for (int k = 0; k < count; k++)
        {
            Exponential near = _items[k];
            if (!IsNearTail(near.Tau, gaussians))
                continue;

            double step = 2 * NearTail;
            while (HasNodeNearTail(near.Tau, step, gaussians))
                step += NearTail;
            for (int node = 0; node < Around.Length; node++)
            {
                double factor = 1 + Around[node].Steps * step;
                Exponential moved = near with
                {
                    Tau = near.Tau * factor,
                    Weight = near.Weight * Around[node].Weight,
                    PerTau = near.PerTau * factor,
                    PerSigma = near.PerSigma * factor,
                };
                if (node == 0)
                    _items[k] = moved;
                else
                    Add(moved);
            }
        }
    }

    private static bool HasNodeNearTail(double tau, double step, Gaussians gaussians)
    {
        foreach ((int steps, _) in Around)
        {
            if (IsNearTail(tau * (1 + steps * step), gaussians))
                return true;
        }

        return false;
    }

    private static bool IsNearTail(double tau, Gaussians gaussians)
    {
        for (int p = 0; p < gaussians.Count; p++)
        {
            if (Math.Abs(tau - gaussians.Right(p)) < NearTail * tau)
                return true;
        }

        return false;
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
