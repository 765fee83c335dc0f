using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PalsPS.Models.Simd;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Objective;

/// <summary>
/// Carries the sums from the columns over to the unknowns: g = −JᵀW(y − f) and H = JᵀWJ. The derivative by an unknown
/// is a sum of one or two columns, and of the whole signal. So only those few terms are kept.
/// </summary>
/// <param name="products">The weighted products of the columns, row-major. The last column is the residual.</param>
/// <param name="shares">The signal is the sum of the first columns, in these shares.</param>
internal sealed class ColumnSlopes(double[] products, int size, double[] shares)
{
    private readonly List<(int Column, double Factor)> _terms = [];

    /// <summary>For each unknown, where its terms end, and its factor of the signal.</summary>
    private readonly List<(int End, double OfSignal)> _unknowns = [];

    // The products of the signal, and of one unknown's derivative, with each column.
    private readonly double[] _signalRow = new double[size];
    private readonly double[] _row = new double[size];

    public void Clear()
    {
        _terms.Clear();
        _unknowns.Clear();
    }

    /// <summary>Takes the next unknown's derivative: a factor for each column, and one for the signal.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(ReadOnlySpan<double> ofColumns, double ofSignal)
    {
        for (int c = 0; c < ofColumns.Length; c++)
        {
            if (ofColumns[c] != 0)
                _terms.Add((c, ofColumns[c]));
        }

        _unknowns.Add((_terms.Count, ofSignal));
    }

    [MethodImpl(Lanes.Hot)]
    public void AddTo(Span<double> gradient, double[] matrix)
    {
        ReadOnlySpan<(int Column, double Factor)> terms = CollectionsMarshal.AsSpan(_terms);
        ReadOnlySpan<(int End, double OfSignal)> unknowns = CollectionsMarshal.AsSpan(_unknowns);
        Span<double> row = _row;
        Array.Clear(_signalRow);
        for (int c = 0; c < shares.Length; c++)
            Vectors.AddTo(_signalRow, shares[c], products.AsSpan(c * size, size));

        for (int k = 0, first = 0; k < unknowns.Length; first = unknowns[k++].End)
        {
            row.Clear();
            Vectors.AddTo(row, unknowns[k].OfSignal, _signalRow);
            foreach ((int column, double factor) in terms[first..unknowns[k].End])
                Vectors.AddTo(row, factor, products.AsSpan(column * size, size));
            gradient[k] -= row[^1];

            double withSignal = Vectors.Dot(shares, row);
            for (int j = 0, t = 0; j <= k; j++)
            {
                double product = unknowns[j].OfSignal * withSignal;
                for (; t < unknowns[j].End; t++)
                    product += terms[t].Factor * row[terms[t].Column];
                matrix[k * unknowns.Length + j] += product;
                if (j < k)
                    matrix[j * unknowns.Length + k] += product;
            }
        }
    }
}
