using PalsPS.Optimizers;

namespace PalsPS.Models.Constraints;

/// <summary>
/// state = A·x + b, for one spectrum. The unknowns x are free elements of the state: the spectrum's own, and then the
/// shared ones. Each independent equation makes one more free element dependent, and b holds the fixed ones.
/// </summary>
internal sealed class ParameterMap
{
    /// <summary>
    /// A dependent element may pass its bound by this much: a start on a bound is moved by about a tenth of it.
    /// </summary>
    private const double BoundSlack = 1e-8;

    /// <summary>
    /// Elements whose room differs by less count as equal, so that rounding cannot change the choice.
    /// </summary>
    private const int RoomDecimals = 9;

    private readonly ParameterSpace _space;
    private readonly int[] _dependents;
    private readonly double[] _constants;

    public ParameterMap(ParameterSpace space, ConstraintSystem system, double[] state)
    {
        _space = space;
        LinearEquation[] equations = [.. system.Equations.Where(equation => equation.Involves(space.Free))];
        var solved = Elimination.Solve(equations, space.Free, state, Candidates(system, state));
        _dependents = [.. solved.Select(row => row.Dependent)];
        _constants = [.. solved.Select(row => row.Equation.Constant)];

        List<int> own = [];
        List<int> shared = [];
        for (int i = 0; i < state.Length; i++)
        {
            if (space.Free[i] && !_dependents.Contains(i))
                (system.Shared[i] is null ? own : shared).Add(i);
        }

        Independent = [.. own, .. shared];
        Own = own.Count;

        Directions = new double[Count][];
        for (int k = 0; k < Count; k++)
        {
            Directions[k] = new double[state.Length];
            Directions[k][Independent[k]] = 1;
            foreach ((int dependent, LinearEquation equation) in solved)
                Directions[k][dependent] = -equation.Coefficients[Independent[k]];
        }

        Lower = Array.ConvertAll(Independent, i => space.Min[i]);
        Upper = Array.ConvertAll(Independent, i => space.Max[i]);
        for (int d = 0; d < _dependents.Length; d++)
        {
            for (int k = 0; k < Count; k++)
                NarrowBox(k, _dependents[d], _constants[d]);
        }
    }

    /// <summary>The element of the state that each unknown is.</summary>
    public int[] Independent { get; }

    /// <summary>The columns of A: how the state moves with each unknown.</summary>
    public double[][] Directions { get; }

    public double[] Lower { get; }
    public double[] Upper { get; }
    public int Count => Independent.Length;

    /// <summary>How many of the unknowns are not shared.</summary>
    public int Own { get; }

    public bool SameAs(ParameterMap other) => Independent.AsSpan().SequenceEqual(other.Independent);

    /// <summary>
    /// True if an element moves, and only with shared unknowns, so that all spectra have the same value.
    /// </summary>
    public bool IsCommon(int index)
    {
        bool MovesWith(double[] direction) => direction[index] != 0;
        return !Directions[..Own].Any(MovesWith) && Directions[Own..].Any(MovesWith);
    }

    /// <summary>
    /// True if an equation involves an element that all spectra have in common, so that it counts once for all.
    /// </summary>
    public bool IsCommon(LinearEquation equation) =>
        Own < Count && equation.Coefficients.Where((coefficient, i) => coefficient != 0 && IsCommon(i)).Any();

    /// <summary>Writes the unknowns into a state. False if a dependent element then lies outside its bounds.</summary>
    public bool Apply(ReadOnlySpan<double> x, double[] state)
    {
        for (int k = 0; k < Count; k++)
            state[Independent[k]] = x[k];

        bool feasible = true;
        for (int d = 0; d < _dependents.Length; d++)
        {
            int i = _dependents[d];
            double value = _constants[d];
            for (int k = 0; k < Count; k++)
                value += Directions[k][i] * x[k];
            state[i] = Math.Clamp(value, _space.Min[i], _space.Max[i]);
            feasible &= Math.Abs(state[i] - value) < BoundSlack;
        }
        return feasible;
    }

    /// <summary>A·Δx: how the state moves when the unknowns do.</summary>
    public double[] MoveOfState(double[] moveOfUnknowns)
    {
        double[] move = new double[_space.Layout.StateSize];
        for (int k = 0; k < Count; k++)
            Vectors.AddTo(move, moveOfUnknowns[k], Directions[k]);
        return move;
    }

    /// <summary>A·C·Aᵀ: the covariance of the state, from that of the unknowns.</summary>
    public double[][] Spread(double[][] covariance)
    {
        int size = _space.Layout.StateSize;
        double[][] full = Vectors.Square(size);
        double[] row = new double[size];
        for (int a = 0; a < Count; a++)
        {
            // Row a of C·Aᵀ. Rounding leaves C a little asymmetric, which the mean removes.
            Array.Clear(row);
            for (int b = 0; b < Count; b++)
                Vectors.AddTo(row, (covariance[a][b] + covariance[b][a]) / 2, Directions[b]);
            for (int i = 0; i < size; i++)
            {
                if (Directions[a][i] != 0)
                    Vectors.AddTo(full[i], Directions[a][i], row);
            }
        }
        return full;
    }

    /// <summary>
    /// The free elements, in the order in which they should become dependent. Only unknowns are held by the box, so
    /// those furthest from their bounds go first. But the narrowest scope goes before that, since a value may not
    /// depend on one that differs between the spectra that share it.
    /// </summary>
    private List<int> Candidates(ConstraintSystem system, double[] state)
    {
        double Room(int i) => Math.Round(Math.Min(state[i] - _space.Min[i], _space.Max[i] - state[i]), RoomDecimals);
        bool IsConstrained(int i) =>
            _space.Free[i] && system.Equations.Exists(equation => equation.Coefficients[i] != 0);

        IEnumerable<int> constrained = Enumerable.Range(0, state.Length).Where(IsConstrained);
        return [.. constrained.OrderBy(i => system.Shared[i]?.Scope.Breadth).ThenByDescending(Room)];
    }

    /// <summary>
    /// Takes from an unknown's range the values that would put a dependent element out of bounds, whatever the others
    /// are.
    /// </summary>
    private void NarrowBox(int unknown, int dependent, double constant)
    {
        double slope = Directions[unknown][dependent];
        if (slope == 0)
            return;

        // The range of the dependent element without this unknown's part.
        double least = constant;
        double most = constant;
        for (int k = 0; k < Count; k++)
        {
            double other = Directions[k][dependent];
            if (k == unknown || other == 0)
                continue;
            double atMin = other * _space.Min[Independent[k]];
            double atMax = other * _space.Max[Independent[k]];
            least += Math.Min(atMin, atMax);
            most += Math.Max(atMin, atMax);
        }

        double reachesMin = (_space.Min[dependent] - most) / slope;
        double reachesMax = (_space.Max[dependent] - least) / slope;
        Lower[unknown] = Math.Max(Lower[unknown], Math.Min(reachesMin, reachesMax));
        Upper[unknown] = Math.Min(Upper[unknown], Math.Max(reachesMin, reachesMax));
        Upper[unknown] = Math.Max(Upper[unknown], Lower[unknown]);
    }
}
