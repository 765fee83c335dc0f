using System.Runtime.CompilerServices;
using PalsPS.Models.Columns;
using PalsPS.Models.Simd;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Objective;

/// <summary>
/// Σ w · a · b over all bins, for each pair of the first <paramref name="size"/> columns. The next holds w.
/// </summary>
internal sealed class ColumnProducts<T>(ColumnSet columns, int size)
    where T : struct, ILanes<T>
{
    /// <summary>
    /// Three columns by three: nine running sums and their operands just fit the sixteen registers of AVX2.
    /// </summary>
    private const int Tile = 3;

    private readonly int[] _alive = new int[size + Tile - 1];
    private readonly double[] _folded = new double[size * size];

    public int Size => size;

    /// <summary>Symmetric and row-major, after <see cref="Complete"/>.</summary>
    public double[] Sums { get; } = new double[size * size];

    public void Clear()
    {
        Array.Clear(Sums);
        Array.Clear(_folded);
    }

    /// <summary>Adds to the upper triangle, over the columns that have not decayed to nothing in this block.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddBlock(int end)
    {
        int count = 0;
        for (int c = 0; c < size; c++)
        {
            if (c >= columns.Count || columns.Alive[c])
                _alive[count++] = c;
        }

        // The last tile is filled up with a column whose products are then dropped.
        _alive.AsSpan(count, Tile - 1).Fill(size - 1);
        for (int a = 0; a < count; a += Tile)
        {
            AddDiagonalTile(a, count, end);
            for (int b = a + Tile; b < count; b += Tile)
                AddTile(a, b, count, end);
        }
    }

    /// <summary>
    /// Completes both triangles, and adds the folded blocks' products P with the parts that they left out:
    /// (1 + M) P (1 + M)ᵀ, where M holds the <see cref="ColumnSet.TailMultiples"/>.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Complete()
    {
        double[] sums = Sums;
        double[] folded = _folded;
        int n = size;
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < i; j++)
                folded[i * n + j] = folded[j * n + i];
        }

        // The rows become (1 + M) P. The result is symmetric, so its upper triangle is all that is needed of the rest.
        ReadOnlySpan<double> multiples = columns.TailMultiples;
        int components = columns.Components;
        for (int column = components; column < columns.Count; column++)
        {
            for (int c = 0; c < components; c++)
            {
                double multiple = multiples[column * components + c];
                if (multiple != 0)
                    Vectors.AddTo(folded.AsSpan(column * n, n), multiple, folded.AsSpan(c * n, n));
            }
        }

        for (int j = 0; j < n; j++)
        {
            ReadOnlySpan<double> ofColumn = j < columns.Count ? multiples.Slice(j * components, components) : [];
            ofColumn = ofColumn.TrimEnd(0.0);
            for (int i = 0; i <= j; i++)
            {
                double sum = sums[i * n + j] + folded[i * n + j];
                for (int c = 0; c < ofColumn.Length; c++)
                    sum += ofColumn[c] * folded[i * n + c];
                sums[i * n + j] = sum;
                sums[j * n + i] = sum;
            }
        }
    }

    /// <summary>A tile on the diagonal needs half the loads, and only its upper triangle.</summary>
    [MethodImpl(Lanes.Hot)]
    private void AddDiagonalTile(int a, int count, int end)
    {
        ref double a0 = ref columns[_alive[a]];
        ref double a1 = ref columns[_alive[a + 1]];
        ref double a2 = ref columns[_alive[a + 2]];
        ref double weight = ref columns[size];
        T s00 = 0.0;
        T s01 = 0.0;
        T s02 = 0.0;
        T s11 = 0.0;
        T s12 = 0.0;
        T s22 = 0.0;
        for (nint i = 0; i < end; i += T.Count)
        {
            T w = T.Load(ref weight, i);
            T y0 = T.Load(ref a0, i);
            T y1 = T.Load(ref a1, i);
            T y2 = T.Load(ref a2, i);
            T x0 = w * y0;
            T x1 = w * y1;
            s00 = T.MultiplyAdd(x0, y0, s00);
            s01 = T.MultiplyAdd(x0, y1, s01);
            s02 = T.MultiplyAdd(x0, y2, s02);
            s11 = T.MultiplyAdd(x1, y1, s11);
            s12 = T.MultiplyAdd(x1, y2, s12);
            s22 = T.MultiplyAdd(w * y2, y2, s22);
        }

        Store(a, a, count, [T.Sum(s00), T.Sum(s01), T.Sum(s02), 0, T.Sum(s11), T.Sum(s12), 0, 0, T.Sum(s22)]);
    }

    [MethodImpl(Lanes.Hot)]
    private void AddTile(int a, int b, int count, int end)
    {
        ref double a0 = ref columns[_alive[a]];
        ref double a1 = ref columns[_alive[a + 1]];
        ref double a2 = ref columns[_alive[a + 2]];
        ref double b0 = ref columns[_alive[b]];
        ref double b1 = ref columns[_alive[b + 1]];
        ref double b2 = ref columns[_alive[b + 2]];
        ref double weight = ref columns[size];
        T s00 = 0.0;
        T s01 = 0.0;
        T s02 = 0.0;
        T s10 = 0.0;
        T s11 = 0.0;
        T s12 = 0.0;
        T s20 = 0.0;
        T s21 = 0.0;
        T s22 = 0.0;
        for (nint i = 0; i < end; i += T.Count)
        {
            T w = T.Load(ref weight, i);
            T x0 = w * T.Load(ref a0, i);
            T x1 = w * T.Load(ref a1, i);
            T x2 = w * T.Load(ref a2, i);

            T y = T.Load(ref b0, i);
            s00 = T.MultiplyAdd(x0, y, s00);
            s10 = T.MultiplyAdd(x1, y, s10);
            s20 = T.MultiplyAdd(x2, y, s20);

            y = T.Load(ref b1, i);
            s01 = T.MultiplyAdd(x0, y, s01);
            s11 = T.MultiplyAdd(x1, y, s11);
            s21 = T.MultiplyAdd(x2, y, s21);

            y = T.Load(ref b2, i);
            s02 = T.MultiplyAdd(x0, y, s02);
            s12 = T.MultiplyAdd(x1, y, s12);
            s22 = T.MultiplyAdd(x2, y, s22);
        }

        ReadOnlySpan<double> tile =
        [
            T.Sum(s00),
            T.Sum(s01),
            T.Sum(s02),
            T.Sum(s10),
            T.Sum(s11),
            T.Sum(s12),
            T.Sum(s20),
            T.Sum(s21),
            T.Sum(s22),
        ];
        Store(a, b, count, tile);
    }

    [MethodImpl(Lanes.Inline)]
    private void Store(int a, int b, int count, ReadOnlySpan<double> tile)
    {
        double[] sums = columns.Folded ? _folded : Sums;
        ReadOnlySpan<int> rows = _alive.AsSpan(a, Math.Min(Tile, count - a));
        ReadOnlySpan<int> across = _alive.AsSpan(b, Math.Min(Tile, count - b));
        for (int i = 0; i < rows.Length; i++)
        {
            Span<double> row = sums.AsSpan(rows[i] * size);
            for (int j = 0; j < across.Length; j++)
                row[across[j]] += tile[Tile * i + j];
        }
    }
}
