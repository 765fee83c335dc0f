namespace PalsPS;

/// <summary>One spectrum's statistic, or the sum over several, as the optimizers see it.</summary>
internal sealed class FitProblem : ILeastSquaresProblem
{
    private readonly SpectrumObjective[] _parts;
    private readonly Budget _budget;
    private readonly NormalMatrix _pattern;
    private readonly double[] _gradient;

    public FitProblem(
        SpectrumObjective[] parts,
        double[][] states,
        Budget budget,
        bool eliminate = true,
        bool[]? shared = null
    )
    {
        _parts = parts;
        _budget = budget;
        States = new double[parts.Length][];
        Maps = new ParameterMap[parts.Length];
        int[] own = new int[parts.Length];
        for (int b = 0; b < parts.Length; b++)
        {
            States[b] = [.. states[b]];
            Maps[b] = new ParameterMap(parts[b].Space, states[b], eliminate, shared);
            own[b] = Maps[b].Own;
        }
        _pattern = new NormalMatrix(own, Maps[0].Count - Maps[0].Own);
        Lower = new double[_pattern.Size];
        Upper = new double[_pattern.Size];
        Start = new double[_pattern.Size];
        _gradient = new double[states[0].Length];
        for (int b = 0; b < parts.Length; b++)
        {
            for (int k = 0; k < Maps[b].Count; k++)
            {
                int i = _pattern.Index(b, k);
                Lower[i] = Maps[b].Lower[k];
                Upper[i] = Maps[b].Upper[k];
                Start[i] = states[b][Maps[b].Independent[k]];
            }
        }
    }

    public double[] Lower { get; }
    public double[] Upper { get; }
    public double[] Start { get; }
    public ParameterMap[] Maps { get; }

    /// <summary>The states of the point last looked at.</summary>
    public double[][] States { get; }

    /// <summary>The augmented Lagrangian's terms, for a single spectrum whose sums are not eliminated.</summary>
    public SumPenalty? Penalty { get; init; }

    /// <summary>The value of <see cref="Budget.Used"/> at which a search gives up.</summary>
    public int StopAt { get; set; } = int.MaxValue;

    /// <summary>How often a point was refused because a dependent share left its bounds.</summary>
    public int Refusals { get; private set; }

    public bool Exhausted => _budget.Exhausted || _budget.Used >= StopAt;

    public NormalMatrix CreateMatrix() => _pattern.CreateLike();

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
        for (int b = 0; b < _parts.Length; b++)
        {
            for (int k = 0; k < Maps[b].Count; k++)
            {
                scales[_pattern.Index(b, k)] = _parts[b]
                    .Space.Scale(States[b], Maps[b].Independent[k], _parts[b].Data.Mean);
            }
        }
    }

    public double Value(ReadOnlySpan<double> x)
    {
        if (!Enter(x))
            return double.PositiveInfinity;
        double value = Penalty?.Value(States[0]) ?? 0;
        for (int b = 0; b < _parts.Length; b++)
            value += _parts[b].Evaluate(States[b], derivatives: false);
        return value;
    }

    public double Expand(ReadOnlySpan<double> x, Span<double> gradient, NormalMatrix matrix)
    {
        if (!Enter(x))
            return double.PositiveInfinity;
        double value = Penalty?.Value(States[0]) ?? 0;
        gradient.Clear();
        for (int b = 0; b < _parts.Length && double.IsFinite(value); b++)
        {
            value += _parts[b].Evaluate(States[b], derivatives: true);
            _parts[b].Project(States[b], Maps[b], _gradient, matrix.Blocks[b]);
            for (int k = 0; k < Maps[b].Count; k++)
                gradient[_pattern.Index(b, k)] += _gradient[k];
        }
        Penalty?.AddTo(States[0], Maps[0], gradient, matrix.Blocks[0]);
        return value;
    }

    /// <summary>
    /// Each state's covariance: the inverse of H. A ridge far below what any measurement gives keeps it finite, so that
    /// a direction which the data do not determine shows as a huge error, where a pseudoinverse would report none.
    /// </summary>
    public double[][][] Covariances(Minimum minimum)
    {
        double[] ridge = new double[_pattern.Size];
        double[] scales = new double[_pattern.Size];
        double[] diagonal = new double[_pattern.Size];
        NormalMatrix matrix = minimum.Matrix ?? CreateMatrix();
        if (minimum.Matrix is null)
            Expand(minimum.X, ridge, matrix);
        matrix.Diagonal(diagonal);
        Scales(minimum.X, scales);

        // The columns of two equal components cancel, and leave rounding noise in H that is in proportion to the
        // counts.
        double counts = _parts.Max(part => part.Data.Total);
        for (double relative = 1e-15; relative < 1e-8; relative *= 10)
        {
            for (int i = 0; i < ridge.Length; i++)
                ridge[i] = relative * Math.Abs(diagonal[i]) + (relative * counts + 1e-12) / (scales[i] * scales[i]);
            if (matrix.Factor(ridge))
                return [.. Maps.Select((map, b) => map.Spread(matrix.Inverse(b)))];
        }
        throw PalsException.CannotFit(
            _parts[0].Data.Label,
            "the search ended where the model is too far from the counts for errors to be computed. "
                + "Check the file, the window and the start values, or use method = auto."
        );
    }

    private bool Enter(ReadOnlySpan<double> x)
    {
        _budget.Spend();
        bool feasible = Apply(x);
        if (!feasible)
            Refusals++;
        return feasible;
    }
}
