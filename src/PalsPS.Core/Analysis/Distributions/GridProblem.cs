using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Models;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Distributions;

/// <summary>
/// A spectrum as a linear problem in the amplitudes of a grid of lifetimes, with the resolution, time zero and source
/// term of a discrete fit. The grid's amplitudes sum to about one.
/// </summary>
internal sealed class GridProblem
{
    /// <summary>A step in ns or in a share: far above rounding, and far below any curvature.</summary>
    private const double DifferenceStep = 1e-6;

    private readonly PalsFit _fit;
    private readonly BinnedCounts _data;
    private readonly double[][] _columns;
    private readonly double[] _target;
    private readonly List<int> _amplitudeIndices;
    private readonly double[] _expected;

    public GridProblem(PalsFit fit, BinnedCounts data, double[] grid)
    {
        _fit = fit;
        _data = data;
        var basis = new LifetimeBasis(data, fit.Model, fit.State, grid, scaled: true);
        _columns = basis.Columns;
        _target = basis.Target;
        _amplitudeIndices = basis.BackgroundIndices;
        for (int j = 0; j < grid.Length; j++)
            _columns[j] = Array.ConvertAll(_columns[j], value => value * fit.Amplitude);

        // Variances come from the discrete fit's curve, because those from the counts would bias the result downwards.
        _expected = Curve(fit.State);
        (Matrix, Right) = LifetimeBasis.NormalEquations(_columns, _target, _expected);
    }

    /// <summary>H and b in χ² = aᵀHa − 2bᵀa + a constant.</summary>
    public double[][] Matrix { get; }
    public double[] Right { get; }

    public int Bins => _target.Length;

    public double ChiSquare(double[] amplitudes)
    {
        double[] residuals = [.. _target];
        for (int j = 0; j < amplitudes.Length; j++)
            Vectors.AddTo(residuals, -amplitudes[j], _columns[j]);
        return residuals.Select((r, i) => r * r / Math.Max(_expected[i], 1)).Sum();
    }

    /// <summary>
    /// The variance of a function of the amplitudes, given its gradient, from the curvature of the penalised χ². The
    /// discrete fit's free resolution and source parameters join as further columns, so that their errors count too.
    /// </summary>
    public Func<double[], double> Variance(Regulariser regulariser, double strength, double[] amplitudes)
    {
        double[][] directions = InstrumentDirections();
        double[][] columns = [.. _columns, .. directions.Select(CurveSlope)];
        double[][] matrix = LifetimeBasis.NormalEquations(columns, _target, _expected).Matrix;
        AddPriors(matrix, directions);

        int size = columns.Length;
        double[] flat = [.. matrix.SelectMany(row => row)];
        for (int i = 0; i < size; i++)
            flat[i * size + i] = flat[i * size + i] * (1 + Cholesky.RoundingRidge) + Cholesky.RoundingRidge;
        regulariser.AddCurvature(strength, amplitudes, flat, size);
        if (!Cholesky.Eliminate(flat, size, size))
            return _ => double.PositiveInfinity;

        // A background from a range of channels is taken off the counts, and its error pulls on every column.
        double[] backgroundShift = new double[_fit.State.Length];
        int background = _fit.Model.Layout[Quantity.Background];
        backgroundShift[background] = _fit.ShiftWithBackground()[background];
        double[] pull = LifetimeBasis.NormalEquations(columns, BackgroundChange(backgroundShift), _expected).Right;

        return slope =>
        {
            double[] solved = [.. slope, .. new double[size - slope.Length]];
            Cholesky.Solve(flat, size, solved);
            return Vectors.Dot(slope, solved) + Math.Pow(Vectors.Dot(pull, solved), 2);
        };
    }

    /// <summary>
    /// How the state moves with each of the fit's unknowns that moves the resolution or the source term.
    /// </summary>
    private double[][] InstrumentDirections()
    {
        ModelLayout layout = _fit.Model.Layout;
        bool IsOfInstrument(int i) =>
            i != layout.Area && layout.Quantities[i].Part != Part.Sample && !_amplitudeIndices.Contains(i);
        double[] InstrumentPart(double[] direction) =>
            [.. direction.Select((slope, i) => IsOfInstrument(i) ? slope : 0)];

        ParameterMap map = new ParameterSpace(_fit.Model, freeArea: true).Map(_fit.State);
        return [.. map.Directions.Select(InstrumentPart).Where(direction => direction.Any(slope => slope != 0))];
    }

    private void AddPriors(double[][] matrix, double[][] directions)
    {
        int first = _columns.Length;
        foreach (LinearEquation prior in Priors.Near(_fit.Model, _fit.State))
        {
            double[] pulls = Array.ConvertAll(directions, direction => Vectors.Dot(direction, prior.Coefficients));
            for (int k = 0; k < pulls.Length; k++)
                Vectors.AddTo(matrix[first + k].AsSpan(first), pulls[k], pulls);
        }
    }

    private double[] BackgroundChange(double[] shift)
    {
        var background = new BackgroundModel(_fit.Model);
        double[][] basis = background.Basis(_data.Blocks, _data.Sizes);
        double[] change = new double[Bins];
        for (int term = 0; term < background.Count; term++)
            Vectors.AddTo(change, shift[background.Index(term)], basis[term]);
        return change;
    }

    private double[] CurveSlope(double[] direction)
    {
        double[] moved = [.. _fit.State];
        Vectors.AddTo(moved, DifferenceStep, direction);
        return [.. Curve(moved).Zip(_expected, (after, before) => (after - before) / DifferenceStep)];
    }

    private double[] Curve(double[] state)
    {
        double[] curve = new double[_data.Counts.Length];
        SpectrumObjective.Of(_fit.Model, _data).Curve(state, curve);
        return _data.Unpadded(curve);
    }
}
