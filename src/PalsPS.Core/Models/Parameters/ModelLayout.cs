using System.Collections.Concurrent;

namespace PalsPS.Models.Parameters;

/// <summary>
/// How many of each quantity a model has, and where each lies in a state: the vector of all parameter values,
/// followed by one more element, the signal counts within the window.
/// </summary>
internal sealed class ModelLayout
{
    private static readonly ConcurrentDictionary<(ModelSizes, IReadOnlyList<Quantity>), ModelLayout> Known = new();

    private readonly int[] _starts;
    private readonly int[] _counts;
    private readonly int[] _yardsticks;
    private readonly Dictionary<string, int> _places;

    private ModelLayout(ModelSizes sizes, IReadOnlyList<Quantity> table)
    {
        Sizes = sizes;
        Table = table;
        _starts = new int[table.Max(quantity => quantity.Id) + 1];
        _counts = new int[_starts.Length];

        List<Quantity> quantities = [];
        foreach (Quantity quantity in table)
        {
            bool absent = quantity.OfTrapping && sizes.Defects == 0;
            _starts[quantity.Id] = quantities.Count;
            _counts[quantity.Id] = absent ? 0 : sizes.Of(quantity.List);
            quantities.AddRange(Enumerable.Repeat(quantity, Count(quantity)));
        }
        Quantities = [.. quantities];

        int[] indices = [.. Enumerable.Range(0, quantities.Count)];
        Names = Array.ConvertAll(indices, NameAt);
        _places = indices.ToDictionary(i => Names[i], StringComparer.OrdinalIgnoreCase);
        _yardsticks = Array.ConvertAll(indices, YardstickAt);
        Families =
        [
            .. Enum.GetValues<Family>()
                .Where(family => family != Family.None)
                .Select(Members)
                .Where(members => members.Length > 0),
        ];
        Lifetimes = [.. table.Where(quantity => quantity.IsLifetime && quantity.List != ListKind.Single)];
    }

    public ModelSizes Sizes { get; }

    /// <summary>The quantities, in the order in which a state holds them.</summary>
    public IReadOnlyList<Quantity> Table { get; }

    /// <summary>The plain sample components.</summary>
    public int Components => Sizes.Components;

    public int Defects => Sizes.Defects;
    public int Sources => Sizes.Sources;
    public int Gaussians => Sizes.Gaussians;

    /// <summary>The components that the trapping model gives. They are numbered before the plain ones.</summary>
    public int Trapped => Defects == 0 ? 0 : Defects + 1;

    public int SampleComponents => Trapped + Components;

    /// <summary>The quantity of each parameter.</summary>
    public Quantity[] Quantities { get; }

    public string[] Names { get; }

    /// <summary>The members of each family of shares.</summary>
    public int[][] Families { get; }

    /// <summary>For each list whose members are numbered by rising lifetime, that lifetime.</summary>
    public Quantity[] Lifetimes { get; }

    /// <summary>The state's last index, and so the number of parameters.</summary>
    public int Area => Quantities.Length;

    public int StateSize => Area + 1;

    public int this[Quantity quantity, int member = 0] => _starts[quantity.Id] + member;

    public static ModelLayout Of(ModelSizes sizes, IReadOnlyList<Quantity>? table = null) =>
        Known.GetOrAdd((sizes, table ?? Quantity.All), key => new ModelLayout(key.Item1, key.Item2));

    public int Count(Quantity quantity) => _counts[quantity.Id];

    public int[] Indices(Quantity quantity) => [.. Enumerable.Range(this[quantity], Count(quantity))];

    /// <summary>Which member of its quantity an element is.</summary>
    public int MemberAt(int index) => index - this[Quantities[index]];

    /// <summary>The place of a parameter, by its name in any letter case; −1 if there is none.</summary>
    public int IndexOf(string name) => _places.TryGetValue(name, out int place) ? place : -1;

    public int[] Members(Family family) => [.. Enumerable.Range(0, Area).Where(i => Quantities[i].Family == family)];

    /// <summary>The sum of a family's shares: one, unless the constraints were left out.</summary>
    public double Total(double[] state, Family family)
    {
        double total = 0;
        for (int i = 0; i < Area; i++)
        {
            if (Quantities[i].Family == family)
                total += state[i];
        }

        return total;
    }

    public Surroundings Around(double[] state, int index, double meanCounts) =>
        new(state[index], state[_yardsticks[index]], meanCounts);

    /// <summary>For each place in a state sorted by rising lifetime, the index that its value comes from.</summary>
    public int[] RisingOrder(double[] state)
    {
        int[] from = Unmoved();
        foreach (Quantity lifetime in Lifetimes)
        {
            for (int member = 0; member < Count(lifetime); member++)
                Move(from, lifetime.List, member, Rank(state, lifetime, member));
        }
        return from;
    }

    /// <summary>
    /// How many of a list's members have a shorter lifetime. Of equal ones, the earlier counts as shorter.
    /// </summary>
    public int Rank(double[] state, Quantity lifetime, int member)
    {
        double own = state[this[lifetime, member]];
        int rank = 0;
        for (int other = 0; other < Count(lifetime); other++)
        {
            double tau = state[this[lifetime, other]];
            if (tau < own || (tau == own && other < member))
                rank++;
        }
        return rank;
    }

    /// <summary>The order in which every element stays in its place.</summary>
    public int[] Unmoved() => [.. Enumerable.Range(0, StateSize)];

    /// <summary>
    /// Enters in an order that one member of a list, with all its quantities, goes to another's place.
    /// </summary>
    public void Move(int[] from, ListKind list, int member, int place)
    {
        for (int q = 0; q < Table.Count; q++)
        {
            if (Table[q].List == list)
                from[this[Table[q], place]] = this[Table[q], member];
        }
    }

    private string NameAt(int index)
    {
        Quantity quantity = Quantities[index];
        int first = quantity.List == ListKind.Sample ? Trapped + 1 : 1;
        return quantity.List == ListKind.Single
            ? quantity.Name
            : Invariant($"{quantity.Name}{first + MemberAt(index)}");
    }

    /// <summary>A component is measured by its own lifetime; all else by the first member of its yardstick.</summary>
    private int YardstickAt(int index)
    {
        if (Quantities[index].Yardstick is not { } yardstick)
            return index;
        bool ownLifetime = yardstick.IsLifetime && yardstick.List == Quantities[index].List;
        return this[yardstick, ownLifetime ? MemberAt(index) : 0];
    }
}
