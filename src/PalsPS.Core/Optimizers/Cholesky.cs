using System.Runtime.CompilerServices;

namespace PalsPS.Optimizers;

/// <summary>
/// Cholesky elimination in place on the lower triangle of a small row-major matrix. MathNet's allocates on every call
/// and cannot stop part-way, which the Schur complement of a joint fit needs. The diagonal is left inverted, so that
/// solving needs no division.
/// </summary>
internal static class Cholesky
{
    /// <summary>Raising a diagonal by this share keeps rounding from making a singular matrix indefinite.</summary>
    public const double RoundingRidge = 1e-13;

    /// <summary>
    /// Eliminates the first <paramref name="count"/> unknowns, leaving the Schur complement in the rest. False if a
    /// pivot is not positive.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Eliminate(Span<double> a, int size, int count)
    {
        // Column by column, the rows do not wait for each other, so the processor works on several at once.
        for (int j = 0; j < size; j++)
        {
            ReadOnlySpan<double> pivotRow = a.Slice(j * size, Math.Min(j, count));
            double scale = 1;
            for (int i = j; i < size; i++)
            {
                Span<double> row = a.Slice(i * size, j + 1);
                double rest = row[j] - Vectors.Dot(pivotRow, row);
                bool isPivot = i == j && j < count;
                if (isPivot && !(rest > 0))
                    return false;
                if (isPivot)
                    scale = 1 / Math.Sqrt(rest);
                row[j] = isPivot ? scale : rest * scale;
            }
        }

        return true;
    }

    public static void Forward(ReadOnlySpan<double> a, int size, int count, Span<double> x)
    {
        for (int i = 0; i < size; i++)
        {
            ReadOnlySpan<double> row = a.Slice(i * size, Math.Min(i, count));
            double sum = x[i];
            for (int k = 0; k < row.Length; k++)
                sum -= row[k] * x[k];
            x[i] = i < count ? sum * a[i * size + i] : sum;
        }
    }

    /// <summary>
    /// Back-substitutes the first <paramref name="count"/> unknowns; the others must be solved already.
    /// </summary>
    public static void Backward(ReadOnlySpan<double> a, int size, int count, Span<double> x)
    {
        for (int i = count - 1; i >= 0; i--)
        {
            double sum = x[i];
            for (int k = size - 1; k > i; k--)
                sum -= a[k * size + i] * x[k];
            x[i] = sum * a[i * size + i];
        }
    }

    /// <summary>Solves with a matrix that has been eliminated in full.</summary>
    public static void Solve(ReadOnlySpan<double> a, int size, Span<double> x)
    {
        Forward(a, size, size, x);
        Backward(a, size, size, x);
    }
}
