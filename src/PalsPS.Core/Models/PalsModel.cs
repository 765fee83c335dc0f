namespace PalsPS;

/// <summary>The components, source term, resolution and background of a spectrum, with flags and bounds.</summary>
public sealed record PalsModel
{
    internal PalsModel(ModelLayout layout)
    {
        Layout = layout;
        All = new PalsModelParameter[layout.Area];
        for (int i = 0; i < All.Length; i++)
            All[i] = new PalsModelParameter(layout.Names[i], layout.Quantities[i]);
    }

    /// <summary>"plain" or "trapping".</summary>
    public string Kind => Layout.Defects > 0 ? "trapping" : "plain";

    /// <summary>The number of sample components, or null if a fit is to choose it.</summary>
    public int? Components => ChoosesComponents ? null : Layout.SampleComponents;

    /// <summary>The number of Gaussians, or null if a fit is to choose it.</summary>
    public int? Gaussians => ChoosesGaussians ? null : Layout.Gaussians;

    /// <summary>The channels whose mean fixes the background of each spectrum, if any.</summary>
    public ChannelRange? BackgroundRange { get; internal init; }

    public IReadOnlyList<PalsModelParameter> Parameters =>
        Array.AsReadOnly(Array.FindAll(All, parameter => Uses(parameter.Quantity)));

    internal static PalsModel Unspecified { get; } =
        new(ModelLayout.Of(1, 0, 0, 1)) { ChoosesComponents = true, ChoosesGaussians = true };

    internal ModelLayout Layout { get; private init; }

    /// <summary>Every parameter of the layout, in its order. Never changed in place.</summary>
    internal PalsModelParameter[] All { get; init; }

    // Where a number is left open, the layout has one member, whose flags and bounds stand for all.
    internal bool ChoosesComponents { get; init; }
    internal bool ChoosesGaussians { get; init; }

    internal PalsModelParameter this[Quantity quantity, int member = 0] => All[Layout[quantity, member]];

    public override string ToString() =>
        $"{Counted(Components, "component")}{(Layout.Defects > 0 ? " with trapping" : "")}, "
        + $"{Counted(Gaussians, "Gaussian")}"
        + (Layout.Sources > 0 ? $", {Counted(Layout.Sources, "source component")}" : "");

    /// <summary>False for the quantities that have no effect in this model, which results leave out.</summary>
    internal bool Uses(Quantity quantity)
    {
        if (quantity.Family == Family.Fractions)
            return Layout.Sources > 0;
        if (quantity == Quantity.TrappingFraction)
            return Layout.Components > 0;
        return quantity != Quantity.Sigma
            || Array.Exists(All, p => p.Quantity == Quantity.Sigma && (p.Free || p.Value > 0));
    }

    /// <summary>The values as a state, with NaN for those that are left out and for the signal counts.</summary>
    internal double[] ToState()
    {
        double[] state = new double[All.Length + 1];
        for (int i = 0; i < All.Length; i++)
            state[i] = All[i].Value ?? double.NaN;
        state[^1] = double.NaN;
        return state;
    }

    internal PalsModel WithValues(double[] state) => Map((parameter, i) => parameter with { Value = state[i] });

    internal PalsModel Map(Func<PalsModelParameter, int, PalsModelParameter> change)
    {
        var changed = new PalsModelParameter[All.Length];
        for (int i = 0; i < changed.Length; i++)
            changed[i] = change(All[i], i);
        return this with { All = changed };
    }

    /// <summary>The model with its open numbers settled. Weights that nobody gave are fitted.</summary>
    internal PalsModel Resized(int components, int gaussians)
    {
        var layout = ModelLayout.Of(components, Layout.Defects, Layout.Sources, gaussians);
        var all = new PalsModelParameter[layout.Area];
        for (int i = 0; i < all.Length; i++)
        {
            Quantity quantity = layout.Quantities[i];
            all[i] = this[quantity, Math.Min(i - layout[quantity], Layout.Count(quantity) - 1)] with
            {
                Name = layout.Names[i],
            };
            if (quantity == Quantity.Weight && gaussians > Layout.Gaussians)
                all[i] = all[i] with { Value = null, GivenFree = true };
        }
        return this with { Layout = layout, All = all, ChoosesComponents = false, ChoosesGaussians = false };
    }

    private static string Counted(int? count, string noun) =>
        count is null ? $"{noun}s to be chosen" : Invariant($"{count} {noun}{(count == 1 ? "" : "s")}");
}
