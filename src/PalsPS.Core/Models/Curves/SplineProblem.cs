using PalsPS.Optimizers;

namespace PalsPS.Models.Curves;

/// <summary>
/// The Poisson likelihood of a curve's counts under level + exp(spline). In the logarithm a Gaussian is a parabola and
/// a tail is a straight line, so a few knots describe a resolution closely. The unknowns are the level and then the
/// spline's coefficients. Places are in channels, and the channels past the last knot hold only the level.
/// </summary>
internal sealed class SplineProblem : ILeastSquaresProblem
{
    /// <summary>
    /// Cells are this much finer than the closest knots, so that the curve is nearly straight within one.
    /// </summary>
    private const int CellsPerKnot = 8;

    /// <summary>
    /// Where the curve has sunk into the level, the counts do not hold its logarithm. A weak prior of this width,
    /// around the start values, does.
    /// </summary>
    private const double PriorWidth = 3;

    /// <summary>There the curve starts at this part of a channel's noise.</summary>
    private const double FaintestPerNoise = 0.01;

    /// <summary>Keeps a bin without any expected counts from making the likelihood infinite.</summary>
    private const double LeastExpected = 1e-10;

    /// <summary>A fit takes a few dozen steps.</summary>
    private const int MostEvaluations = 500;

    private readonly double[] _counts;
    private readonly int _cellsPerBin;
    private readonly int _channelsPerBin;
    private readonly int _end;

    // For each cell, the first spline that reaches it and the values of the four that do.
    private readonly int[] _first;
    private readonly double[][] _splines;
    private int _evaluations;

    public SplineProblem(double[] counts, double[] knots)
    {
        _counts = counts;
        _end = (int)knots[^1];
        double closest = knots.Zip(knots.Skip(1), (left, right) => right - left).Min();
        _cellsPerBin = (int)Math.Ceiling(CellsPerKnot / closest);
        _channelsPerBin = Math.Max(1, (int)(closest / CellsPerKnot));

        var basis = new CubicSplines(knots);
        _first = new int[_end / _channelsPerBin * _cellsPerBin];
        _splines = new double[_first.Length][];
        for (int cell = 0; cell < _first.Length; cell++)
        {
            _splines[cell] = new double[CubicSplines.Order];
            _first[cell] = basis.At((cell + 0.5) * CellWidth, _splines[cell]);
        }

        Start = StartValues(basis);
        Lower = [0, .. Enumerable.Repeat(double.NegativeInfinity, basis.Count)];
        Upper = [.. Enumerable.Repeat(double.PositiveInfinity, Start.Length)];
    }

    public double CellWidth => (double)_channelsPerBin / _cellsPerBin;

    public int Cells => _first.Length;

    public double[] Start { get; }
    public double[] Lower { get; }
    public double[] Upper { get; }

    public bool Exhausted => _evaluations >= MostEvaluations;

    public NormalMatrix CreateMatrix() =>
        new(
            [Start.Length],
            seen:
            [
                [],
            ]
        );

    public void Scales(ReadOnlySpan<double> x, Span<double> scales)
    {
        scales.Fill(PriorWidth);
        scales[0] = x[0] + 1;
    }

    /// <summary>The spline with the coefficients of these unknowns, in the middle of a cell.</summary>
    public double Spline(ReadOnlySpan<double> x, int cell) => Vectors.Dot(_splines[cell], x[(1 + _first[cell])..]);

    /// <summary>The curve's counts in a cell, without the level.</summary>
    public double Signal(ReadOnlySpan<double> x, int cell) => CellWidth * Math.Exp(Spline(x, cell));

    public double Value(ReadOnlySpan<double> x) => Expand(x, new double[x.Length], CreateMatrix());

    public double Expand(ReadOnlySpan<double> x, Span<double> gradient, NormalMatrix matrix)
    {
        _evaluations++;
        int size = x.Length;
        double[] sums = matrix.Blocks[0];
        double[] slope = new double[size];
        gradient.Clear();
        Array.Clear(sums);

        double value = 0;
        for (int bin = 0; bin < Cells / _cellsPerBin; bin++)
        {
            Array.Clear(slope);
            slope[0] = _channelsPerBin;
            double expected = x[0] * _channelsPerBin;
            for (int cell = bin * _cellsPerBin; cell < (bin + 1) * _cellsPerBin; cell++)
            {
                double signal = Signal(x, cell);
                expected += signal;
                Vectors.AddTo(slope.AsSpan(1 + _first[cell]), signal, _splines[cell]);
            }

            value += AddBin(Sum(bin * _channelsPerBin, (bin + 1) * _channelsPerBin), expected, slope, gradient, sums);
        }

        Array.Clear(slope);
        slope[0] = _counts.Length - _end;
        value += AddBin(Sum(_end, _counts.Length), x[0] * slope[0], slope, gradient, sums);

        for (int k = 1; k < size; k++)
        {
            double pull = (x[k] - Start[k]) / PriorWidth;
            value += pull * pull;
            gradient[k] += pull / PriorWidth;
            sums[k * size + k] += 1 / (PriorWidth * PriorWidth);
        }

        return double.IsFinite(value) ? value : double.PositiveInfinity;
    }

    /// <summary>Adds a bin to g and H, and gives its deviance.</summary>
    private static double AddBin(double counts, double expected, double[] slope, Span<double> gradient, double[] sums)
    {
        expected = Math.Max(expected, LeastExpected);
        Vectors.AddTo(gradient, 1 - counts / expected, slope);
        for (int k = 0; k < slope.Length; k++)
        {
            if (slope[k] != 0)
                Vectors.AddTo(sums.AsSpan(k * slope.Length), slope[k] / expected, slope);
        }

        return 2 * (expected - counts + (counts > 0 ? counts * Math.Log(counts / expected) : 0));
    }

    private double Sum(int from, int to) => _counts[from..to].Sum();

    /// <summary>Each coefficient starts at the logarithm of the mean count around its spline's centre.</summary>
    private double[] StartValues(CubicSplines basis)
    {
        double Around(int spline)
        {
            double centre = basis.Centre(spline);
            double reach =
                (basis.Centre(Math.Min(spline + 1, basis.Count - 1)) - basis.Centre(Math.Max(spline - 1, 0))) / 4;
            int from = (int)Math.Clamp(centre - reach, 0, _end - 1);
            int to = (int)Math.Clamp(centre + reach + 1, from + 1, _end);
            return Sum(from, to) / (to - from);
        }

        double[] means = [.. Enumerable.Range(0, basis.Count).Select(Around)];
        double level = _counts.Length > _end ? Sum(_end, _counts.Length) / (_counts.Length - _end) : means.Min();
        double faintest = FaintestPerNoise * Math.Sqrt(level + 1);
        return [Math.Max(level, faintest), .. means.Select(mean => Math.Log(Math.Max(mean - level, faintest)))];
    }
}
