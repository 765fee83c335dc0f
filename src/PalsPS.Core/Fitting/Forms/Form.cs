namespace PalsPS.Fitting.Forms;

/// <summary>Which exponential tails a resolution has.</summary>
internal enum Tails
{
    None,

    /// <summary>Towards early times only. A short lifetime then takes up whatever the late side has.</summary>
    Left,

    /// <summary>
    /// One mean for both sides and for all Gaussians. The early side measures it, where no lifetime can interfere.
    /// </summary>
    Equal,

    /// <summary>A mean for each side, which all Gaussians have in common.</summary>
    Separate,
}

/// <summary>A kind of resolution.</summary>
internal sealed record ResolutionShape(int Gaussians, Tails Tails)
{
    public static readonly ResolutionShape Plain = new(1, Tails.None);

    private static readonly ResolutionShape Tailed = new(1, Tails.Equal);
    private static readonly ResolutionShape LeftTailed = new(1, Tails.Left);
    private static readonly ResolutionShape Skewed = new(1, Tails.Separate);
    private static readonly ResolutionShape Double = new(2, Tails.None);
    private static readonly ResolutionShape DoubleTailed = new(2, Tails.Equal);

    private static readonly ResolutionShape DoubleSkewed = new(2, Tails.Separate);

    /// <summary>A core and a shoulder on either side.</summary>
    private static readonly ResolutionShape Triple = new(3, Tails.None);

    /// <summary>
    /// Several Gaussians with a right tail of their own can imitate a short lifetime, so they never win.
    /// </summary>
    public bool IsOnlyRival => Gaussians > 1 && Tails == Tails.Separate;

    /// <summary>The unknowns that it has beyond those of the plain shape.</summary>
    public int Extras =>
        3 * (Gaussians - 1)
        + Tails switch
        {
            Tails.None => 0,
            Tails.Separate => 2,
            _ => 1,
        };

    /// <summary>
    /// The shapes to try when this one leads. If neither tails nor a second Gaussian help, richer shapes will not.
    /// </summary>
    public ResolutionShape[] Rivals =>
        this == Plain
            ? [Plain, Tailed, Double]
            : [Plain, Tailed, LeftTailed, Skewed, Double, DoubleTailed, DoubleSkewed, Triple];
}

/// <summary>A kind of source term. Of two components, the first is the foil's and the second the salt's.</summary>
/// <param name="IsKapton">True if the first lifetime is held at Kapton's, and so costs no unknown.</param>
internal sealed record SourceForm(int Components, bool IsKapton)
{
    public static readonly SourceForm Usual = new(2, IsKapton: true);

    /// <summary>
    /// The start for the lifetime of one more foil, which takes the usual share of the positrons. Null without one.
    /// </summary>
    public double? HiddenFoil { get; init; }

    public static SourceForm[] All { get; } = [new(0, false), new(1, true), new(1, false), Usual, new(2, false)];
}

/// <summary>
/// What a choice of model decides for one spectrum: its model, and what it shares. A shape or a source that is null is
/// the user's.
/// </summary>
/// <param name="Components">The plain ones that all spectra of its group have.</param>
internal sealed record Form(int Components, ResolutionShape? Shape, bool Sloping = false, SourceForm? Source = null)
{
    /// <summary>The components that it has beyond its group's. They come last in the model.</summary>
    public int Extra { get; init; }

    /// <summary>A bit for each component that has a log-normal width. The lowest bit is the last component's.</summary>
    public int Widths { get; init; }

    /// <summary>A bit for each lifetime that we let its group share. The lowest bit is the first component's.</summary>
    public int SharedLifetimes { get; init; }

    /// <summary>The set-up whose resolution it has: the one that was given, or a part of that.</summary>
    public string Setup { get; init; } = "";

    /// <summary>True if it shares only the shape of that resolution, and not the width of its main Gaussian.</summary>
    public bool HasOwnFwhm { get; init; }

    /// <summary>True for a reference that is not held to its stated lifetime.</summary>
    public bool HasOwnLifetime { get; init; }

    /// <summary>True if its group seems to hold several materials, so that it shares no source fraction.</summary>
    public bool HasOwnFraction { get; init; }

    /// <summary>True if the level before the peak is its background, so that it can see beyond the window.</summary>
    public bool TakesLevelBefore { get; init; }

    public int AllComponents => Components + Extra;

    /// <param name="component">Counts from the first.</param>
    public bool HasWidth(int component) => (Widths & (1 << (AllComponents - 1 - component))) != 0;

    public bool SharesLifetime(int component) => (SharedLifetimes & (1 << component)) != 0;

    /// <summary>The form with the width of one component added or taken away. The last is number 0.</summary>
    public Form WithWidthToggled(int fromLast) => this with { Widths = Widths ^ (1 << fromLast) };

    /// <summary>The form once its group has another number of components. An odd spectrum keeps its own.</summary>
    public Form Recounted(int components)
    {
        int all = Extra > 0 ? Math.Max(AllComponents, components) : components;
        int widths = Widths & ((1 << all) - 1);
        return this with { Components = components, Extra = all - components, Widths = widths, SharedLifetimes = 0 };
    }

    /// <summary>The same components, once its group has fewer of them.</summary>
    public Form Regrouped(int components) =>
        this with
        {
            Components = components,
            Extra = AllComponents - components,
            SharedLifetimes = 0,
        };

    public Form WithSlopeToggled() => this with { Sloping = !Sloping };

    public Form WithSharingToggled(int bits) => this with { SharedLifetimes = SharedLifetimes ^ bits };

    public Form WithOneMore() => this with { Extra = Extra + 1, Widths = Widths << 1 };

    public Form WithOneFewer() => this with { Extra = Extra - 1, Widths = Widths >> 1 };

    /// <summary>The steps from one form to another. A spectrum alone takes its starts from the nearest.</summary>
    public int Distance(Form other) =>
        Math.Abs(Components - other.Components)
        + Math.Abs(Shape?.Gaussians - other.Shape?.Gaussians ?? 0)
        + (Shape == other.Shape ? 0 : 1)
        + (Sloping == other.Sloping ? 0 : 1)
        + (Source == other.Source ? 0 : 1)
        + (TakesLevelBefore == other.TakesLevelBefore ? 0 : 1)
        + (Widths == other.Widths ? 0 : 1);

    /// <summary>True if the other form is this one with a further component, a slope, or a richer shape.</summary>
    public bool IsPartOf(Form other) =>
        this == other with { Components = other.Components - 1 }
        || (other.Sloping && this == other with { Sloping = false })
        || (Shape?.Extras < other.Shape?.Extras && this == other with { Shape = Shape });
}
