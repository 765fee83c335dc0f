namespace PalsPS.Optimizers;

/// <summary>
/// JᵀJ for a sum of blocks that each have unknowns of their own and also depend on a few shared ones. Work and memory
/// grow linearly with the number of blocks. An ordinary problem is one block that shares nothing.
/// Unknowns are numbered block by block, with the shared ones last.
/// </summary>
internal sealed class NormalMatrix
{
    private readonly int[] _own;
    private readonly int[] _offsets;
    private readonly int _shared;
    private readonly double[][] _factors;
    private readonly double[] _schur;
    private readonly double[] _local;

    public NormalMatrix(int[] own, int shared)
    {
        _own = own;
        _shared = shared;
        _offsets = new int[own.Length];
        Blocks = new double[own.Length][];
        _factors = new double[own.Length][];
        int largest = 0;
        for (int b = 0; b < own.Length; b++)
        {
            int size = own[b] + shared;
            Blocks[b] = new double[size * size];
            _factors[b] = new double[size * size];
            _offsets[b] = Size;
            Size += own[b];
            largest = Math.Max(largest, size);
        }
        Size += shared;
        _schur = new double[shared * shared];
        _local = new double[largest];
    }

    public int Size { get; }

    /// <summary>
    /// Each block's full symmetric matrix, row-major, over its own unknowns and then the shared ones.
    /// </summary>
    public double[][] Blocks { get; }

    public int Index(int block, int local) =>
        local < _own[block] ? _offsets[block] + local : Size - _shared + local - _own[block];

    public NormalMatrix CreateLike() => new(_own, _shared);

    public void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        result.Clear();
        for (int b = 0; b < _own.Length; b++)
        {
            Span<double> local = Gather(b, x);
            for (int i = 0; i < local.Length; i++)
                result[Index(b, i)] += Vectors.Dot(Blocks[b].AsSpan(i * local.Length, local.Length), local);
        }
    }

    public void Diagonal(Span<double> result)
    {
        result.Clear();
        for (int b = 0; b < _own.Length; b++)
        {
            for (int i = 0, size = _own[b] + _shared; i < size; i++)
                result[Index(b, i)] += Blocks[b][i * size + i];
        }
    }

    /// <summary>
    /// Factors this matrix plus a diagonal, for <see cref="Solve"/>. False unless the sum is positive definite.
    /// </summary>
    public bool Factor(ReadOnlySpan<double> diagonal)
    {
        Array.Clear(_schur);
        for (int b = 0; b < _own.Length; b++)
        {
            int own = _own[b];
            int size = own + _shared;
            double[] factor = _factors[b];
            Blocks[b].CopyTo(factor, 0);
            for (int i = 0; i < own; i++)
                factor[i * size + i] += diagonal[_offsets[b] + i];
            if (!Cholesky.Eliminate(factor, size, own))
                return false;
            for (int i = 0; i < _shared; i++)
            {
                for (int j = 0; j <= i; j++)
                    _schur[i * _shared + j] += factor[(own + i) * size + own + j];
            }
        }
        for (int i = 0; i < _shared; i++)
            _schur[i * _shared + i] += diagonal[Size - _shared + i];
        return Cholesky.Eliminate(_schur, _shared, _shared);
    }

    public void Solve(Span<double> x)
    {
        Span<double> shared = x[(Size - _shared)..];
        for (int b = 0; b < _own.Length; b++)
        {
            Span<double> local = Gather(b, x);
            Cholesky.Forward(_factors[b], local.Length, _own[b], local);
            local[.._own[b]].CopyTo(x[_offsets[b]..]);
            local[_own[b]..].CopyTo(shared);
        }
        Cholesky.Solve(_schur, _shared, shared);
        for (int b = 0; b < _own.Length; b++)
        {
            Span<double> local = Gather(b, x);
            Cholesky.Backward(_factors[b], local.Length, _own[b], local);
            local[.._own[b]].CopyTo(x[_offsets[b]..]);
        }
    }

    /// <summary>
    /// The part of the factored matrix's inverse that belongs to one block's own and shared unknowns.
    /// </summary>
    public double[][] Inverse(int block)
    {
        int own = _own[block];
        int size = own + _shared;
        double[][] inverse = new double[size][];
        for (int i = 0; i < size; i++)
        {
            double[] column = inverse[i] = new double[size];
            column[i] = 1;
            Cholesky.Forward(_factors[block], size, own, column);
            Cholesky.Solve(_schur, _shared, column.AsSpan(own));
            Cholesky.Backward(_factors[block], size, own, column);
        }
        return inverse;
    }

    /// <summary>The elements of a vector that one block sees. The span is valid until the next call.</summary>
    public Span<double> Gather(int block, ReadOnlySpan<double> x)
    {
        x.Slice(_offsets[block], _own[block]).CopyTo(_local);
        x[(Size - _shared)..].CopyTo(_local.AsSpan(_own[block]));
        return _local.AsSpan(0, _own[block] + _shared);
    }
}
