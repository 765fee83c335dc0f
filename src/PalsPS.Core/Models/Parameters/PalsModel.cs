using System.Diagnostics.CodeAnalysis;
using PalsPS.Common;
using PalsPS.Models.Curves;
using PalsPS.Models.Materials;
using PalsPS.Models.Parameters;

namespace PalsPS;

/// <summary>
/// The components, source term, resolution and background of a spectrum, with flags, bounds, ties and priors.
/// </summary>
public sealed record PalsModel
{
    internal PalsModel(ModelLayout layout)
    {
        Layout = layout;
        All = [.. layout.Names.Zip(layout.Quantities, (name, quantity) => new PalsModelParameter(name, quantity))];
    }

    /// <summary>"plain" or "trapping".</summary>
    public string Kind => Layout.Defects > 0 ? "trapping" : "plain";

    /// <summary>The number of sample components, or null if a fit is to choose it.</summary>
    public int? Components => ChoosesComponents ? null : Layout.SampleComponents;

    /// <summary>The number of Gaussians, or null if a fit is to choose it. A measured curve leaves none.</summary>
    public int? Gaussians => ChoosesGaussians ? null : (Curve is null ? Layout.Gaussians : 0);

    /// <summary>The name of the measured curve or reference spectrum that is the resolution, if there is one.</summary>
    public string? ResolutionCurve => Curve?.Name;

    /// <summary>The known lifetime of that reference in ns, and 0 for a prompt curve.</summary>
    public double? ResolutionTau => Curve?.Tau;

    /// <summary>
    /// The name of the reference whose fit is a prior on the resolution and the source term, if there is one.
    /// </summary>
    public string? Calibration => Calibrated?.Source;

    /// <summary>The time between the pulses of a beam in ns, or null for a source or a continuous beam.</summary>
    public double? Period { get; internal init; }

    /// <summary>The channels whose mean fixes the background of each spectrum, if any.</summary>
    public ChannelRange? BackgroundRange { get; internal init; }

    public IReadOnlyList<PalsModelParameter> Parameters =>
        Array.AsReadOnly(Array.FindAll(All, parameter => Uses(parameter.Quantity)));

    /// <summary>The linear equations that hold between the parameters.</summary>
    public IReadOnlyList<string> Ties => Array.AsReadOnly(Array.ConvertAll(Equations, tie => tie.ToString()));

    internal static PalsModel Unspecified { get; } =
        new(ModelLayout.Of(new ModelSizes(Components: 1, Defects: 0, Sources: 0, Gaussians: 1)))
        {
            ChoosesComponents = true,
            ChoosesGaussians = true,
        };

    internal ModelLayout Layout { get; private init; }

    /// <summary>Every parameter of the layout, in its order. Never changed in place.</summary>
    internal PalsModelParameter[] All { get; init; }

    internal Tie[] Equations { get; init; } = [];

    /// <summary>
    /// With a curve the layout keeps one Gaussian, fixed and unused, whose FWHM is the yardstick for times.
    /// </summary>
    internal MeasuredCurve? Curve { get; init; }

    internal Calibration? Calibrated { get; init; }

    /// <summary>What the source fraction follows, if it is neither held nor left to the counts alone.</summary>
    internal FractionLaw? Law { get; init; }

    [MemberNotNullWhen(true, nameof(Law))]
    internal bool FollowsLaw => Law is not null && Layout.Sources > 0;

    internal bool HasUnknownMaterial => FollowsLaw && Law.Material == Material.Unknown;

    // Where a number is left open, the layout has one member, whose flags and bounds stand for all.
    internal bool ChoosesComponents { get; init; }
    internal bool ChoosesGaussians { get; init; }

    internal bool HasTiesOrPriors =>
        Equations.Length > 0 || Calibrated is not null || Array.Exists(All, parameter => parameter.Prior is not null);

    /// <summary>True if the background rests on something other than the window's counts.</summary>
    internal bool HasKnownBackground => this[Quantity.Background] is { Free: false } or { Prior: not null };

    /// <summary>Under a pulsed beam, a decay goes on in the next period.</summary>
    internal bool SeesBeyondWindow => HasKnownBackground || Period is not null;

    internal bool HasTails => Uses(Quantity.LeftTail) || Uses(Quantity.RightTail);

    internal int FreeCount => All.Count(parameter => parameter.Free);

    internal PalsModelParameter this[Quantity quantity, int member = 0] => All[Layout[quantity, member]];

    /// <summary>The same, with no range of channels that fixes its background.</summary>
    internal PalsModel WithFittedBackground() =>
        Map((one, _) => one.Quantity == Quantity.Background ? one with { GivenFree = true } : one) with
        {
            BackgroundRange = null,
        };

    public override string ToString() => string.Join(", ", Phrases().Select(phrase => phrase.Words));

    /// <summary>One part of the model in words. The background counts with the resolution.</summary>
    internal string InWords(Part part) =>
        string.Join(", ", Phrases().Where(phrase => phrase.Part == part).Select(phrase => phrase.Words));

    /// <summary>False for the quantities that have no effect in this model, which results leave out.</summary>
    internal bool Uses(Quantity quantity)
    {
        if (Layout.Sizes.Of(quantity.MattersWith) == 0 || IsHidden(quantity))
            return false;
        if (!quantity.Optional)
            return true;
        for (int member = 0; member < Layout.Count(quantity); member++)
        {
            if (this[quantity, member].Free || this[quantity, member].KnownValue != quantity.Neutral)
                return true;
        }

        return false;
    }

    /// <summary>True if users may name a parameter: it has an effect, or would have once it is set.</summary>
    internal bool Offers(int index) =>
        All[index].Quantity is var quantity && (quantity.Optional ? !IsHidden(quantity) : Uses(quantity));

    internal bool IsTied(int index) =>
        Equations.Length > 0 && Equations.Any(tie => tie.Coefficients.ContainsKey(All[index].Name));

    /// <summary>The values as a state, with NaN for those that are left out and for the signal counts.</summary>
    internal double[] ToState()
    {
        double[] state = new double[Layout.StateSize];
        for (int i = 0; i < All.Length; i++)
            state[i] = All[i].Value ?? double.NaN;
        state[Layout.Area] = double.NaN;
        return state;
    }

    /// <summary>What has no effect stays as it was, since a stated zero switches a configuration's value off.</summary>
    internal PalsModel WithValues(double[] state) =>
        Map(
            (parameter, i) =>
                Uses(parameter.Quantity) || parameter.IsCurveNoise ? parameter with { Value = state[i] } : parameter
        );

    /// <summary>The model with its measured curve, if it has one, on channels of this width.</summary>
    internal PalsModel WithCurveWidth(double width)
    {
        if (Curve?.WithWidth(width) is not { } curve)
            return this;
        PalsModel measured = Map(
            (parameter, _) =>
                parameter.Quantity == Quantity.Fwhm ? parameter with { Value = curve.Cells.Fwhm } : parameter
        );
        return measured with { Curve = curve };
    }

    internal PalsModel Map(Func<PalsModelParameter, int, PalsModelParameter> change)
    {
        var changed = new PalsModelParameter[All.Length];
        for (int i = 0; i < changed.Length; i++)
            changed[i] = change(All[i], i);
        return this with { All = changed };
    }

    /// <summary>The model with each parameter taken from another place, with all its settings and ties.</summary>
    internal PalsModel Reordered(int[] from)
    {
        string NewName(string name) => Layout.Names[Array.IndexOf(from, Layout.IndexOf(name))];

        PalsModel moved = Map((place, i) => from[i] == i ? place : All[from[i]] with { Name = place.Name });
        return moved with
        {
            Equations = Array.ConvertAll(Equations, tie => tie.Renamed(NewName)),
            Calibrated = Calibrated is null
                ? null
                : Calibrated with
                {
                    Names = Array.ConvertAll(Calibrated.Names, NewName),
                },
        };
    }

    /// <summary>The model with its open numbers taken as they stand.</summary>
    internal PalsModel Settled() => this with { ChoosesComponents = false, ChoosesGaussians = false };

    /// <summary>The model with its open numbers settled. Weights that nobody gave are fitted.</summary>
    internal PalsModel Resized(int components, int gaussians)
    {
        PalsModel resized = Resized(Layout.Sizes with { Components = components, Gaussians = gaussians });
        PalsModelParameter Settle(PalsModelParameter parameter, int index)
        {
            if (parameter.Quantity == Quantity.Weight && gaussians > Layout.Gaussians)
                return parameter with { Value = null, GivenFree = true };
            bool standsForAll = parameter.Quantity.List == ListKind.Sample ? ChoosesComponents : ChoosesGaussians;
            bool isAdded = resized.Layout.MemberAt(index) >= Layout.Count(parameter.Quantity);
            return isAdded && standsForAll ? this[parameter.Quantity] with { Name = parameter.Name } : parameter;
        }

        return resized.Map(Settle).Settled();
    }

    /// <summary>
    /// The model with other numbers of members. Added ones have default settings, and those that go take their ties
    /// along.
    /// </summary>
    internal PalsModel Resized(ModelSizes sizes)
    {
        var layout = ModelLayout.Of(sizes, Layout.Table);
        var all = new PalsModelParameter[layout.Area];
        for (int i = 0; i < all.Length; i++)
        {
            Quantity quantity = layout.Quantities[i];
            int member = layout.MemberAt(i);
            all[i] = member < Layout.Count(quantity) ? this[quantity, member] : new(layout.Names[i], quantity);
            if (all[i].Name != layout.Names[i])
                all[i] = all[i] with { Name = layout.Names[i] };
        }

        Tie[] kept = Array.FindAll(Equations, tie => tie.Coefficients.Keys.All(name => layout.IndexOf(name) >= 0));
        return this with { Layout = layout, All = all, Equations = kept };
    }

    /// <summary>The model with a sample of this many plain components, about which nothing is known.</summary>
    internal PalsModel WithNewSample(int components)
    {
        PalsModel none = Resized(Layout.Sizes with { Components = 0, Defects = 0 });
        Calibration? calibration = Calibrated?.Of(name => none.Layout.IndexOf(name) >= 0);
        PalsModel renewed = none.Resized(none.Layout.Sizes with { Components = components });
        return renewed with { ChoosesComponents = false, Calibrated = calibration };
    }

    private static string Counted(int? count, string noun) =>
        count switch
        {
            null => $"{noun}s to be chosen",
            1 => $"1 {noun}",
            _ => Invariant($"{count} {noun}s"),
        };

    private IEnumerable<(Part Part, string Words)> Phrases()
    {
        yield return (Part.Sample, Counted(Components, "component") + (Layout.Defects > 0 ? " with trapping" : ""));
        yield return (Part.Resolution, Curve?.ToString() ?? Counted(Gaussians, "Gaussian") + TailsInWords());
        if (Uses(Quantity.Sigma))
            yield return (Part.Sample, $"a log-normal {string.Join(" and ", BroadLifetimes())}");
        if (Layout.Sources > 0)
            yield return (Part.Source, Counted(Layout.Sources, "source component"));
        if (Uses(Quantity.BackgroundSlope))
            yield return (Part.Resolution, "a sloping background");
        if (Period is { } period)
            yield return (Part.Resolution, $"a period of {Numbers.Exact(period)} ns");
        if (Calibrated is not null)
            yield return (Part.Resolution, $"calibrated on {Calibration}");
    }

    private IEnumerable<string> BroadLifetimes() =>
        Enumerable
            .Range(0, Layout.Components)
            .Where(c => this[Quantity.Sigma, c] is { Free: true } or { Value: > 0 })
            .Select(c => this[Quantity.Tau, c].Name);

    private bool IsHidden(Quantity quantity) =>
        Curve is not null && quantity.List is ListKind.Gaussian or ListKind.CurveMode;

    private bool HasEqualTails =>
        Equations.Any(tie =>
            tie.Coefficients.ContainsKey(this[Quantity.RightTail].Name)
            && tie.Coefficients.Keys.Any(name => Quantity.Of(name) != Quantity.RightTail)
        );

    private string TailsInWords() =>
        (Uses(Quantity.LeftTail), Uses(Quantity.RightTail)) switch
        {
            (true, true) => HasEqualTails ? " with tied tails" : " with tails",
            (true, false) => " with a left tail",
            (false, true) => " with a right tail",
            _ => "",
        };
}
