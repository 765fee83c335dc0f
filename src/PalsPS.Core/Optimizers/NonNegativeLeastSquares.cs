namespace PalsPS.Optimizers;

/// <summary>Lawson and Hanson's active-set method on the normal equations: minimises xᵀHx − 2bᵀx over x ≥ 0.</summary>
internal static class NonNegativeLeastSquares
{
    /// <summary>A column joins only if it would lower the sum of squares by the square of this.</summary>
    private const double LeastPull = 1e-6;

    /// <summary>Lawson and Hanson find three rounds a column enough; the limit only ends a cycle.</summary>
    private const int RoundsPerColumn = 10;

    public static double[] Solve(double[][] matrix, double[] right)
    {
        int n = right.Length;
        double[] x = new double[n];
        double[] factor = new double[n * n];
        double[] trial = new double[n];
        bool[] refused = new bool[n];
        var active = new List<int>();
        for (int round = 0; round < RoundsPerColumn * n; round++)
        {
            (double Pull, int Index) best = (LeastPull, -1);
            for (int i = 0; i < n; i++)
            {
                if (x[i] > 0 || refused[i] || !(matrix[i][i] > 0))
                    continue;
                double pull = (right[i] - Vectors.Dot(x, matrix[i])) / Math.Sqrt(matrix[i][i]);
                if (pull > best.Pull)
                    best = (pull, i);
            }
            if (best.Index < 0)
                break;

            active.Add(best.Index);
            if (!SolveActive(matrix, right, active, factor, trial) || !(trial[active.Count - 1] > 0))
            {
                // To rounding, this column is a combination of the active ones.
                active.RemoveAt(active.Count - 1);
                refused[best.Index] = true;
                continue;
            }
            Array.Clear(refused);
            while (!Advance(x, active, trial) && SolveActive(matrix, right, active, factor, trial))
            {
                // Each pass drops one column that the solution would make negative.
            }
        }
        return x;
    }

    /// <summary>
    /// Moves x towards the trial solution. False if an element reached zero on the way, and was dropped.
    /// </summary>
    private static bool Advance(double[] x, List<int> active, double[] trial)
    {
        (double Part, int Place) stop = (1, -1);
        for (int k = 0; k < active.Count; k++)
        {
            double now = x[active[k]];
            double reachesZeroAt = now / (now - trial[k]);
            if (trial[k] <= 0 && reachesZeroAt <= stop.Part)
                stop = (reachesZeroAt, k);
        }
        for (int k = 0; k < active.Count; k++)
            x[active[k]] += stop.Part * (trial[k] - x[active[k]]);
        if (stop.Place < 0)
            return true;
        x[active[stop.Place]] = 0;
        active.RemoveAll(i => !(x[i] > 0));
        return false;
    }

    private static bool SolveActive(
        double[][] matrix,
        double[] right,
        List<int> active,
        double[] factor,
        double[] trial
    )
    {
        int m = active.Count;
        for (int i = 0; i < m; i++)
        {
            for (int j = 0; j <= i; j++)
                factor[i * m + j] = matrix[active[i]][active[j]];
            factor[i * m + i] *= 1 + Cholesky.RoundingRidge;
            trial[i] = right[active[i]];
        }
        if (!Cholesky.Eliminate(factor, m, m))
            return false;
        Cholesky.Solve(factor, m, trial);
        return true;
    }
}
