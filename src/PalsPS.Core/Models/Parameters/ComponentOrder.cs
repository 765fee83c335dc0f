namespace PalsPS.Models.Parameters;

/// <summary>
/// The rule that components keep their names. A setting holds for the component of its number in the result, so the
/// free lifetimes must rise in the order of the model, and only components whose settings are alike may change places.
/// A fixed lifetime marks its component wherever it ranks.
/// </summary>
/// <param name="model">The model, sorted by <see cref="ListOrder"/>.</param>
/// <param name="marked">Elements that a caller singles out by name, as a joint fit does its shared ones.</param>
internal sealed class ComponentOrder(PalsModel model, bool[]? marked = null)
{
    private ModelLayout Layout => model.Layout;

    /// <summary>True if every component with a free lifetime ranks where one with its settings belongs.</summary>
    public bool Holds(double[] state) => FreeRanks(state).All(move => AreAlike(move.Lifetime, move.Member, move.Place));

    /// <summary>The same spectrum, with components that are alike in rising order. No setting moves.</summary>
    public double[] WithAlikeSorted(double[] state)
    {
        int[] from = Layout.Unmoved();
        foreach ((Quantity lifetime, int member, _) in FreeRanks(state))
        {
            int[] alike = Array.FindAll(FreeMembers(lifetime), other => AreAlike(lifetime, member, other));
            Layout.Move(from, lifetime.List, member, PlaceAmong(alike, state, lifetime, member));
        }
        return Array.ConvertAll(from, i => state[i]);
    }

    /// <summary>
    /// A start that keeps the rule: the values go to the components of their rank, and the settings stay. It may break
    /// bounds and ties, and has to be made feasible.
    /// </summary>
    public double[] Restored(double[] state, bool[] movable)
    {
        int[] from = Layout.Unmoved();
        foreach ((Quantity lifetime, int member, int place) in FreeRanks(state))
            Layout.Move(from, lifetime.List, member, place);
        return [.. from.Select((source, i) => movable[i] && movable[source] ? state[source] : state[i])];
    }

    /// <summary>
    /// The lifetimes that get another name when a state is sorted, and take other settings with them.
    /// </summary>
    public List<(string Old, string New)> Renumbered(double[] state)
    {
        List<(string, string)> changes = [];
        if (Array.TrueForAll(Layout.Lifetimes, lifetime => IsRising(state, lifetime)))
            return changes;

        state = WithAlikeSorted(state);
        foreach (Quantity lifetime in Layout.Lifetimes)
        {
            for (int member = 0; member < Layout.Count(lifetime); member++)
            {
                int rank = Layout.Rank(state, lifetime, member);
                if (!AreAlike(lifetime, member, rank))
                    changes.Add((model[lifetime, member].Name, model[lifetime, rank].Name));
            }
        }
        return changes;
    }

    /// <summary>Whether two members of a list have the same settings, apart from a lifetime's being fixed.</summary>
    public bool AreAlike(Quantity lifetime, int a, int b)
    {
        if (a == b)
            return true;

        // Components that both have, say, a shared intensity are still told apart by it, unless they cross in all
        // spectra.
        bool crossTogether = IsMarked(Layout[lifetime, a]);
        foreach (Quantity quantity in Layout.Table)
        {
            if (quantity.List != lifetime.List)
                continue;
            int i = Layout[quantity, a];
            int j = Layout[quantity, b];
            if (IsMarked(i) != IsMarked(j) || (IsMarked(i) && !crossTogether))
                return false;
            if (IsNamed(i) || IsNamed(j) || !HaveSameSettings(model.All[i], model.All[j]))
                return false;
        }
        return true;
    }

    private static bool HaveSameSettings(PalsModelParameter a, PalsModelParameter b)
    {
        bool sameLimits = a.Min == b.Min && a.Max == b.Max && a.Prior == b.Prior;
        if (a.Quantity.IsLifetime)
            return sameLimits;
        if (a.Free != b.Free)
            return false;
        return a.Free ? sameLimits : a.KnownValue == b.KnownValue;
    }

    private bool IsNamed(int index) =>
        model.IsTied(index) || model.Calibrated?.Names.Contains(model.All[index].Name) == true;

    private bool IsMarked(int index) => marked?[index] == true;

    /// <summary>
    /// Each member with a free lifetime that is out of place among the free ones, or in a list where one is.
    /// </summary>
    private IEnumerable<(Quantity Lifetime, int Member, int Place)> FreeRanks(double[] state)
    {
        foreach (Quantity lifetime in Layout.Lifetimes)
        {
            if (IsRising(state, lifetime))
                continue;
            int[] free = FreeMembers(lifetime);
            foreach (int member in free)
                yield return (lifetime, member, PlaceAmong(free, state, lifetime, member));
        }
    }

    private bool IsRising(double[] state, Quantity lifetime)
    {
        for (int member = 1; member < Layout.Count(lifetime); member++)
        {
            if (state[Layout[lifetime, member]] < state[Layout[lifetime, member - 1]])
                return false;
        }

        return true;
    }

    private int[] FreeMembers(Quantity lifetime) =>
        [.. Enumerable.Range(0, Layout.Count(lifetime)).Where(member => model[lifetime, member].Free)];

    /// <summary>Which of some members' places one of them takes when they are sorted among themselves.</summary>
    private int PlaceAmong(int[] members, double[] state, Quantity lifetime, int member)
    {
        int rank = Layout.Rank(state, lifetime, member);
        return members[members.Count(other => Layout.Rank(state, lifetime, other) < rank)];
    }
}
