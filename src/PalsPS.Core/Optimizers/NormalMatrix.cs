namespace PalsPS.Optimizers;

/// <summary>
/// JᵀJ for a sum of blocks that each have unknowns of their own and also depend on some of a few shared ones. Work and
/// memory grow linearly with the number of blocks. An ordinary problem is one block that shares nothing.
/// Unknowns are numbered block by block, with the shared ones last.
/// </summary>
internal sealed class NormalMatrix
{
    private readonly int[] _own;
    private readonly int[][] _seen;
    private readonly int[] _offsets;
    private readonly int _shared;
    private readonly double[][] _factors;
    private readonly double[] _schur;
    private readonly double[] _local;

    /// <param name="own">The number of each block's own unknowns.</param>
    /// <param name="seen">For each block, the shared unknowns that it depends on, numbered from 0.</param>
    public NormalMatrix(int[] own, int[][] seen)
    {
        _own = own;
        _seen = seen;
        _offsets = new int[own.Length];
        Blocks = new double[own.Length][];
        _factors = new double[own.Length][];
        int largest = 0;
        for (int b = 0; b < own.Length; b++)
        {
            int size = SizeOf(b);
            Blocks[b] = new double[size * size];
            _factors[b] = new double[size * size];
            _offsets[b] = Size;
            Size += own[b];
            largest = Math.Max(largest, size);
            foreach (int unknown in seen[b])
                _shared = Math.Max(_shared, unknown + 1);
        }

        Size += _shared;
        _schur = new double[_shared * _shared];
        _local = new double[largest];
    }

    public int Size { get; }

    /// <summary>
    /// Each block's full symmetric matrix, row-major, over its own unknowns and then the shared ones that it sees.
    /// </summary>
    public double[][] Blocks { get; }

    public int Index(int block, int local) =>
        local < _own[block] ? _offsets[block] + local : Size - _shared + _seen[block][local - _own[block]];

    public NormalMatrix CreateLike() => new(_own, _seen);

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
            for (int i = 0, size = SizeOf(b); i < size; i++)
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
            int size = SizeOf(b);
            double[] factor = _factors[b];
            Blocks[b].CopyTo(factor, 0);
            for (int i = 0; i < own; i++)
                factor[i * size + i] += diagonal[_offsets[b] + i];
            if (!Cholesky.Eliminate(factor, size, own))
                return false;

            int[] seen = _seen[b];
            for (int i = 0; i < seen.Length; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    int lowerTriangle = Math.Max(seen[i], seen[j]) * _shared + Math.Min(seen[i], seen[j]);
                    _schur[lowerTriangle] += factor[(own + i) * size + own + j];
                }
            }
        }

        for (int i = 0; i < _shared; i++)
            _schur[i * _shared + i] += diagonal[Size - _shared + i];
        return Cholesky.Eliminate(_schur, _shared, _shared);
    }

    public void Solve(Span<double> x)
    {
        if (_own.Length == 1 && _shared == 0)
        {
            Cholesky.Solve(_factors[0], Size, x);
            return;
        }

        Span<double> shared = x[(Size - _shared)..];
        for (int b = 0; b < _own.Length; b++)
        {
            Span<double> local = Gather(b, x);
            Cholesky.Forward(_factors[b], local.Length, _own[b], local);
            local[.._own[b]].CopyTo(x[_offsets[b]..]);
            CopyToShared(b, local, shared);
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
        int size = SizeOf(block);
        double[] shared = new double[_shared];
        double[][] inverse = new double[size][];
        for (int i = 0; i < size; i++)
        {
            double[] column = inverse[i] = new double[size];
            column[i] = 1;
            Cholesky.Forward(_factors[block], size, _own[block], column);
            Array.Clear(shared);
            CopyToShared(block, column, shared);
            Cholesky.Solve(_schur, _shared, shared);
            CopyFromShared(block, shared, column);
            Cholesky.Backward(_factors[block], size, _own[block], column);
        }

        return inverse;
    }

    /// <summary>
    /// The shared unknowns have as many independent errors as there are of them. This gives, for each such error, how
    /// far it moves one block's unknowns. Two blocks' covariance is the sum of the products of their moves.
    /// </summary>
    public double[][] CommonErrors(int block)
    {
        double[][] moves = new double[_shared][];
        for (int error = 0; error < _shared; error++)
        {
            double[] shared = new double[_shared];
            shared[error] = 1;
            Cholesky.Backward(_schur, _shared, _shared, shared);
            moves[error] = new double[SizeOf(block)];
            CopyFromShared(block, shared, moves[error]);
            Cholesky.Backward(_factors[block], SizeOf(block), _own[block], moves[error]);
        }

        return moves;
    }

    /// <summary>The elements of a vector that one block sees. The span is valid until the next call.</summary>
    public Span<double> Gather(int block, ReadOnlySpan<double> x)
    {
        x.Slice(_offsets[block], _own[block]).CopyTo(_local);
        CopyFromShared(block, x[(Size - _shared)..], _local);
        return _local.AsSpan(0, SizeOf(block));
    }

    private int SizeOf(int block) => _own[block] + _seen[block].Length;

    private void CopyFromShared(int block, ReadOnlySpan<double> shared, Span<double> local)
    {
        int[] seen = _seen[block];
        for (int i = 0; i < seen.Length; i++)
            local[_own[block] + i] = shared[seen[i]];
    }

    private void CopyToShared(int block, ReadOnlySpan<double> local, Span<double> shared)
    {
        int[] seen = _seen[block];
        for (int i = 0; i < seen.Length; i++)
            shared[seen[i]] = local[_own[block] + i];
    }
}
