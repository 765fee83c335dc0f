using System.Collections.Concurrent;

namespace PalsPS;

/// <summary>
/// How many of each quantity a model has, and where each lies in a state: the vector of all parameter values,
/// followed by one more element, the signal counts within the window.
/// </summary>
internal sealed class ModelLayout
{
    private static readonly ConcurrentDictionary<(int, int, int, int), ModelLayout> Known = new();
    private readonly int[] _starts = new int[Quantity.All.Count + 1];

    private ModelLayout(int components, int defects, int sources, int gaussians)
    {
        Components = components;
        Defects = defects;
        Sources = sources;
        Gaussians = gaussians;
        var quantities = new List<Quantity>();
        var names = new List<string>();
        foreach (Quantity quantity in Quantity.All)
        {
            bool absent = defects == 0 && (quantity == Quantity.BulkTau || quantity == Quantity.TrappingFraction);
            for (int j = 0; j < (absent ? 0 : Size(quantity.Group)); j++)
            {
                quantities.Add(quantity);
                names.Add(
                    quantity.Group == Group.Single
                        ? quantity.Name
                        : Invariant($"{quantity.Name}{j + 1 + (quantity.Group == Group.Sample ? Trapped : 0)}")
                );
            }
            _starts[quantity.Id + 1] = names.Count;
        }
        Quantities = [.. quantities];
        Names = [.. names];

        var families = new List<int[]>();
        for (Family family = Family.Sample; family <= Family.Weights; family++)
        {
            var members = new List<int>();
            for (int i = 0; i < Names.Length; i++)
            {
                if (Quantities[i].Family == family)
                    members.Add(i);
            }
            if (members.Count > 0)
                families.Add([.. members]);
        }
        Families = [.. families];
    }

    /// <summary>The plain sample components.</summary>
    public int Components { get; }
    public int Defects { get; }
    public int Sources { get; }
    public int Gaussians { get; }

    /// <summary>The components that the trapping model gives. They are numbered before the plain ones.</summary>
    public int Trapped => Defects == 0 ? 0 : Defects + 1;

    public int SampleComponents => Trapped + Components;

    public Quantity[] Quantities { get; }
    public string[] Names { get; }

    /// <summary>The members of each family of shares.</summary>
    public int[][] Families { get; }

    /// <summary>The state's last index, and so the number of parameters.</summary>
    public int Area => Names.Length;

    public int this[Quantity quantity, int member = 0] => _starts[quantity.Id] + member;

    public static ModelLayout Of(int components, int defects, int sources, int gaussians) =>
        Known.GetOrAdd((components, defects, sources, gaussians), key => new ModelLayout(
            key.Item1,
            key.Item2,
            key.Item3,
            key.Item4
        ));

    public int Count(Quantity quantity) => _starts[quantity.Id + 1] - _starts[quantity.Id];

    public int[] Indices(Quantity quantity) => [.. Enumerable.Range(this[quantity], Count(quantity))];

    public int Size(Group group) =>
        group switch
        {
            Group.Sample => Components,
            Group.Defect => Defects,
            Group.Source => Sources,
            Group.Gaussian => Gaussians,
            _ => 1,
        };

    /// <summary>For each place in a state sorted by rising lifetime, the index that its value comes from.</summary>
    public int[] RisingOrder(double[] state)
    {
        int[] from = new int[state.Length];
        for (int i = 0; i < from.Length; i++)
            from[i] = i;
        foreach (Quantity lifetime in (ReadOnlySpan<Quantity>)[Quantity.Tau, Quantity.DefectTau, Quantity.SourceTau])
        {
            for (int j = 0; j < Count(lifetime); j++)
            {
                int rank = 0;
                double own = state[this[lifetime, j]];
                for (int k = 0; k < Count(lifetime); k++)
                {
                    if (state[this[lifetime, k]] < own || (state[this[lifetime, k]] == own && k < j))
                        rank++;
                }
                foreach (Quantity quantity in Quantity.All)
                {
                    if (quantity.Group == lifetime.Group)
                        from[this[quantity, rank]] = this[quantity, j];
                }
            }
        }
        return from;
    }
}
