using System.Runtime.CompilerServices;
using PalsPS.Fitting.Data;
using PalsPS.Models;
using PalsPS.Models.Columns;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Models.Simd;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Objective;

/// <summary>
/// The deviance or χ² of a spectrum's counts, for f = B + area · S / ΣS. Under the Poisson objective the area is
/// fitted; under χ² it is Σ(y − B).
/// </summary>
internal sealed class CountsTerm : IObjectiveTerm
{
    /// <summary>With less of the signal than this in the window, ΣS is only rounding noise.</summary>
    private const double LeastSignal = 1e-12;

    private readonly ModelLayout _layout;
    private readonly SignalModel _signal;
    private readonly BackgroundModel _background;
    private readonly Accumulator _accumulator;

    // Each column's sum over the window: the signal's, and under χ² the background's.
    private readonly double[] _signalTotals;
    private readonly double[] _backgroundTotals;

    private readonly ColumnSlopes _slopes;
    private readonly double[] _slope;
    private double _signalTotal;

    public CountsTerm(ParameterSpace space, BinnedCounts data, bool wide)
    {
        Data = data;
        _layout = space.Layout;
        _background = new BackgroundModel(space.Model, space.Free);
        _signal = new SignalModel(space.Model, space.Free, _background.Count + Accumulator.OwnColumns, wide);
        _accumulator = Accumulator.Create(_signal, _background, wide);
        _signalTotals = new double[_signal.Columns.Count];
        _backgroundTotals = data.Poisson
            ? []
            : Array.ConvertAll(_background.Basis(data.Blocks, data.Sizes), Enumerable.Sum);
        _slope = new double[_accumulator.Size - 1];
        _slopes = new ColumnSlopes(_accumulator.Products, _accumulator.Size, _signal.Decays.Share.Values);
    }

    public BinnedCounts Data { get; }

    /// <summary>N = area / ΣS of the last evaluation.</summary>
    public double Amplitude { get; private set; }

    public double Value(double[] state) => Evaluate(state, derivatives: false);

    [MethodImpl(Lanes.Hot)]
    public double Expand(double[] state, ParameterMap map, Span<double> gradient, double[] matrix)
    {
        double statistic = Evaluate(state, derivatives: true);
        if (!double.IsFinite(statistic))
            return statistic;

        _slopes.Clear();
        foreach (double[] direction in map.Directions)
            AddSlope(state, direction);
        _slopes.AddTo(gradient, matrix);
        return statistic;
    }

    /// <summary>Under χ² this also writes the area into the state.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Evaluate(double[] state, bool derivatives, double[]? curve = null)
    {
        _signal.Set(state);
        _background.Set(state);
        SumSignal(derivatives);
        if (!(_signalTotal > LeastSignal))
            return double.PositiveInfinity;

        if (!Data.Poisson)
            state[_layout.Area] = Data.Total - Vectors.Dot(_background.Coefficients, _backgroundTotals);
        Amplitude = state[_layout.Area] / _signalTotal;

        double statistic = _accumulator.Run(Data, Amplitude, derivatives, curve);
        return double.IsFinite(statistic) ? statistic : double.PositiveInfinity;
    }

    /// <summary>ΣS and its derivatives, from one wide bin for each unbroken range.</summary>
    private void SumSignal(bool derivatives)
    {
        int filled = derivatives ? _signal.Columns.Count : _signal.Decays.Count;
        Array.Clear(_signalTotals);
        foreach (Block span in Data.Spans)
        {
            _signal.Fill(span, derivatives);
            for (int c = 0; c < filled; c++)
                _signalTotals[c] += _signal.Columns[c];
        }

        _signalTotal = Vectors.Dot(_signal.Decays.Share.Values, _signalTotals);
    }

    /// <summary>∂f/∂x = ∂B + N·∂S + ∂N·S as coefficients of the columns, with ∂N = (∂area − N·∂ΣS) / ΣS.</summary>
    private void AddSlope(double[] state, double[] direction)
    {
        Span<double> slope = _slope;
        slope.Clear();
        _signal.AddSlope(state, direction, Amplitude, slope);
        Span<double> backgroundSlope = slope[_signal.Columns.Count..];
        _background.SetSlope(direction, backgroundSlope);

        double areaSlope = Data.Poisson ? direction[_layout.Area] : -Vectors.Dot(backgroundSlope, _backgroundTotals);
        double amplitudeSlope = (areaSlope - Vectors.Dot(_signalTotals, slope)) / _signalTotal;
        _slopes.Add(slope, amplitudeSlope);
    }
}
