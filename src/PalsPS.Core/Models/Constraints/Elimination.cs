namespace PalsPS.Models.Constraints;

/// <summary>Solves linear equations for some of the free elements, by Gauss–Jordan elimination.</summary>
internal static class Elimination
{
    /// <summary>Equations have coefficients of order one, so a smaller one is what rounding left of a zero.</summary>
    private const double Negligible = 1e-11;

    /// <summary>
    /// One equation for each dependent element, in which that has the coefficient 1 and no other dependent or fixed
    /// element appears. Elements become dependent in the order of <paramref name="candidates"/>, as far as they can.
    /// </summary>
    public static List<(int Dependent, LinearEquation Equation)> Solve(
        IEnumerable<LinearEquation> equations,
        bool[] free,
        double[] state,
        List<int> candidates
    )
    {
        List<double[]> rows = [.. equations.Select(equation => RowOf(equation, free, state))];
        List<int> dependents = [];
        foreach (int candidate in candidates)
        {
            int done = dependents.Count;
            int pivot = LargestFrom(rows, done, candidate);
            if (pivot < 0)
                continue;
            (rows[done], rows[pivot]) = (rows[pivot], rows[done]);
            ClearColumn(rows, rows[done], candidate);
            dependents.Add(candidate);
        }
        return [.. dependents.Select((dependent, r) => (dependent, new LinearEquation(rows[r][..^1], rows[r][^1])))];
    }

    /// <summary>The coefficients of the free elements, and last the constant that the fixed ones leave.</summary>
    private static double[] RowOf(LinearEquation equation, bool[] free, double[] state)
    {
        double[] row = [.. equation.Coefficients, equation.Constant];
        for (int i = 0; i < free.Length; i++)
        {
            if (free[i] || row[i] == 0)
                continue;
            row[^1] -= row[i] * state[i];
            row[i] = 0;
        }
        return row;
    }

    private static int LargestFrom(List<double[]> rows, int first, int column)
    {
        (int Row, double Size) largest = (-1, Negligible);
        for (int r = first; r < rows.Count; r++)
        {
            if (Math.Abs(rows[r][column]) > largest.Size)
                largest = (r, Math.Abs(rows[r][column]));
        }

        return largest.Row;
    }

    private static void ClearColumn(List<double[]> rows, double[] pivot, int column)
    {
        double divisor = pivot[column];
        for (int i = 0; i < pivot.Length; i++)
            pivot[i] /= divisor;
        foreach (double[] row in rows)
        {
            double factor = row[column];
            if (row == pivot || factor == 0)
                continue;
            for (int i = 0; i < row.Length; i++)
            {
                double rest = row[i] - factor * pivot[i];
                row[i] = Math.Abs(rest) < Negligible * Math.Abs(row[i]) ? 0 : rest;
            }
        }
    }
}
