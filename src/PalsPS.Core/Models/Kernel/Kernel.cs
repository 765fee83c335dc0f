using System.Runtime.CompilerServices;

namespace PalsPS;

/// <summary>
/// Fills the columns of a <see cref="ColumnPlan"/>, one block of bins at a time. Call <see cref="Prepare"/> after each
/// change to the shape, then <see cref="Fill"/> for each block. The columns last until the thread prepares another
/// kernel.
/// </summary>
internal abstract class Kernel(Shape shape, ColumnPlan plan, int spareColumns)
{
    /// <summary>The distance between columns: a block, and room for the edge that closes its last bin.</summary>
    public const int Stride = Block.MaxCount + Lanes.Widest;

    private const int ScratchColumns = 3;

    private double[] _memory = [];
    private int _firstColumn;

    public Shape Shape { get; } = shape;
    public ColumnPlan Plan { get; } = plan;

    /// <summary>
    /// False for a column that is zero throughout the block last filled. In a folded block its memory is then left as
    /// it was.
    /// </summary>
    public bool[] Alive { get; } = new bool[plan.Count];

    /// <summary>
    /// Past the prompt, a sharp component's part in a Gaussian's column is a multiple of its own response.
    /// These are the multiples, row-major, with a row for each column and an element for each component.
    /// </summary>
    public double[] TailMultiples { get; } = new double[plan.Count * shape.Tau.Length];

    /// <summary>True if the block last filled leaves out the parts that <see cref="TailMultiples"/> gives.</summary>
    public bool Folded { get; protected set; }

    /// <summary>Three columns before the plan's, for the kernel's own use.</summary>
    protected ref double Scratch => ref Lanes.At(_memory, _firstColumn - ScratchColumns * Stride);

    public static Kernel Create(Shape shape, ColumnPlan plan, int lanes = 0) =>
        (lanes == 0 ? Lanes.Best : lanes) switch
        {
            8 => new VectorKernel<Lanes8>(shape, plan, 0),
            4 => new VectorKernel<Lanes4>(shape, plan, 0),
            2 => new VectorKernel<Lanes2>(shape, plan, 0),
            _ => new VectorKernel<Lanes1>(shape, plan, 0),
        };

    public virtual void Prepare()
    {
        ArraySegment<double> buffer = ThreadBuffer.Take((ScratchColumns + Plan.Count + spareColumns) * Stride);
        _memory = buffer.Array!;
        _firstColumn = buffer.Offset + ScratchColumns * Stride;
    }

    public abstract void Fill(Block block, bool derivatives, bool mayFold = false);

    /// <summary>The start of one of the plan's columns, or of the spare ones after them.</summary>
    [MethodImpl(Lanes.Inline)]
    public ref double Column(int column) => ref Lanes.At(_memory, _firstColumn + column * Stride);

    public Span<double> Values(int column, int count) => _memory.AsSpan(_firstColumn + column * Stride, count);

    /// <summary>Each component's response in every bin of the blocks, at unit share.</summary>
    public static double[][] Responses(Shape shape, IReadOnlyList<Block> blocks)
    {
        Kernel kernel = Create(shape, new ColumnPlan(shape.Tau.Length, shape.Fwhm.Length));
        int bins = blocks.Sum(block => block.Count);
        int done = 0;
        double[][] responses = [.. shape.Tau.Select(_ => new double[bins])];
        kernel.Prepare();
        foreach (Block block in blocks)
        {
            kernel.Fill(block, derivatives: false);
            for (int c = 0; c < responses.Length; c++)
                kernel.Values(c, block.Count).CopyTo(responses[c].AsSpan(done));
            done += block.Count;
        }
        return responses;
    }
}
