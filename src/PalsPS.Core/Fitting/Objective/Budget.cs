using PalsPS.Common;

namespace PalsPS.Fitting.Objective;

/// <summary>Counts one fit's evaluations of the model, and is where a fit notices that it was stopped.</summary>
internal sealed class Budget(int? limit, CancellationToken cancellation)
{
    /// <summary>Ten times what the slowest method needs, so that only a search that is lost ends here.</summary>
    private const int DefaultLimit = 2_000_000;

    /// <summary>The threads for the spectra of one joint evaluation. The result does not depend on them.</summary>
    public Workers? Workers { get; init; }

    public int Used { get; private set; }

    public bool Exhausted => Used >= (limit ?? DefaultLimit);

    public void Spend()
    {
        cancellation.ThrowIfCancellationRequested();
        Used++;
    }
}
