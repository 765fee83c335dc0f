namespace PalsPS;

/// <summary>Counts one fit's evaluations of the model, and is where a fit notices that it was stopped.</summary>
internal sealed class Budget(int? limit, CancellationToken cancellation)
{
    public int Used { get; private set; }

    public bool Exhausted => Used >= (limit ?? 2_000_000);

    public void Spend()
    {
        cancellation.ThrowIfCancellationRequested();
        Used++;
    }
}
