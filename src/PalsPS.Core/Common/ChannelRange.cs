namespace PalsPS;

/// <summary>Channels from <paramref name="First"/> to <paramref name="Last"/>, both included, counted from 1.</summary>
public readonly record struct ChannelRange(int First, int Last)
{
    public int Count => Last - First + 1;

    public override string ToString() => Invariant($"{First}-{Last}");
}
