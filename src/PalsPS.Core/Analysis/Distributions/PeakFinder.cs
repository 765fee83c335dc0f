namespace PalsPS;

/// <summary>Divides a distribution into peaks at its valleys.</summary>
internal static class PeakFinder
{
    /// <summary>Peaks with less of the intensity than this are not listed.</summary>
    private const double LeastShare = 5e-4;

    public static PalsPeak[] Find(double[] grid, double[] amplitudes, Func<double[], double> variance)
    {
        List<PalsPeak> peaks = [];
        double total = amplitudes.Take(grid.Length).Sum();
        for (int from = 0, i = 1; i <= grid.Length; i++)
        {
            bool valley =
                i < grid.Length - 1 && amplitudes[i] <= amplitudes[i - 1] && amplitudes[i] < amplitudes[i + 1];
            if (!valley && i < grid.Length)
                continue;
            if (amplitudes[from..i].Sum() >= LeastShare * total)
                peaks.Add(Describe(grid, amplitudes, from, i, total, variance));
            from = i;
        }
        return [.. peaks];
    }

    private static PalsPeak Describe(
        double[] grid,
        double[] amplitudes,
        int from,
        int to,
        double total,
        Func<double[], double> variance
    )
    {
        double sum = amplitudes[from..to].Sum();
        double mean = Vectors.Dot(grid.AsSpan(from..to), amplitudes.AsSpan(from)) / sum;
        double square =
            Enumerable.Range(from, to - from).Sum(j => amplitudes[j] * (grid[j] - mean) * (grid[j] - mean)) / sum;
        double width = Math.Sqrt(square);
        double Error(Func<double, double> inside, double outside = 0) =>
            Math.Sqrt(Math.Max(0, variance([.. grid.Select((tau, j) => j >= from && j < to ? inside(tau) : outside)])));

        return new PalsPeak(
            mean,
            Error(tau => (tau - mean) / sum),
            width,
            width > 0 ? Error(tau => ((tau - mean) * (tau - mean) - square) / (2 * width * sum)) : 0,
            sum / total,
            Error(_ => (1 - sum / total) / total, -sum / (total * total))
        );
    }
}
