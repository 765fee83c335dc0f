namespace PalsPS;

/// <summary>
/// The optimizer's unknowns within one state. With exact constraints one free member of each family is dependent: it is
/// what the others leave. The member furthest from its bounds is chosen, since only the others are held by the box.
/// </summary>
internal sealed class ParameterMap
{
    private readonly ParameterSpace _space;
    private readonly int[] _dependents;

    /// <summary>Unknowns marked in <paramref name="shared"/> come last.</summary>
    public ParameterMap(ParameterSpace space, double[] state, bool eliminate, bool[]? shared = null)
    {
        _space = space;
        int[][] families = space.Layout.Families;
        _dependents = new int[families.Length];
        for (int f = 0; f < families.Length; f++)
            _dependents[f] = eliminate ? Roomiest(families[f], state, shared) : -1;

        List<int> own = [];
        List<int> common = [];
        for (int i = 0; i < state.Length; i++)
        {
            if (space.Free[i] && Array.IndexOf(_dependents, i) < 0)
                (shared?[i] == true ? common : own).Add(i);
        }
        Independent = [.. own, .. common];
        Own = own.Count;
        Dependent = new int[Count];
        Lower = new double[Count];
        Upper = new double[Count];
        for (int k = 0; k < Count; k++)
        {
            Dependent[k] = -1;
            Lower[k] = space.Min[Independent[k]];
            Upper[k] = space.Max[Independent[k]];
        }
        for (int f = 0; f < families.Length; f++)
        {
            if (_dependents[f] >= 0)
                Link(families[f], _dependents[f], state);
        }
    }

    public int[] Independent { get; }

    /// <summary>For each unknown, the element that falls as it rises, or −1.</summary>
    public int[] Dependent { get; }

    public double[] Lower { get; }
    public double[] Upper { get; }
    public int Count => Independent.Length;

    /// <summary>How many of the unknowns are not shared.</summary>
    public int Own { get; }

    public bool SameAs(ParameterMap other) => _dependents.AsSpan().SequenceEqual(other._dependents);

    /// <summary>Writes the unknowns into a state. False if a dependent member then lies outside its bounds.</summary>
    public bool Apply(ReadOnlySpan<double> x, double[] state)
    {
        for (int k = 0; k < Independent.Length; k++)
            state[Independent[k]] = x[k];
        bool feasible = true;
        for (int f = 0; f < _dependents.Length; f++)
        {
            int dependent = _dependents[f];
            if (dependent < 0)
                continue;
            double rest = 1;
            foreach (int i in _space.Layout.Families[f])
            {
                if (i != dependent)
                    rest -= state[i];
            }
            state[dependent] = Math.Clamp(rest, _space.Min[dependent], _space.Max[dependent]);
            feasible &= Math.Abs(state[dependent] - rest) < 1e-8;
        }
        return feasible;
    }

    /// <summary>The covariance of all the state's elements, from that of the unknowns.</summary>
    public double[][] Spread(double[][] covariance)
    {
        double[][] full = Vectors.Square(_space.Free.Length);
        for (int a = 0; a < Count; a++)
        {
            for (int b = 0; b < Count; b++)
            {
                double value = (covariance[a][b] + covariance[b][a]) / 2;
                full[Independent[a]][Independent[b]] += value;
                if (Dependent[a] >= 0)
                    full[Dependent[a]][Independent[b]] -= value;
                if (Dependent[b] >= 0)
                    full[Independent[a]][Dependent[b]] -= value;
                if (Dependent[a] >= 0 && Dependent[b] >= 0)
                    full[Dependent[a]][Dependent[b]] += value;
            }
        }
        return full;
    }

    private int Roomiest(int[] family, double[] state, bool[]? shared)
    {
        (int Index, double Room) best = (-1, double.NegativeInfinity);
        foreach (int i in family)
        {
            // A shared member can only be dependent if all are shared, or it would differ between spectra.
            double room = Math.Min(state[i] - _space.Min[i], _space.Max[i] - state[i]) - (shared?[i] == true ? 10 : 0);
            if (_space.Free[i] && room > best.Room + 1e-9)
                best = (i, room);
        }
        return best.Index;
    }

    /// <summary>
    /// Ties a family's unknowns to its dependent member, and narrows their box to what the others' bounds leave.
    /// </summary>
    private void Link(int[] family, int dependent, double[] state)
    {
        double least = 0;
        double most = 0;
        foreach (int i in family)
        {
            (least, most) = _space.Free[i]
                ? (least + _space.Min[i], most + _space.Max[i])
                : (least + state[i], most + state[i]);
        }
        for (int k = 0; k < Count; k++)
        {
            int i = Independent[k];
            if (Array.IndexOf(family, i) < 0)
                continue;
            Dependent[k] = dependent;
            Lower[k] = Math.Max(Lower[k], 1 - (most - _space.Max[i]));
            Upper[k] = Math.Max(Lower[k], Math.Min(Upper[k], 1 - (least - _space.Min[i])));
        }
    }
}
