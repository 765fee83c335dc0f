using PalsPS.Common;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Series;

/// <summary>The ways in which one spectrum can differ from its series.</summary>
internal enum Variant
{
    AsItIs,
    OwnWidth,
    OwnResolution,
    OneMoreComponent,

    /// <summary>Of a reference: another lifetime than the stated one.</summary>
    OwnLifetime,
}

/// <summary>One variant of one spectrum, fitted.</summary>
/// <param name="Gain">How far the statistic falls below that of the spectrum as it is.</param>
/// <param name="Added">The number of unknowns that it adds.</param>
/// <param name="Price">What the criterion charges for each of those.</param>
/// <param name="Value">The width or the lifetime of its own, if it has one.</param>
internal sealed record VariantFit(Variant Variant, double Gain, int Added, double Price, double? Value = null)
{
    public static readonly VariantFit AsItIs = new(Variant.AsItIs, Gain: 0, Added: 0, Price: 0);

    /// <summary>By how much it wins on the criterion that chooses the series' model.</summary>
    public double Merit => Gain - Added * Price;

    /// <summary>A spectrum that differs in more than its width would pull what the series shares.</summary>
    public bool SetsApart => Variant is not (Variant.AsItIs or Variant.OwnWidth);

    /// <summary>The best of a spectrum's variants. Among many spectra, only a decisive one is no chance.</summary>
    public static VariantFit Best(IEnumerable<VariantFit> fits) =>
        fits.Where(fit => fit.Merit > ModelSelector.Decisive).MaxBy(fit => fit.Merit) ?? AsItIs;
}

/// <summary>
/// Fits one spectrum of a series in each variant. The other spectra take part as a calibration, so that a gain is what
/// the whole series would gain.
/// </summary>
internal sealed class MemberVariants
{
    private readonly JointPart _part;
    private readonly JointWork _work;
    private readonly PalsModel _model;
    private readonly string? _width;
    private readonly double _asItIs;

    public MemberVariants(SeriesTrial trial, int place, JointWork work)
    {
        _part = trial.Parts[place];
        _work = work;
        _width = trial.Width;

        // A trial that ended too far from the counts has no covariance, and then the others can only hold their values.
        PalsModel model = trial.Covariances is { } covariances
            ? OtherSpectra.AsCalibration(_part, covariances[place], _part.Data.Coarse)
            : _part.Held;
        _model = FormFitter.Fitted(model, _part.State);
        _asItIs = Descend(_model).Statistic;
        bool sharesWidth =
            _width is not null
            && _model.Calibrated?.Names.Contains(_width) == true
            && _part.Shared[_model.Layout.IndexOf(_width)];
        OwnWidth = sharesWidth ? Released(Variant.OwnWidth, _model, _width!) : VariantFit.AsItIs;
    }

    /// <summary>The spectrum as it is, where it has no common width to give up.</summary>
    public VariantFit OwnWidth { get; }

    /// <summary>These take a search, so they are fitted only when asked for.</summary>
    public VariantFit[] All => field ??= [OwnWidth, .. Others()];

    private double Price => FormFitter.Price(_part.Data);

    public static MemberVariants[] Of(SeriesTrial trial, JointWork work) =>
        work.Each(trial.Parts.Length, b => new MemberVariants(trial, b, work));

    private IEnumerable<VariantFit> Others()
    {
        string[] resolution = Array.FindAll(_model.Calibrated?.Names ?? [], name =>
            Quantity.Of(name)?.Part == Part.Resolution
        );
        if (resolution.Length > 0 && !(resolution is [string only] && only == _width))
            yield return Released(Variant.OwnResolution, _model, resolution);
        if (_model.Layout.SampleComponents < Limits.Components)
            yield return WithOneMoreComponent();
        if (!_part.IsReference)
            yield break;

        PalsModelParameter known = _model[Quantity.Tau];
        PalsModel unknown = _model.Map((one, _) => one == known ? one with { GivenFree = true, Prior = null } : one);
        yield return Released(Variant.OwnLifetime, unknown, known.Name);
    }

    /// <summary>The spectrum with its own values of some parameters, whatever the other spectra say of them.</summary>
    private VariantFit Released(Variant variant, PalsModel model, params string[] names)
    {
        Solution found = Descend(model with { Calibrated = model.Calibrated?.Of(name => !names.Contains(name)) });
        string? own = variant == Variant.OwnLifetime ? names[0] : _width;
        double? value = own is null ? null : found.State[model.Layout.IndexOf(own)];
        return new VariantFit(variant, _asItIs - found.Statistic, names.Length, Price, value);
    }

    private VariantFit WithOneMoreComponent()
    {
        // A lifetime and its intensity.
        const int Added = 2;
        static PalsModelParameter WithoutShare(PalsModelParameter parameter, int i) =>
            parameter is { Free: true, Quantity.Family: Family.Sample } ? parameter with { Value = null } : parameter;

        PalsModel model = _model.Resized(_model.Layout.Sizes with { Components = _model.Layout.Components + 1 });
        model = model.Map(WithoutShare);
        var objective = SpectrumObjective.Of(model, _part.Data.Coarse);
        double[] start = StartValues.For(_part.Data, objective.Space);
        // The new component may be shorter than one with a width, so a width must not decide their order.
        PalsModel sharp = model.Map(
            (one, _) => one.Quantity == Quantity.Sigma ? one with { Value = null, GivenFree = null } : one
        );
        var search = GlobalSearch.ForChoice(_part.Data, objective, new ComponentOrder(sharp), _work.Budget());
        Solution? found = search.BestMinimumNear(start, goal: _asItIs - Price, newSample: true, newGaussian: false);
        if (found is not null && !Physical.HasLifetimes(_part.Data, model, found.State))
            found = null;
        double? width = _width is null ? null : found?.State[model.Layout.IndexOf(_width)];
        return new VariantFit(Variant.OneMoreComponent, _asItIs - (found?.Statistic ?? _asItIs), Added, Price, width);
    }

    private Solution Descend(PalsModel model) =>
        LocalFit.Run(SpectrumObjective.Of(model, _part.Data.Coarse), _part.State, _work.Budget(), Effort.Rough);
}
