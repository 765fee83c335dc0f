using PalsPS.Analysis.Laws;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Trends;

/// <summary>Values for all parameters of a law, and their χ².</summary>
internal sealed record LawSolution(double[] Values, double ChiSquare);

/// <summary>
/// Finds the least χ² = rᵀ·C⁻¹·r without start values. A law is linear in its levels and slopes, which are solved for
/// directly. Its one or two other parameters are scanned over their whole range, and then refined.
/// </summary>
/// <param name="x">The law's variable at each point.</param>
/// <param name="held">For each parameter, the value at which it is held, or null.</param>
internal sealed class LawSearch(Law law, double[] x, double[] y, PointCovariance covariance, double?[] held)
{
    /// <summary>In χ². The values are then good to a thousandth of their errors.</summary>
    private const double Tolerance = 1e-6;

    private readonly int[] _linear = [.. Enumerable.Range(0, held.Length).Where(j => law.Parameters[j].Range is null)];

    /// <summary>For each parameter that is searched for, its range. Null for the others.</summary>
    public SearchRange?[] Ranges { get; } =
    [.. law.Parameters.Select((parameter, j) => held[j] is null ? parameter.Range?.Invoke(x) : null)];

    public LawSolution Solve()
    {
        int[] searched = [.. Enumerable.Range(0, held.Length).Where(j => Ranges[j] is not null)];
        IEnumerable<double[]> trials = [Array.ConvertAll(held, value => value ?? 0)];
        foreach (int j in searched)
            trials = trials.SelectMany(trial => Ranges[j]!.Scan().Select(value => With(trial, j, value)));

        LawSolution best = trials.Select(WithBestLevels).MinBy(solution => solution.ChiSquare)!;
        if (searched.Length == 0)
            return best;

        var places = new Places(this, searched, best.Values);
        return places.SolutionAt(NelderMead.Minimize(places, places.Start, Tolerance).X);
    }

    /// <summary>The least χ² with one more parameter held.</summary>
    public double ChiSquareWith(int parameter, double value) =>
        new LawSearch(law, x, y, covariance, With(held, parameter, value)).Solve().ChiSquare;

    private static T[] With<T>(T[] values, int place, T value) => [.. values[..place], value, .. values[(place + 1)..]];

    /// <summary>Takes the searched parameters as they are, and solves for the free linear ones.</summary>
    private LawSolution WithBestLevels(double[] trial)
    {
        double[] values = [.. trial];
        Array.ForEach(_linear, j => values[j] = 0);

        // A linear parameter's column is the law with that parameter at one, and the other linear ones at zero.
        double[] rest = [.. y];
        List<double[]> columns = [];
        foreach (int j in _linear)
        {
            double[] unit = With(values, j, 1);
            double[] column = Array.ConvertAll(x, at => law.At(at, unit));
            if (held[j] is { } value)
                Vectors.AddTo(rest, -value, column);
            else
                columns.Add(column);
        }

        double[][] gains = LinearFit.Gains([.. columns], covariance);
        double[] levels = Array.ConvertAll(gains, gain => Vectors.Dot(gain, rest));
        foreach ((double level, double[] column) in levels.Zip(columns))
            Vectors.AddTo(rest, -level, column);

        int next = 0;
        Array.ForEach(_linear, j => values[j] = held[j] ?? levels[next++]);
        double chiSquare = Vectors.Dot(rest, covariance.Weighted(rest));
        return new LawSolution(values, double.IsNaN(chiSquare) ? double.PositiveInfinity : Math.Max(chiSquare, 0));
    }

    /// <summary>χ² by each searched parameter's place in its range, from 0 to 1.</summary>
    private sealed class Places(LawSearch search, int[] searched, double[] values) : IBoundedProblem
    {
        /// <summary>In steps of the scan. The simplex starts at a tenth of a scale, and so at half a step.</summary>
        private const double Scale = 5;

        public double[] Lower { get; } = new double[searched.Length];
        public double[] Upper { get; } = Array.ConvertAll(searched, _ => 1.0);
        public bool Exhausted => false;
        public double[] Start => Array.ConvertAll(searched, j => search.Ranges[j]!.PlaceOf(values[j]));

        public double Value(ReadOnlySpan<double> x) => SolutionAt(x).ChiSquare;

        public void Scales(ReadOnlySpan<double> x, Span<double> scales)
        {
            foreach ((int k, int j) in searched.Index())
                scales[k] = Scale / search.Ranges[j]!.Steps;
        }

        public LawSolution SolutionAt(ReadOnlySpan<double> places)
        {
            double[] trial = [.. values];
            foreach ((int k, int j) in searched.Index())
                trial[j] = search.Ranges[j]!.At(places[k]);
            return search.WithBestLevels(trial);
        }
    }
}
