namespace PalsPS.Models.Columns;

/// <summary>A run of bins of equal width, short enough for all its columns to stay in the first-level cache.</summary>
internal readonly record struct Block(double Start, double Width, int Count)
{
    public const int MaxCount = 256;

    public double End => Start + Count * Width;

    /// <summary>Any number of equal bins, as blocks.</summary>
    public static Block[] Covering(double start, double width, int count)
    {
        List<Block> blocks = [];
        for (int done = 0; done < count; done += MaxCount)
            blocks.Add(new Block(start + done * width, width, Math.Min(MaxCount, count - done)));
        return [.. blocks];
    }
}
