namespace PalsPS.Fitting.Choice;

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

    /// <summary>A mean for each side.</summary>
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

    /// <summary>A core and a shoulder on either side.</summary>
    private static readonly ResolutionShape Triple = new(3, Tails.None);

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
        this == Plain ? [Plain, Tailed, Double] : [Plain, Tailed, LeftTailed, Skewed, Double, DoubleTailed, Triple];
}

/// <summary>A kind of source term. Of two components, the first is the foil's and the second the salt's.</summary>
/// <param name="IsKapton">True if the first lifetime is held at Kapton's, and so costs no unknown.</param>
internal sealed record SourceForm(int Components, bool IsKapton)
{
    public static readonly SourceForm Usual = new(2, IsKapton: true);

    public static SourceForm[] All { get; } = [new(0, false), new(1, true), new(1, false), Usual, new(2, false)];
}

/// <summary>What a choice of model decides. A shape or a source that is null is the user's.</summary>
/// <param name="Components">The plain ones.</param>
internal sealed record Form(int Components, ResolutionShape? Shape, bool Sloping = false, SourceForm? Source = null)
{
    /// <summary>
    /// A bit for each component that has a log-normal width. The lowest bit is the longest component's.
    /// </summary>
    public int Widths { get; init; }

    /// <param name="component">Counts from the shortest.</param>
    public bool HasWidth(int component) => (Widths & (1 << (Components - 1 - component))) != 0;

    /// <summary>The form with the width of one component added or taken away. The longest is number 0.</summary>
    public Form WithWidthToggled(int fromLongest) => this with { Widths = Widths ^ (1 << fromLongest) };

    /// <summary>The steps from one form to another. Starts are taken from the nearest.</summary>
    public int Distance(Form other) =>
        Math.Abs(Components - other.Components)
        + Math.Abs(Shape?.Gaussians - other.Shape?.Gaussians ?? 0)
        + (Shape == other.Shape ? 0 : 1)
        + (Sloping == other.Sloping ? 0 : 1)
        + (Source == other.Source ? 0 : 1)
        + (Widths == other.Widths ? 0 : 1);

    /// <summary>True if the other form is this one with a further component, a slope, or a richer shape.</summary>
    public bool IsPartOf(Form other) =>
        this == other with { Components = other.Components - 1 }
        || (other.Sloping && this == other with { Sloping = false })
        || (Shape?.Extras < other.Shape?.Extras && this == other with { Shape = Shape });
}

/// <summary>A form that has been fitted roughly. The score is the statistic, plus a price for each unknown.</summary>
internal interface ITrial
{
    Form Form { get; }

    double Score { get; }

    /// <summary>True if the counts do not determine one of its lifetimes.</summary>
    bool IsLoose { get; }

    /// <summary>False if we must not choose it, however well it fits.</summary>
    bool IsPhysical { get; }

    /// <summary>True if a component, counted from the shortest, is the sample's ortho-positronium.</summary>
    bool IsPositronium(int component);

    /// <summary>True if what it leaves of the counts passes for noise.</summary>
    bool IsAdequate { get; }

    /// <summary>The counts that its background predicts for <see cref="LevelBefore"/>.</summary>
    double CountsBefore { get; }
}
