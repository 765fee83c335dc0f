using PalsPS.Models.Parameters;

namespace PalsPS.Models.Columns;

/// <summary>
/// One input of a resolution's kernel, such as the lifetimes, with an element for each member. It links the state to
/// the columns: ∂signal/∂x = Σ slope · column, where the column holds the signal's derivative by the element.
/// </summary>
internal sealed class KernelInput
{
    public const int NoColumn = -1;

    private readonly double[] _slopes;

    public KernelInput(int members)
        : this(new double[members], new double[members]) { }

    private KernelInput(double[] values, double[] slopes)
    {
        Values = values;
        _slopes = slopes;
        Columns = new int[values.Length];
        Array.Fill(Columns, NoColumn);
    }

    public double[] Values { get; }

    /// <summary>The column of each member's derivative, or <see cref="NoColumn"/> where none is needed.</summary>
    public int[] Columns { get; }

    public double this[int member] => Values[member];

    /// <summary>An input that follows this one's values and slopes.</summary>
    public KernelInput WithOwnColumns() => new(Values, _slopes);

    public void Set(int member, Dual value)
    {
        Values[member] = value.Value;
        _slopes[member] = value.Slope;
    }

    /// <summary>
    /// Gives a column to each member that moved along the direction last set. Gives the next unused column.
    /// </summary>
    public int Plan(int next)
    {
        for (int member = 0; member < Columns.Length; member++)
        {
            if (_slopes[member] != 0 && Columns[member] == NoColumn)
                Columns[member] = next++;
        }

        return next;
    }

    /// <summary>
    /// Adds factor · ∂signal/∂x along the direction last set, as coefficients of the columns, to a row.
    /// </summary>
    public void AddSlopes(double factor, Span<double> row)
    {
        for (int member = 0; member < Columns.Length; member++)
        {
            if (_slopes[member] != 0)
                row[Columns[member]] += factor * _slopes[member];
        }
    }
}
