namespace PalsPS;

/// <summary>
/// Inverts a spectrum into a distribution of lifetimes, with the resolution, time zero and source term of a discrete
/// fit.
/// </summary>
internal sealed class Inversion
{
    public const string MaxEnt = "MaxEnt";
    public const string Smooth = "Smooth";
    private const double PointsPerDecade = 40;

    private readonly PalsFit _fit;
    private readonly IReadOnlyList<PalsWarning> _warnings;
    private readonly CancellationToken _cancellation;
    private readonly BinnedCounts _data;
    private readonly double[] _grid;
    private readonly double[] _target;
    private readonly double[] _variance;
    private readonly double[][] _columns;

    public Inversion(PalsFit fit, double? shortest, double? longest, CancellationToken cancellation = default)
    {
        var data = new FitData(fit.Spectrum, fit.Config with { Method = Methods.Trf });
        _cancellation = cancellation;
        _warnings = fit.Warnings;
        fit = Broadened(fit, data, cancellation);
        double[] taus = SampleComponents.Of(fit.Model.Layout, fit.State).Tau;
        double from = shortest ?? Math.Clamp(taus.Min() / 2.5, 0.02, 0.1);
        double to = longest ?? Math.Max(Math.Min(4 * taus.Max(), 300), 10 * from);
        if (!(to > 1.5 * from) || to > 1e6 * from)
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                $"lifetimes from {Numbers.Short(from)} to {Numbers.Short(to)} ns are no usable range. "
                    + "Make -MaxTau from 1.5 to a million times -MinTau."
            );
        }
        if (!(fit.SignalCounts > 0))
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                "the fit found no decay above the background. Mend the fit first."
            );
        }

        _fit = fit;
        _data = data.Coarse;
        _grid = LifetimeBasis.Grid(from, to, 1 + (int)(PointsPerDecade * Math.Log10(to / from)));
        var basis = new LifetimeBasis(_data, fit.Model.Layout, fit.State, _grid, fit.Model[Quantity.Background].Free);
        _columns =
        [
            .. basis.Columns.Select(
                (column, j) => column.Select(value => j < _grid.Length ? value * fit.SignalCounts : value).ToArray()
            ),
        ];

        // Variances from the discrete fit's curve, because those from the counts would bias the result downwards.
        _target = basis.Target;
        _variance = Curve(fit.State);
    }

    public PalsDistribution Run(string method, double? strength)
    {
        (double[][] matrix, double[] right) = LifetimeBasis.NormalEquations(_columns, _target, _variance);
        Regulariser regulariser =
            method == Smooth
                ? new SmoothRegulariser(matrix, right, _grid.Length)
                : new EntropyRegulariser(matrix, right, _grid.Length);

        // Strengths fall from far too strong, each solution starting the next. The one chosen is the strongest whose χ²
        // exceeds that of the unpenalised solution by no more than noise would, given the freedom that solution uses.
        double[] free = NonNegativeLeastSquares.Solve(matrix, right);
        double allowed = ChiSquare(free) + free.Count(amplitude => amplitude > 0);
        double current = Math.Max(100 * _fit.SignalCounts, strength ?? 0);
        double[] amplitudes = regulariser.Solve(current, null);
        while (strength is null ? ChiSquare(amplitudes) > allowed && current > 1e-3 : current > strength)
        {
            _cancellation.ThrowIfCancellationRequested();
            current = Math.Max(current / (ChiSquare(amplitudes) > allowed + 100 ? 3 : 1.3), strength ?? 0);
            amplitudes = regulariser.Solve(current, amplitudes);
        }

        double total = amplitudes.Take(_grid.Length).Sum();
        double spacing = Math.Log(_grid[1] / _grid[0]);
        double reduced = ChiSquare(amplitudes) / Math.Max(1, _target.Length - _fit.Unknowns);
        if (!(total > 0))
        {
            throw PalsException.CannotAnalyse(
                _fit.Name,
                "no lifetime in the range explains any counts. Widen -MinTau and -MaxTau."
            );
        }
        List<PalsWarning> warnings = [.. _warnings];
        if (Math.Max(amplitudes[0], amplitudes[_grid.Length - 1]) > 0.002 * total)
        {
            warnings.Add(
                new(
                    "EdgePeak",
                    "The distribution runs into an end of its range. At the short end that often means an error in "
                        + "time zero; otherwise widen -MinTau or -MaxTau."
                )
            );
        }
        return new PalsDistribution(
            _fit.Name,
            method,
            [.. _grid],
            [.. amplitudes.Take(_grid.Length).Select(amplitude => amplitude / (total * spacing))],
            PeakFinder.Find(_grid, amplitudes, Variance(regulariser, current, amplitudes)),
            current,
            reduced,
            [.. warnings]
        );
    }

    /// <summary>
    /// A sharp component that stands in for a broad one pulls the fitted resolution askew, and the inversion would make
    /// up for that with false peaks. So if a spread of one lifetime fits better by three errors, the resolution comes
    /// from that fit.
    /// </summary>
    private static PalsFit Broadened(PalsFit fit, FitData data, CancellationToken cancellation)
    {
        if (fit.Joint is not null || fit.Model.Uses(Quantity.Sigma))
            return fit;
        return fit.Model.Layout.Indices(Quantity.Sigma)
            .Select(sigma =>
                Fitter.Fit(
                    data,
                    fit.Model.Map((parameter, i) => i == sigma ? parameter with { GivenFree = true } : parameter),
                    cancellation
                )
            )
            .Where(broad => broad.Converged && broad.Statistic < fit.Statistic - 9)
            .MinBy(broad => broad.Statistic)
            ?? fit;
    }

    private double ChiSquare(double[] amplitudes)
    {
        double[] residual = [.. _target];
        for (int j = 0; j < amplitudes.Length; j++)
        {
            for (int i = 0; i < residual.Length; i++)
                residual[i] -= amplitudes[j] * _columns[j][i];
        }
        return residual.Select((r, i) => r * r / Math.Max(_variance[i], 1)).Sum();
    }

    private double[] Curve(double[] state)
    {
        double[] curve = new double[_data.Counts.Length];
        SpectrumObjective.Of(_fit.Model, _data).Evaluate(state, derivatives: false, curve);
        return _data.Unpadded(curve);
    }

    /// <summary>
    /// The variance of a function of the amplitudes, given its gradient, from the curvature of the penalised χ². The
    /// discrete fit's free resolution and source parameters join as further columns, so that their errors count too.
    /// </summary>
    private Func<double[], double> Variance(Regulariser regulariser, double strength, double[] amplitudes)
    {
        var map = new ParameterMap(new ParameterSpace(_fit.Model, true), _fit.State, eliminate: true);
        List<double[]> columns = [.. _columns];
        for (int k = 0; k < map.Count; k++)
        {
            int index = map.Independent[k];
            if (index < _fit.Model.Layout[Quantity.SourceFraction] || index >= _fit.Model.Layout[Quantity.Background])
                continue;
            double[] moved = [.. _fit.State];
            moved[index] += 1e-6;
            if (map.Dependent[k] >= 0)
                moved[map.Dependent[k]] -= 1e-6;
            columns.Add([.. Curve(moved).Zip(_variance, (after, before) => (after - before) / 1e-6)]);
        }

        int size = columns.Count;
        double[] flat =
        [
            .. LifetimeBasis.NormalEquations([.. columns], _target, _variance).Matrix.SelectMany(row => row),
        ];
        for (int i = 0; i < size; i++)
            flat[i * size + i] = flat[i * size + i] * (1 + 1e-12) + 1e-12;
        regulariser.AddCurvature(strength, amplitudes, flat, size);
        if (!Cholesky.Eliminate(flat, size, size))
            return _ => double.PositiveInfinity;
        return slope =>
        {
            double[] solved = [.. slope, .. new double[size - slope.Length]];
            Cholesky.Solve(flat, size, solved);
            return Vectors.Dot(slope, solved);
        };
    }
}
