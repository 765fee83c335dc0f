using PalsPS.Common;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Objective;

/// <summary>One spectrum's statistic, or the sum over several, as the optimizers see it.</summary>
internal sealed class FitProblem : ILeastSquaresProblem
{
    // The ridge of the covariance, relative to H: from rounding noise up to what could begin to change an error.
    private const double LeastRidge = 1e-15;
    private const double MostRidge = 1e-8;

    /// <summary>With no information at all, an error is a million of its parameter's large steps.</summary>
    private const double LeastInformation = 1e-12;

    private readonly SpectrumObjective[] _parts;
    private readonly Budget _budget;
    private readonly bool _holdSums;
    private readonly Parabola? _others;
    private readonly NormalMatrix _pattern;
    private readonly double[][] _gradients;
    private readonly double[] _values;

    /// <summary>Without <paramref name="holdSums"/>, the members of a family of shares are all unknowns.</summary>
    /// <param name="others">Further spectra, which take part only with what they say of the shared unknowns.</param>
    public FitProblem(
        SpectrumObjective[] parts,
        double[][] states,
        Budget budget,
        bool holdSums = true,
        Parabola? others = null
    )
    {
        _others = others;
        _parts = parts;
        _budget = budget;
        _holdSums = holdSums;
        _gradients = Array.ConvertAll(states, state => new double[state.Length]);
        _values = new double[parts.Length];
        States = Array.ConvertAll(states, state => (double[])state.Clone());
        Maps = new ParameterMap[parts.Length];
        for (int b = 0; b < parts.Length; b++)
            Maps[b] = parts[b].Space.Map(states[b], holdSums);

        int[] own = Array.ConvertAll(Maps, map => map.Own);
        _pattern = new NormalMatrix(others is null ? own : [.. own, 0], NumberSharedUnknowns());
        Lower = new double[_pattern.Size];
        Upper = new double[_pattern.Size];
        Start = new double[_pattern.Size];
        Array.Fill(Lower, double.NegativeInfinity);
        Array.Fill(Upper, double.PositiveInfinity);
        foreach ((int k, SharedUnknown unknown) in OfOthers.Index())
            Admit(_pattern.Index(parts.Length, k), unknown.Value, unknown.Min, unknown.Max);
        for (int b = 0; b < parts.Length; b++)
        {
            for (int k = 0; k < Maps[b].Count; k++)
                Admit(_pattern.Index(b, k), states[b][Maps[b].Independent[k]], Maps[b].Lower[k], Maps[b].Upper[k]);
        }
    }

    public double[] Lower { get; }
    public double[] Upper { get; }
    public double[] Start { get; }
    public ParameterMap[] Maps { get; }

    /// <summary>The states of the point last looked at.</summary>
    public double[][] States { get; }

    /// <summary>The value of <see cref="Budget.Used"/> at which a search gives up.</summary>
    public int StopAt { get; set; } = int.MaxValue;

    /// <summary>How often a point was refused because a dependent element left its bounds.</summary>
    public int Refusals { get; private set; }

    /// <summary>The number of all unknowns, less the spectra's own.</summary>
    public int SharedUnknowns => _pattern.Size - Maps.Sum(map => map.Own);

    public bool Exhausted => _budget.Exhausted || _budget.Used >= StopAt;

    private SharedUnknown[] OfOthers => _others?.Unknowns ?? [];

    /// <summary>
    /// The same problem, with its unknowns chosen anew at the point last looked at. The other spectra's parabola knows
    /// only the shared unknowns that it was made for, so with one those must stay.
    /// </summary>
    public FitProblem Restarted()
    {
        static IEnumerable<int> Shared(FitProblem problem) =>
            problem.Maps.SelectMany(map => map.Independent[map.Own..]);

        var next = new FitProblem(_parts, States, _budget, _holdSums, _others) { StopAt = StopAt };
        return _others is null || Shared(next).SequenceEqual(Shared(this)) ? next : this;
    }

    public PalsModel ModelOf(int spectrum) => _parts[spectrum].Space.Model;

    public NormalMatrix CreateMatrix() => _pattern.CreateLike();

    /// <summary>
    /// Writes a point into <see cref="States"/>. False if a dependent element leaves its bounds there.
    /// </summary>
    public bool Apply(ReadOnlySpan<double> x)
    {
        bool feasible = true;
        for (int b = 0; b < _parts.Length; b++)
            feasible &= Maps[b].Apply(_pattern.Gather(b, x), States[b]);
        return feasible;
    }

    public void Scales(ReadOnlySpan<double> x, Span<double> scales)
    {
        Apply(x);
        for (int k = 0; k < OfOthers.Length; k++)
            scales[_pattern.Index(_parts.Length, k)] = OfOthers[k].Scale;
        for (int b = 0; b < _parts.Length; b++)
        {
            SpectrumObjective part = _parts[b];
            for (int k = 0; k < Maps[b].Count; k++)
                scales[_pattern.Index(b, k)] = part.Space.Scale(States[b], Maps[b].Independent[k], part.Data.Mean);
        }
    }

    public double Value(ReadOnlySpan<double> x)
    {
        if (!Enter(x))
            return double.PositiveInfinity;
        double value = _others?.At(_pattern.Gather(_parts.Length, x), stackalloc double[OfOthers.Length]) ?? 0;
        for (int b = 0; b < _parts.Length; b++)
            value += _parts[b].Value(States[b]);
        return value;
    }

    public double Expand(ReadOnlySpan<double> x, Span<double> gradient, NormalMatrix matrix)
    {
        if (!Enter(x))
            return double.PositiveInfinity;
        if (_budget.Workers is { Threads: > 1 } workers && _parts.Length > 1)
            ExpandAll(matrix, workers);
        else
            ExpandParts(0, _parts.Length, matrix);

        gradient.Clear();
        double value = _others is null ? 0 : ExpandOthers(_others, x, gradient, matrix);
        for (int b = 0; b < _parts.Length; b++)
        {
            value += _values[b];
            for (int k = 0; k < Maps[b].Count; k++)
                gradient[_pattern.Index(b, k)] += _gradients[b][k];
        }

        return value;
    }

    /// <summary>
    /// Each state's covariance: the inverse of H. A ridge far below what any measurement gives keeps it finite, so that
    /// a direction which the data do not determine shows as a huge error, where a pseudoinverse would report none.
    /// </summary>
    public double[][][] Covariances(Minimum minimum, out NormalMatrix matrix) =>
        TryCovariances(minimum, out matrix)
        ?? throw PalsException.CannotFit(
            _parts[0].Data.Label,
            "the search ended where the model is too far from the counts for errors to be computed. "
                + "Check the file and the window, or fit fewer parameters."
        );

    public double[][][]? TryCovariances(Minimum minimum, out NormalMatrix matrix)
    {
        double[] ridge = new double[_pattern.Size];
        double[] scales = new double[_pattern.Size];
        double[] diagonal = new double[_pattern.Size];
        matrix = minimum.Matrix ?? CreateMatrix();
        if (minimum.Matrix is null)
            Expand(minimum.X, new double[_pattern.Size], matrix);
        matrix.Diagonal(diagonal);
        Scales(minimum.X, scales);

        // The columns of two equal components cancel, and leave rounding noise in H in proportion to the counts.
        double counts = _parts.Max(part => part.Data.Total);
        for (double relative = LeastRidge; relative < MostRidge; relative *= 10)
        {
            double noise = relative * counts + LeastInformation;
            for (int i = 0; i < ridge.Length; i++)
                ridge[i] = relative * Math.Abs(diagonal[i]) + noise / (scales[i] * scales[i]);
            NormalMatrix factored = matrix;
            if (factored.Factor(ridge))
                return [.. Maps.Select((map, b) => map.Spread(factored.Inverse(b)))];
        }

        return null;
    }

    /// <summary>
    /// How each state at the minimum moves when a held element of one spectrum rises by a step: by −H⁻¹·Δg.
    /// </summary>
    public double[][] ShiftsWith(int spectrum, Quantity held, double step, NormalMatrix factored)
    {
        // Far above rounding, and small enough for the gradient to be linear.
        const double Probe = 1e-3;
        int index = _parts[spectrum].Space.Layout[held];
        ParameterMap map = Maps[spectrum];
        double[] Gradient(double by)
        {
            double[] state = [.. States[spectrum]];
            state[index] += by;
            double[] gradient = new double[map.Count];
            _parts[spectrum].Expand(state, map, gradient, new double[map.Count * map.Count]);
            return gradient;
        }

        double[] before = Gradient(0);
        double[] after = Gradient(Probe * step);
        double[] move = new double[_pattern.Size];
        for (int k = 0; k < map.Count; k++)
            move[_pattern.Index(spectrum, k)] = (before[k] - after[k]) / Probe;
        factored.Solve(move);

        double[][] shifts = [.. Maps.Select((other, b) => other.MoveOfState(_pattern.Gather(b, move).ToArray()))];

        shifts[spectrum][index] = step;
        return shifts;
    }

    /// <summary>How one spectrum's state moves with each independent error of the shared unknowns.</summary>
    public double[][] CommonErrors(int spectrum, NormalMatrix factored) =>
        Array.ConvertAll(factored.CommonErrors(spectrum), Maps[spectrum].MoveOfState);

    /// <summary>A shared unknown has to suit the bounds of every spectrum.</summary>
    private void Admit(int unknown, double start, double min, double max)
    {
        Lower[unknown] = Math.Max(Lower[unknown], min);
        Upper[unknown] = Math.Max(Lower[unknown], Math.Min(Upper[unknown], max));
        Start[unknown] = start;
    }

    /// <summary>Spectra may have different models, so their shared unknowns are matched by scope and name.</summary>
    private int[][] NumberSharedUnknowns()
    {
        Dictionary<SharedParameter, int> numbers = [];
        int NumberOf(SharedParameter parameter)
        {
            numbers.TryAdd(parameter, numbers.Count);
            return numbers[parameter];
        }

        int[][] seen = new int[_parts.Length][];
        for (int b = 0; b < _parts.Length; b++)
        {
            seen[b] = new int[Maps[b].Count - Maps[b].Own];
            for (int k = 0; k < seen[b].Length; k++)
                seen[b][k] = NumberOf(_parts[b].Space.SharedAt(Maps[b].Independent[Maps[b].Own + k]));
        }

        return _others is null ? seen : [.. seen, Array.ConvertAll(OfOthers, unknown => NumberOf(unknown.Parameter))];
    }

    /// <summary>The other spectra are the matrix's last block.</summary>
    private double ExpandOthers(Parabola others, ReadOnlySpan<double> x, Span<double> gradient, NormalMatrix matrix)
    {
        int block = _parts.Length;
        Span<double> slopes = stackalloc double[OfOthers.Length];
        double value = others.At(_pattern.Gather(block, x), slopes);
        for (int k = 0; k < slopes.Length; k++)
            gradient[_pattern.Index(block, k)] = slopes[k];
        others.Curvature.CopyTo(matrix.Blocks[block], 0);
        return value;
    }

    private bool Enter(ReadOnlySpan<double> x)
    {
        _budget.Spend();
        bool feasible = Apply(x);
        if (!feasible)
            Refusals++;
        return feasible;
    }

    /// <summary>Each thread takes one run of the spectra. They are summed afterwards, in their order.</summary>
    private void ExpandAll(NormalMatrix matrix, Workers workers)
    {
        int runs = Math.Min(workers.Threads, _parts.Length);
        workers.Run(runs, run => ExpandParts(run * _parts.Length / runs, (run + 1) * _parts.Length / runs, matrix));
    }

    private void ExpandParts(int from, int to, NormalMatrix matrix)
    {
        for (int b = from; b < to; b++)
            _values[b] = _parts[b].Expand(States[b], Maps[b], _gradients[b], matrix.Blocks[b]);
    }
}
