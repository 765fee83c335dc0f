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

    /// <summary>False for an element that nothing has read, and which therefore has no derivative.</summary>
    public bool WasRead(int index) => _wasRead[index];
}
