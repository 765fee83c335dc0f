namespace PalsPS.Models.Columns;

/// <summary>The decay components that a resolution smears. Reused between evaluations.</summary>
internal sealed class Decays
{
    public Decays(int count)
    {
        Tau = new KernelInput(count);
        Sigma = new KernelInput(count);
        Share = new KernelInput(count);

        // The signal is Σ share · response, so a component's response is also the derivative by its share.
        for (int c = 0; c < count; c++)
            Share.Columns[c] = c;
    }

    public int Count => Tau.Values.Length;
    public KernelInput Tau { get; }

    /// <summary>The standard deviation of a log-normal component's lifetimes; 0 for a sharp one.</summary>
    public KernelInput Sigma { get; }

    /// <summary>Each component's share of all annihilations.</summary>
    public KernelInput Share { get; }
}
