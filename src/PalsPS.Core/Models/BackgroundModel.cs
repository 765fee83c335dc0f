using PalsPS.Models.Backgrounds;
using PalsPS.Models.Columns;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Models;

/// <summary>The background B = Σ coefficient · basis column. One instance serves one thread.</summary>
internal sealed class BackgroundModel
{
    private readonly IBackground[] _terms;
    private readonly int[] _indices;

    /// <summary>Each of the background's elements that is marked <paramref name="free"/> must have a column.</summary>
    public BackgroundModel(PalsModel model, bool[]? free = null)
    {
        ModelLayout layout = model.Layout;
        _terms = IBackground.For(model);
        _indices = Array.ConvertAll(_terms, term => layout[term.Coefficient]);
        Coefficients = new double[Count];
        for (int i = 0; i < layout.Area; i++)
        {
            if (free?[i] == true && layout.Quantities[i].Part == Part.Background && Array.IndexOf(_indices, i) < 0)
                throw new InvalidOperationException($"No background has {layout.Names[i]}, so it has no derivative.");
        }
    }

    public int Count => _terms.Length;

    /// <summary>The coefficients of the state last set.</summary>
    public double[] Coefficients { get; }

    /// <summary>The element of the state that is a term's coefficient.</summary>
    public int Index(int term) => _indices[term];

    public void Set(double[] state)
    {
        for (int term = 0; term < Count; term++)
            Coefficients[term] = state[_indices[term]];
    }

    /// <summary>∂B/∂x as coefficients of the basis columns. The state moves along the direction with x.</summary>
    public void SetSlope(double[] direction, Span<double> row)
    {
        for (int term = 0; term < Count; term++)
            row[term] = direction[_indices[term]];
    }

    public void Fill(int term, Block block, int channelsPerBin, Span<double> column) =>
        _terms[term].Fill(block, channelsPerBin, column);

    /// <summary>Each term's column over all bins of the blocks. Without sizes, a bin is one channel.</summary>
    public double[][] Basis(IReadOnlyList<Block> blocks, int[]? channelsPerBin = null)
    {
        int bins = blocks.Sum(block => block.Count);
        double[][] columns = Array.ConvertAll(_terms, _ => new double[bins]);
        int done = 0;
        for (int b = 0; b < blocks.Count; b++)
        {
            for (int term = 0; term < Count; term++)
                Fill(term, blocks[b], channelsPerBin?[b] ?? 1, columns[term].AsSpan(done, blocks[b].Count));
            done += blocks[b].Count;
        }

        return columns;
    }

    /// <summary>B in each channel of the blocks.</summary>
    public double[] Counts(double[] state, IReadOnlyList<Block> blocks)
    {
        double[][] basis = Basis(blocks);
        double[] counts = new double[basis[0].Length];
        for (int term = 0; term < Count; term++)
            Vectors.AddTo(counts, state[_indices[term]], basis[term]);
        return counts;
    }
}
