using System.Runtime.CompilerServices;
using PalsPS.Models.Simd;
using PalsPS.Optimizers;

namespace PalsPS.Models.Columns;

/// <summary>
/// The columns of one block of bins. Column c is component c's response at unit share; derivatives of the signal
/// follow, and then the spare columns. They last until another set of the same layer and thread is filled.
/// </summary>
internal sealed class ColumnSet(int components, int count, int spare, Layer layer = Layer.Signal)
{
    /// <summary>The distance between columns: a block, and room for the edge that closes its last bin.</summary>
    public const int Stride = Block.MaxCount + Lanes.Widest;

    private const int ScratchColumns = 5;

    private double[] _memory = [];
    private int _firstColumn;

    public int Components => components;

    /// <summary>The responses and derivatives, without the spare columns.</summary>
    public int Count => count;

    /// <summary>
    /// False for a column that is zero throughout the block. In a folded block its memory is then left as it was.
    /// </summary>
    public bool[] Alive { get; } = new bool[count];

    /// <summary>
    /// Past the prompt, a sharp component's part in a derivative by the resolution is a multiple of its own response.
    /// These are the multiples, row-major, with a row for each column and an element for each component.
    /// </summary>
    public double[] TailMultiples { get; } = new double[count * components];

    /// <summary>True if the block leaves out the parts that <see cref="TailMultiples"/> gives.</summary>
    public bool Folded { get; set; }

    /// <summary>
    /// Four columns for the resolution's own use. A fifth is column −1, which takes what nobody reads.
    /// </summary>
    public ref double Scratch => ref Lanes.At(_memory, _firstColumn - ScratchColumns * Stride);

    public ref double this[int column]
    {
        [MethodImpl(Lanes.Inline)]
        get => ref Lanes.At(_memory, _firstColumn + column * Stride);
    }

    public void Claim()
    {
        int length = (ScratchColumns + count + spare) * Stride;
        ArraySegment<double> buffer = ThreadBuffer.Take(layer, length);
        _memory = buffer.Array!;
        _firstColumn = buffer.Offset + ScratchColumns * Stride;
    }

    /// <summary>Starts a block that is not folded, with zeros in every column.</summary>
    public void Clear(Block block, bool derivatives)
    {
        Folded = false;
        Array.Fill(Alive, true);
        for (int c = 0; c < (derivatives ? count : components); c++)
            Values(c, Lanes.RoundUp(block.Count, Lanes.Widest)).Clear();
    }

    /// <summary>Adds a multiple of some values to a column, if there is that column.</summary>
    public void Add(int column, double factor, ReadOnlySpan<double> values)
    {
        if (column == KernelInput.NoColumn || factor == 0)
            return;
        Vectors.AddTo(Values(column, values.Length), factor, values);
        Alive[column] = true;
    }

    public Span<double> Values(int column, int bins) => _memory.AsSpan(_firstColumn + column * Stride, bins);
}
