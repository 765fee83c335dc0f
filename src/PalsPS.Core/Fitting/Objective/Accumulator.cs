using System.Runtime.CompilerServices;
using PalsPS.Fitting.Data;
using PalsPS.Models;
using PalsPS.Models.Columns;
using PalsPS.Models.Simd;

namespace PalsPS.Fitting.Objective;

/// <summary>
/// Sums the statistic, and the weighted products of all pairs of columns, block by block, so that the Jacobian is never
/// stored. After the signal's columns come the background's, then the residual y − f, and last the weights.
/// </summary>
internal abstract class Accumulator
{
    /// <summary>
    /// The model is held above this, so that a channel with no background cannot make the likelihood infinite.
    /// </summary>
    public const double LeastModel = 1e-10;

    /// <summary>The residual and the weights.</summary>
    public const int OwnColumns = 2;

    /// <summary>The number of columns in the products: all but the weights.</summary>
    public abstract int Size { get; }

    /// <summary>Symmetric, row-major, <see cref="Size"/> by <see cref="Size"/>.</summary>
    public abstract double[] Products { get; }

    public static Accumulator Create(SignalModel signal, BackgroundModel background, bool wide) =>
        wide ? new Accumulator<WideLanes>(signal, background) : new Accumulator<UsualLanes>(signal, background);

    /// <summary>
    /// The statistic of f = background + amplitude · signal. <paramref name="curve"/>, if given, receives f in the
    /// data's layout.
    /// </summary>
    public abstract double Run(BinnedCounts data, double amplitude, bool derivatives, double[]? curve);
}

internal sealed class Accumulator<T>(SignalModel signal, BackgroundModel background) : Accumulator
    where T : struct, ILanes<T>
{
    /// <summary>Stands in for y/f where y = 0, so that y·ln(y/f) is zero and not NaN.</summary>
    private const double LeastRatio = 1e-200;

    private readonly ColumnSet _columns = signal.Columns;
    private readonly ColumnProducts<T> _products = new(signal.Columns, signal.Columns.Count + background.Count + 1);

    public override int Size => _products.Size;

    public override double[] Products => _products.Sums;

    private int Residual => _products.Size - 1;

    private int Weight => _products.Size;

    [MethodImpl(Lanes.Hot)]
    public override double Run(BinnedCounts data, double amplitude, bool derivatives, double[]? curve)
    {
        double statistic = 0;
        if (derivatives)
            _products.Clear();
        for (int b = 0; b < data.Blocks.Length; b++)
        {
            Block block = data.Blocks[b];
            int end = Lanes.RoundUp(block.Count, T.Count);
            signal.Fill(block, derivatives, mayFold: true);
            SetBackground(block, data.Sizes[b], end);
            AddSignal(amplitude, end);
            if (curve is not null)
                _columns.Values(Residual, end).CopyTo(curve.AsSpan(data.Offsets[b]));

            statistic += data.Poisson ? Deviance(data, b, end) : ChiSquare(data, b, end);
            if (derivatives)
                _products.AddBlock(end);
        }

        if (derivatives)
            _products.Complete();
        return statistic;
    }

    /// <summary>
    /// Fills the background's columns, and starts f with their sum. f is built in the residual's column.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void SetBackground(Block block, int channelsPerBin, int end)
    {
        ref double model = ref _columns[Residual];
        for (int term = 0; term < background.Count; term++)
        {
            int column = _columns.Count + term;
            background.Fill(term, block, channelsPerBin, _columns.Values(column, end));
            ref double basis = ref _columns[column];
            T coefficient = background.Coefficients[term];
            for (nint i = 0; i < end; i += T.Count)
            {
                T soFar = term == 0 ? 0.0 : T.Load(ref model, i);
                T.Store(T.MultiplyAdd(coefficient, T.Load(ref basis, i), soFar), ref model, i);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddSignal(double amplitude, int end)
    {
        ref double model = ref _columns[Residual];
        double[] shares = signal.Decays.Share.Values;
        for (int c = 0; c < shares.Length; c++)
        {
            if (!_columns.Alive[c])
                continue;
            ref double response = ref _columns[c];
            T factor = amplitude * shares[c];
            for (nint i = 0; i < end; i += T.Count)
                Lanes.Add(ref model, i, factor, T.Load(ref response, i));
        }
    }

    /// <summary>2 Σ [f − y + y ln(y/f)], with weights 1/f.</summary>
    [MethodImpl(Lanes.Hot)]
    private double Deviance(BinnedCounts data, int block, int end)
    {
        ref double counts = ref Lanes.At(data.Counts, data.Offsets[block]);
        ref double mask = ref Lanes.At(data.Weights, data.Offsets[block]);
        ref double residual = ref _columns[Residual];
        ref double weight = ref _columns[Weight];
        T sum = 0.0;
        for (nint i = 0; i < end; i += T.Count)
        {
            T f = T.Max(T.Load(ref residual, i), LeastModel);
            T y = T.Load(ref counts, i);
            T used = T.Load(ref mask, i);
            T inverse = used / f;
            T logRatio = Elementary.Log(T.Max(y * inverse, LeastRatio));
            sum += T.MultiplyAdd(y, logRatio, (f - y) * used);
            T.Store(y - f, ref residual, i);
            T.Store(inverse, ref weight, i);
        }

        return 2 * T.Sum(sum);
    }

    /// <summary>Σ w (y − f)², with the data's weights.</summary>
    [MethodImpl(Lanes.Hot)]
    private double ChiSquare(BinnedCounts data, int block, int end)
    {
        ref double counts = ref Lanes.At(data.Counts, data.Offsets[block]);
        ref double weights = ref Lanes.At(data.Weights, data.Offsets[block]);
        ref double residual = ref _columns[Residual];
        ref double weight = ref _columns[Weight];
        T sum = 0.0;
        for (nint i = 0; i < end; i += T.Count)
        {
            T r = T.Load(ref counts, i) - T.Load(ref residual, i);
            T w = T.Load(ref weights, i);
            sum = T.MultiplyAdd(r * w, r, sum);
            T.Store(r, ref residual, i);
            T.Store(w, ref weight, i);
        }

        return T.Sum(sum);
    }
}
