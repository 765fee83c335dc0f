using PalsPS.Optimizers;

namespace PalsPS.Analysis.Trends;

/// <summary>Generalised least squares for a sum of columns, J·p.</summary>
internal static class LinearFit
{
    /// <summary>
    /// G = (Jᵀ·C⁻¹·J)⁻¹·Jᵀ·C⁻¹. Each best parameter is a weighted sum of the points, and G has its weights in a row.
    /// </summary>
    public static double[][] Gains(double[][] columns, PointCovariance covariance)
    {
        int size = columns.Length;
        double[][] weighted = Array.ConvertAll(columns, covariance.Weighted);
        double[] normal = [.. columns.SelectMany(column => weighted.Select(other => Vectors.Dot(column, other)))];
        double[] factors = Factored(normal, size);

        double[] Row(int j)
        {
            double[] inverse = new double[size];
            inverse[j] = 1;
            Cholesky.Solve(factors, size, inverse);
            double[] gain = new double[covariance.Own.Length];
            foreach ((double part, double[] column) in inverse.Zip(weighted))
                Vectors.AddTo(gain, part, column);
            return gain;
        }

        return [.. Enumerable.Range(0, size).Select(Row)];
    }

    /// <summary>
    /// Where columns are alike, the diagonal is raised until the matrix can be solved, and their errors come out huge.
    /// A column of zeros gets weights of zero.
    /// </summary>
    private static double[] Factored(double[] normal, int size)
    {
        for (double ridge = 0; ; ridge = Math.Max(10 * ridge, Cholesky.RoundingRidge))
        {
            double[] factors = [.. normal];
            for (int j = 0; j < size; j++)
            {
                double diagonal = normal[j * size + j];
                factors[j * size + j] = diagonal > 0 ? diagonal * (1 + ridge) : 1;
            }

            if (Cholesky.Eliminate(factors, size, size) || ridge > 1)
                return factors;
        }
    }
}
