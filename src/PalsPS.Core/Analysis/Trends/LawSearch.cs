using PalsPS.Analysis.Laws;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Trends;

/// <summary>Values for all parameters of a law, and their χ².</summary>
internal sealed record LawSolution(double[] Values, double ChiSquare);

/// <summary>
/// Finds the least χ² = rᵀ·C⁻¹·r without start values. A law is linear in its levels and slopes, which are solved for
/// directly. Its other parameters are scanned over their whole range, and the best few places are then refined.
/// </summary>
/// <param name="x">The law's variable at each point.</param>
/// <param name="held">For each parameter, the value at which it is held, or null.</param>
internal sealed class LawSearch(Law law, double[] x, double[] y, PointCovariance covariance, double?[] held)
{
    /// <summary>In χ². The values are then good to a thousandth of their errors.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>A scan of several parameters gets coarser, so that it has about this many places.</summary>
    private const double MostPlaces = 500;

    /// <summary>
    /// A coarse scan can rank the valleys wrongly, so each searched parameter adds this many descents.
    /// </summary>
    private const int DescentsPerParameter = 2;

    /// <summary>A descent along a flat valley ends after this many steps. Others need under twenty.</summary>
    private const int MostSteps = 80;

    private readonly int[] _linear = [.. Enumerable.Range(0, held.Length).Where(j => law.Parameters[j].Range is null)];

    /// <summary>For each parameter that is searched for, its range. Null for the others.</summary>
    public SearchRange?[] Ranges { get; } =
    [.. law.Parameters.Select((parameter, j) => held[j] is null ? parameter.Range?.Invoke(x) : null)];

    private int[] Searched => field ??= [.. Enumerable.Range(0, held.Length).Where(j => Ranges[j] is not null)];

    public LawSolution Solve()
    {
        int steps = (int)Math.Pow(MostPlaces, 1.0 / Math.Max(Searched.Length, 1));
        IEnumerable<double[]> trials = [Array.ConvertAll(held, value => value ?? 0)];
        foreach (int j in Searched)
            trials = trials.SelectMany(trial => Ranges[j]!.Scan(steps).Select(value => With(trial, j, value)));
        return trials
            .Select(trial => WithBestLevels(trial).Solution)
            .OrderBy(solution => solution.ChiSquare)
            .Take(Math.Max(1, DescentsPerParameter * Searched.Length))
            .Select(solution => From(solution.Values))
            .MinBy(solution => solution.ChiSquare)!;
    }

    /// <summary>The minimum that is nearest to some values.</summary>
    public LawSolution From(double[] values)
    {
        values = [.. values.Zip(held, (value, kept) => kept ?? value)];
        LawSolution start = WithBestLevels(values).Solution;
        if (Searched.Length == 0 || !double.IsFinite(start.ChiSquare))
            return start;
        var places = new Places(this, values);
        LawSolution end = places.At(TrustRegionReflective.Minimize(places, places.Start, Tolerance).X).Solution;

        // A descent is lost where no searched parameter has any effect.
        return end.ChiSquare <= start.ChiSquare ? end : start;
    }

    /// <summary>The least χ² with one more parameter held.</summary>
    public double ChiSquareWith(int parameter, double value) =>
        new LawSearch(law, x, y, covariance, With(held, parameter, value)).Solve().ChiSquare;

    private static T[] With<T>(T[] values, int place, T value) => [.. values[..place], value, .. values[(place + 1)..]];

    private double[] Weighted(double[] residuals) => covariance.Weighted(residuals);

    /// <summary>Takes the searched parameters as they are, and solves for the free linear ones.</summary>
    private (LawSolution Solution, double[] Residuals) WithBestLevels(double[] trial)
    {
        double[][] terms = Array.ConvertAll(x, at => law.Terms(at, trial, _linear));
        double[] Column(int k) => Array.ConvertAll(terms, point => point[k]);

        double[] rest = [.. y];
        Vectors.AddTo(rest, -1, Column(0));
        List<double[]> columns = [];
        foreach ((int k, int j) in _linear.Index())
        {
            if (held[j] is { } value)
                Vectors.AddTo(rest, -value, Column(k + 1));
            else
                columns.Add(Column(k + 1));
        }

        double[][] gains = LinearFit.Gains([.. columns], covariance);
        double[] levels = Array.ConvertAll(gains, gain => Vectors.Dot(gain, rest));
        foreach ((double level, double[] column) in levels.Zip(columns))
            Vectors.AddTo(rest, -level, column);

        double[] values = [.. trial];
        int next = 0;
        Array.ForEach(_linear, j => values[j] = held[j] ?? levels[next++]);
        double chiSquare = Vectors.Dot(rest, Weighted(rest));
        return (
            new LawSolution(values, double.IsNaN(chiSquare) ? double.PositiveInfinity : Math.Max(chiSquare, 0)),
            rest
        );
    }

    /// <summary>χ² by each searched parameter's place in its range, from 0 to 1.</summary>
    private sealed class Places(LawSearch search, double[] values) : ILeastSquaresProblem
    {
        /// <summary>The part of a large step over which a derivative is taken.</summary>
        private const double Difference = 1e-6;

        private readonly SearchRange[] _ranges = Array.ConvertAll(search.Searched, j => search.Ranges[j]!);
        private int _steps;

        public double[] Lower { get; } = new double[search.Searched.Length];
        public double[] Upper { get; } = Array.ConvertAll(search.Searched, _ => 1.0);
        public bool Exhausted => _steps > MostSteps;
        public double[] Start =>
            [.. search.Searched.Zip(_ranges, (j, range) => Math.Clamp(range.PlaceOf(values[j]), 0, 1))];

        public NormalMatrix CreateMatrix() =>
            new(
                [_ranges.Length],
                [
                    [],
                ]
            );

        public double Value(ReadOnlySpan<double> x) => At(x).Solution.ChiSquare;

        public double Expand(ReadOnlySpan<double> x, Span<double> gradient, NormalMatrix matrix)
        {
            _steps++;
            double[] places = x.ToArray();
            (LawSolution solution, double[] residuals) = At(places);
            double[] Slope(SearchRange range, int k)
            {
                double step = Difference * range.LargeStep;
                double[] moved = At(With(places, k, places[k] + step)).Residuals;
                return [.. moved.Zip(residuals, (after, before) => (after - before) / step)];
            }

            double[][] slopes = [.. _ranges.Select(Slope)];
            foreach ((int k, double[] weighted) in slopes.Select(search.Weighted).Index())
            {
                gradient[k] = Vectors.Dot(weighted, residuals);
                for (int m = 0; m < slopes.Length; m++)
                    matrix.Blocks[0][k * slopes.Length + m] = Vectors.Dot(weighted, slopes[m]);
            }

            return matrix.Blocks[0].All(double.IsFinite) ? solution.ChiSquare : double.PositiveInfinity;
        }

        public void Scales(ReadOnlySpan<double> x, Span<double> scales) =>
            Array.ConvertAll(_ranges, range => range.LargeStep).CopyTo(scales);

        public (LawSolution Solution, double[] Residuals) At(ReadOnlySpan<double> places)
        {
            double[] trial = [.. values];
            foreach ((int k, int j) in search.Searched.Index())
                trial[j] = _ranges[k].At(places[k]);
            return search.WithBestLevels(trial);
        }
    }
}
