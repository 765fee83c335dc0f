namespace PalsPS.Models.Parameters;

/// <summary>A state, and a direction in which it moves. The parts of a model read their quantities from here.</summary>
internal sealed class DualState(ModelLayout layout)
{
    private readonly bool[] _wasRead = new bool[layout.StateSize];

    public double[] Values { get; set; } = [];

    /// <summary>How fast each element moves; null if none does.</summary>
    public double[]? Direction { get; set; }

    public Dual this[Quantity quantity, int member = 0]
    {
        get
        {
            int index = layout[quantity, member];
            _wasRead[index] = true;
            return new Dual(Values[index], Direction?[index] ?? 0);
        }
    }

    /// <summary>
    /// Which of some elements have been read since the last call. One that nothing reads has no derivative.
    /// </summary>
    public int[] TakeRead(bool[] among)
    {
        List<int> read = [];
        for (int i = 0; i < among.Length; i++)
        {
            if (among[i] && _wasRead[i])
                read.Add(i);
        }

        Array.Clear(_wasRead);
        return [.. read];
    }
}
