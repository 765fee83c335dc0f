using System.Runtime.CompilerServices;

namespace PalsPS;

/// <summary>
/// The statistic of one spectrum as a function of a state, for f = B + area · S / ΣS. Under the Poisson objective the
/// area is fitted; under χ² it is Σ(y − B). One instance serves one thread, and allocates nothing once built.
/// </summary>
internal sealed class SpectrumObjective
{
    private readonly ModelShape _model;
    private readonly Accumulator _accumulator;
    private readonly double[] _totals;
    private readonly double[] _slopes;
    private readonly double[] _weighted;
    private double _total;

    public SpectrumObjective(ParameterSpace space, BinnedCounts data, int lanes = 0)
    {
        Space = space;
        Data = data;
        _model = new ModelShape(space.Layout);
        _accumulator = Accumulator.Create(_model.Shape, _model.Plan(space.Free), lanes == 0 ? Lanes.Best : lanes);
        _totals = new double[_accumulator.Size - 2];
        _weighted = new double[_accumulator.Size];
        _slopes = new double[space.Free.Length * _accumulator.Size];
    }

    public ParameterSpace Space { get; }
    public BinnedCounts Data { get; }

    /// <summary>N of the last evaluation: the signal counts over all time.</summary>
    public double Amplitude { get; private set; }

    public static SpectrumObjective Of(PalsModel model, BinnedCounts data) =>
        new(new ParameterSpace(model, data.Poisson), data);

    /// <summary>Under χ² this also writes the area into the state.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Evaluate(double[] state, bool derivatives, double[]? curve = null)
    {
        Kernel kernel = _accumulator.Kernel;
        _model.Set(state);
        kernel.Prepare();
        Array.Clear(_totals);
        foreach (Block span in Data.Spans)
        {
            kernel.Fill(span, derivatives);
            for (int c = 0; c < (derivatives ? _totals.Length : kernel.Shape.Share.Length); c++)
                _totals[c] += kernel.Column(c);
        }
        _total = Vectors.Dot(kernel.Shape.Share, _totals);
        if (!(_total > 1e-12))
            return double.PositiveInfinity;

        double background = state[Space.Layout[Quantity.Background]];
        if (!Data.Poisson)
            state[^1] = Data.Total - Data.Channels * background;
        Amplitude = state[^1] / _total;
        double statistic = _accumulator.Run(Data, Amplitude, background, derivatives, curve);
        return double.IsFinite(statistic) ? statistic : double.PositiveInfinity;
    }

    /// <summary>
    /// Carries the last evaluation's sums from the kernel's columns over to the unknowns: g = −JᵀW(y − f) and H = JᵀWJ.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Project(double[] state, ParameterMap map, Span<double> gradient, double[] matrix)
    {
        int size = _accumulator.Size;
        int columns = size - 1;
        int count = map.Count;
        double[] products = _accumulator.Products;
        for (int k = 0; k < count; k++)
        {
            Span<double> slope = _slopes.AsSpan(k * size, columns);
            Slope(state, map.Independent[k], map.Dependent[k], slope);
            Array.Clear(_weighted);
            for (int c = 0; c < columns; c++)
            {
                if (slope[c] == 0)
                    continue;
                for (int d = 0; d < size; d++)
                    _weighted[d] += slope[c] * products[c * size + d];
            }
            gradient[k] = -_weighted[columns];
            for (int j = 0; j <= k; j++)
            {
                matrix[k * count + j] = matrix[j * count + k] = Vectors.Dot(
                    _slopes.AsSpan(j * size, columns),
                    _weighted
                );
            }
        }
    }

    /// <summary>
    /// ∂f/∂x as coefficients of the columns, where x raises one element and lowers its family's dependent one.
    /// </summary>
    private void Slope(double[] state, int index, int dependent, Span<double> slope)
    {
        slope.Clear();
        double perSignal;
        if (index == Space.Layout.Area)
        {
            perSignal = 1 / _total;
        }
        else if (index == Space.Layout[Quantity.Background])
        {
            slope[^1] = 1;
            perSignal = Data.Poisson ? 0 : -Data.Channels / _total;
        }
        else
        {
            _model.AddSlope(state, index, Amplitude, _accumulator.Kernel.Plan, slope);
            if (dependent >= 0)
                _model.AddSlope(state, dependent, -Amplitude, _accumulator.Kernel.Plan, slope);
            perSignal = -Vectors.Dot(_totals, slope) / _total;
        }
        for (int c = 0; c < _model.Shape.Share.Length; c++)
            slope[c] += perSignal * _model.Shape.Share[c];
    }
}
