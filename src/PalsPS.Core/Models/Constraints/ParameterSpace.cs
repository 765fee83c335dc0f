using PalsPS.Models.Parameters;

namespace PalsPS.Models.Constraints;

/// <summary>
/// The states that a fit may visit: which elements move, their bounds, and the constraints between them.
/// </summary>
internal sealed class ParameterSpace
{
    /// <summary>Shares that sum to one within this need no rescaling.</summary>
    private const double Rounding = 1e-14;

    private readonly ConstraintSystem _all;
    private readonly ConstraintSystem _withoutSums;
    private readonly IConstraint _sums;
    private readonly IConstraint _sharing;

    public ParameterSpace(PalsModel model, bool freeArea, SharedParameter?[]? shared = null)
    {
        Model = model;
        int size = Layout.StateSize;
        Free = new bool[size];
        Min = new double[size];
        Max = new double[size];
        for (int i = 0; i < Layout.Area; i++)
        {
            Free[i] = model.All[i].Free;
            Min[i] = model.All[i].Min;
            Max[i] = model.All[i].Max;
        }
        Free[Layout.Area] = freeArea;
        Max[Layout.Area] = double.PositiveInfinity;

        _sums = new SumsToOne(Layout);
        _sharing = new Sharing(shared);
        _all = new ConstraintSystem(size, _sums, new Ties(model), _sharing);
        _withoutSums = new ConstraintSystem(size, new Ties(model), _sharing);
    }

    public PalsModel Model { get; }
    public ModelLayout Layout => Model.Layout;
    public bool[] Free { get; }
    public double[] Min { get; }
    public double[] Max { get; }

    /// <summary>The equations of the families that have a free member.</summary>
    public List<LinearEquation> Sums =>
        new ConstraintSystem(Layout.StateSize, _sums).Equations.FindAll(sum => sum.Involves(Free));

    /// <summary>The equations of the model's ties, in their order.</summary>
    public IReadOnlyList<LinearEquation> TieEquations => _withoutSums.Equations;

    /// <summary>
    /// The unknowns near a state. Ties and sharing always hold; the sums may be left to float, or to a penalty.
    /// </summary>
    public ParameterMap Map(double[] state, bool holdSums = true) => new(this, holdSums ? _all : _withoutSums, state);

    /// <summary>What a shared element is to the other spectra.</summary>
    public SharedParameter SharedAt(int index) => _all.Shared[index]!;

    /// <summary>The unknowns that there would be without the ties.</summary>
    public ParameterMap UntiedMap(double[] state, bool holdSums)
    {
        IConstraint[] constraints = holdSums ? [_sums, _sharing] : [_sharing];
        return new ParameterMap(this, new ConstraintSystem(Layout.StateSize, constraints), state);
    }

    /// <summary>
    /// Moves a state's free elements into their bounds, scales free shares to what the fixed ones leave, and makes the
    /// ties hold. False if the fixed values leave no way for the ties to hold.
    /// </summary>
    public bool MakeFeasible(double[] state)
    {
        for (int i = 0; i < state.Length; i++)
        {
            bool isShare = i != Layout.Area && Layout.Quantities[i].Family != Family.None;
            if (Free[i] && !isShare)
                state[i] = Math.Clamp(state[i], Min[i], Max[i]);
        }
        foreach (int[] family in Layout.Families)
        {
            double left = Rescale(family, state);
            Clamp(family, left, state);
        }
        if (TieEquations.Count == 0 || TryProject([.. Sums, .. TieEquations], state))
            return true;

        // Where the sums float, the ties need not agree with them.
        TryProject(TieEquations, state);
        return false;
    }

    /// <summary>A step in this element that changes the spectrum's shape markedly.</summary>
    public double Scale(double[] state, int index, double meanCounts)
    {
        if (index == Layout.Area)
            return Math.Max(state[index], meanCounts);
        return Layout.Quantities[index].Dimension.LargeStep(Layout.Around(state, index, meanCounts));
    }

    private bool TryProject(IReadOnlyList<LinearEquation> equations, double[] state) =>
        new Projection(equations, Free, Min, Max).TryMove(state);

    /// <summary>Scales a family's free members to what the fixed ones leave, and gives that.</summary>
    private double Rescale(int[] family, double[] state)
    {
        double left = 1;
        double sum = 0;
        foreach (int i in family)
        {
            if (Free[i])
            {
                state[i] = Math.Max(state[i], 0);
                sum += state[i];
            }
            else
            {
                left -= state[i];
            }
        }
        if (sum == 0 || Math.Abs(sum - left) <= Rounding)
            return left;
        foreach (int i in family)
        {
            if (Free[i])
                state[i] *= left / sum;
        }

        return left;
    }

    /// <summary>What clamping adds or takes is spread over the members in proportion to the room they have.</summary>
    private void Clamp(int[] family, double left, double[] state)
    {
        double missing = left;
        foreach (int i in family)
        {
            if (!Free[i])
                continue;
            state[i] = Math.Clamp(state[i], Min[i], Max[i]);
            missing -= state[i];
        }
        if (Math.Abs(missing) <= Rounding)
            return;

        double[] bound = missing > 0 ? Max : Min;
        int[] free = Array.FindAll(family, i => Free[i]);
        double room = free.Sum(i => bound[i] - state[i]);
        if (room == 0)
            return;
        foreach (int i in free)
            state[i] += (bound[i] - state[i]) * Math.Min(1, missing / room);
    }
}
