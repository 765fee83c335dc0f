using MathNet.Numerics;
using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Results;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;

namespace PalsPS;

/// <summary>
/// The result of fitting one spectrum. It holds its spectrum and settings, so it needs no file to be reported.
/// </summary>
public sealed record PalsFit
{
    private readonly Lazy<IReadOnlyList<PalsCurvePoint>> _curve;

    /// <summary>The state and its covariance are in the model's order, which is by rising lifetime.</summary>
    internal PalsFit(
        PalsSpectrum spectrum,
        PalsConfig config,
        PalsModel model,
        double[] state,
        double[][] covariance,
        double amplitude
    )
    {
        Spectrum = spectrum;
        Config = config;
        Model = model;
        State = state;
        StateCovariance = covariance;
        Amplitude = amplitude;
        _curve = new(NewCurve);

        Reported = ReportedParameter.All(model, state);
        Parameters = Reported.ConvertAll(reported => reported.WithError(covariance)).AsReadOnly();

        Derived mean = new SampleAt(model.Layout, state).MeanLifetime;
        MeanLifetime = mean.Value;
        MeanLifetimeError = mean.Error(covariance);
        MeanLifetimeTotalError = MeanLifetimeError;
    }

    public string Name => Spectrum.Name;
    public string? Path => Spectrum.Path;
    public PalsSpectrum Spectrum { get; }

    /// <summary>
    /// Every setting resolved, with the start values that were used. Fitting with it gives this result again.
    /// </summary>
    public PalsConfig Config { get; internal init; }

    /// <summary>The fitted values.</summary>
    public PalsModel Model { get; internal init; }

    public IReadOnlyList<PalsParameter> Parameters { get; private init; }
    public bool Converged { get; internal init; }
    public IReadOnlyList<PalsWarning> Warnings
    {
        get;
        internal init => field = PalsWarning.AllOf(Name, value);
    } = [];

    /// <summary>What was estimated and chosen.</summary>
    public IReadOnlyList<string> Notes
    {
        get;
        internal init => field = Lists.Of(value);
    } = [];

    public string Objective => Config.Objective;
    public double Statistic { get; internal init; }
    public double ChiSquare { get; internal init; }
    public int DegreesOfFreedom { get; internal init; }
    public double ReducedChiSquare => ChiSquare / DegreesOfFreedom;
    public double PValue => UpperTail(ChiSquare, DegreesOfFreedom);
    public double MeanLifetime { get; }
    public double MeanLifetimeError { get; }

    /// <summary>The error with the choice of model in it.</summary>
    public double MeanLifetimeTotalError { get; private init; }

    /// <summary>The mean over the components under 0.7 ns, which leaves out positronium from surfaces.</summary>
    public double MeanPositronLifetime => At(SampleMean.OfPositrons).Value;

    public double MeanPositronLifetimeError => At(SampleMean.OfPositrons).Error(StateCovariance);
    public double MeanPositronLifetimeTotalError => MeanOf(SampleMean.OfPositrons).TotalError;

    /// <summary>N: the annihilations of sample and source over all time.</summary>
    public double SignalCounts
    {
        get
        {
            ModelLayout layout = Model.Layout;
            double sample = State[layout[Quantity.SampleFraction]] * layout.Total(State, Family.Sample);
            double source = State[layout[Quantity.SourceFraction]] * layout.Total(State, Family.Source);
            return Amplitude * (sample + source) * layout.Total(State, Family.Weights);
        }
    }

    public int FirstChannel => Config.FirstChannel!.Value;
    public int LastChannel => Config.LastChannel!.Value;
    public double ZeroChannel => Config.ZeroChannel!.Value;
    public PalsMatrix Covariance => PalsMatrix.Of(this, normalised: false);
    public PalsMatrix Correlation => PalsMatrix.Of(this, normalised: true);

    /// <summary>One point for each channel of the window; computed when first asked for.</summary>
    public IReadOnlyList<PalsCurvePoint> Curve => _curve.Value;

    public int Evaluations { get; internal init; }
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The totals of the joint fit that this is part of, if any.</summary>
    public PalsJoint? Joint { get; internal init; }

    /// <summary>
    /// The same for all fits of one series or joint fit, its outliers included. Null for a spectrum on its own.
    /// </summary>
    public string? SeriesId { get; internal init; }

    /// <summary>True if its series was told that this spectrum has one known lifetime.</summary>
    public bool IsReference { get; internal init; }

    /// <summary>The command that made this fit. Null if it was stored by a release that did not keep that.</summary>
    public PalsCommand? Command { get; internal init; }

    /// <summary>Its place among the candidates, if the model was chosen from the data.</summary>
    public PalsSelection? Selection { get; internal init; }

    internal PalsParameter Mean =>
        PalsParameter.Derived(nameof(MeanLifetime), MeanLifetime, MeanLifetimeError) with
        {
            TotalError = MeanLifetimeTotalError,
        };

    /// <summary>The mean lifetime, and the positrons' own where the sample has positronium too.</summary>
    internal PalsParameter[] Means =>
        MeanPositronLifetime < MeanLifetime ? [Mean, MeanOf(SampleMean.OfPositrons)] : [Mean];

    /// <summary>The models that could have been chosen. None if the user left no choice.</summary>
    internal Rival[] Rivals
    {
        get;
        init
        {
            field = value;
            Derived[] All(double[] state) =>
                [.. ReportedParameter.All(Model, state).Select(one => new Derived(one.Value, one.Slope))];
            double[] totals = Rival.TotalErrors(this, All);
            Parameters = Lists.Of(Parameters.Zip(totals, (parameter, total) => parameter with { TotalError = total }));
            MeanLifetimeTotalError = Estimate(nameof(MeanLifetime), sample => sample.MeanLifetime).TotalError;
        }
    } = [];

    /// <summary>What the shares are multiplied by. It is N where they sum to one.</summary>
    internal double Amplitude { get; }

    internal double[] State { get; }
    internal double[][] StateCovariance { get; }

    /// <summary>How the state moves with each independent error that the fits of its series have in common.</summary>
    internal double[][] CommonErrors { get; init; } = [];

    /// <summary>What each element of the state has in common with other spectra. Empty for a spectrum alone.</summary>
    internal SharedParameter?[] Sharing { get; init; } = [];

    /// <summary>All fits of its series or joint fit, as long as they are at hand. A stored fit has none.</summary>
    internal PalsFit[]? Together { get; init; }

    /// <summary>Parallel to <see cref="Parameters"/>.</summary>
    internal List<ReportedParameter> Reported { get; }

    /// <summary>The number of independent unknowns.</summary>
    internal int Unknowns { get; init; }

    public override string ToString() => Name;

    /// <summary>The covariance of a parameter, or of a mean lifetime, between this fit and another.</summary>
    public double CovarianceWith(PalsFit other, string name) => CovarianceWith(other, name, name);

    /// <summary>
    /// The covariance between a result of this fit and one of another. It is zero unless the two belong to one series
    /// or share a calibration.
    /// </summary>
    public double CovarianceWith(PalsFit other, string name, string otherName) =>
        CrossCovariance.Between(this, SlopeOf(name), other, other.SlopeOf(otherName));

    /// <summary>The chance of a χ² at least this large.</summary>
    internal static double UpperTail(double chiSquare, double degrees)
    {
        if (chiSquare <= 0)
            return 1;

        // From here on the chance is below the smallest double, and the library's series would take long to say so.
        bool hopeless = chiSquare > 100 * degrees + 2000;
        return hopeless ? 0 : SpecialFunctions.GammaUpperRegularized(degrees / 2, chiSquare / 2);
    }

    /// <summary>
    /// How the state moves with one error of a background that a range of channels fixes. All zero without one.
    /// </summary>
    internal double[] ShiftWithBackground()
    {
        int index = Model.Layout[Quantity.Background];
        double error = Math.Sqrt(StateCovariance[index][index]);
        bool measured = Model.BackgroundRange is not null && error > 0;
        return Array.ConvertAll(StateCovariance[index], covariance => measured ? covariance / error : 0);
    }

    /// <summary>
    /// The curve, without keeping it: a batch of fits would otherwise hold megabytes for each picture drawn.
    /// </summary>
    internal IReadOnlyList<PalsCurvePoint> BuildCurve() => _curve.IsValueCreated ? _curve.Value : NewCurve();

    private IReadOnlyList<PalsCurvePoint> NewCurve() =>
        CurveBuilder.Build(FitWindow.Of(Spectrum, Config), Model, State, Amplitude, Objective == Objectives.Poisson);

    internal Derived At(SampleMean mean) => mean.Formula(new SampleAt(Model.Layout, State));

    internal PalsParameter MeanOf(SampleMean mean)
    {
        PalsEstimate estimate = Estimate(mean.Name, mean.Formula);
        return PalsParameter.Derived(mean.Name, estimate.Value, estimate.Error) with
        {
            TotalError = estimate.TotalError,
        };
    }

    /// <summary>The gradient of a parameter, or of a mean lifetime, by the elements of the state.</summary>
    internal double[] SlopeOf(string name)
    {
        if (SampleMean.Named(name) is { } mean)
            return At(mean).Slope;
        if (Reported.Find(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } reported)
            return reported.Slope;

        IEnumerable<string> known = Reported.Select(one => one.Name).Concat(SampleMean.Both.Select(one => one.Name));
        throw PalsException.CannotAnalyse(
            Name,
            $"it has no result {Lines.Quote(name)}. {Spelling.Suggest(name, known)}"
        );
    }

    /// <summary>A value that follows from the sample, with both its errors.</summary>
    internal PalsEstimate Estimate(string name, Func<SampleAt, Derived> formula)
    {
        Derived In(double[] state) => formula(new SampleAt(Model.Layout, state));

        Derived own = In(State);
        double total = Rival.TotalErrors(this, state => [In(state)])[0];
        return new PalsEstimate(name, own.Value, own.Error(StateCovariance)) { TotalError = total };
    }

    /// <summary>
    /// The elements of the state that a rival gives values for: what was fitted of sample and source.
    /// </summary>
    internal int[] ComparedElements() =>
        [
            .. Enumerable
                .Range(0, Model.All.Length)
                .Where(i => StateCovariance[i][i] > 0 && Model.All[i].Quantity.Part is Part.Sample or Part.Source),
        ];

    /// <summary>The fit with another total error or a limit for some of its parameters.</summary>
    internal PalsFit WithParameters(Func<PalsParameter, PalsParameter> change) =>
        this with
        {
            Parameters = Lists.Of(Parameters.Select(change)),
        };

    internal PalsFit Warned(PalsWarning? warning) =>
        warning is null ? this : this with { Warnings = [.. Warnings, warning] };

    internal PalsParameter? Find(string name) =>
        Parameters.FirstOrDefault(parameter => parameter.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    internal IEnumerable<PalsParameter> All(Quantity quantity) =>
        Parameters.Where((_, i) => Reported[i].Quantity == quantity);
}

/// <summary>The totals over all spectra of a joint fit.</summary>
public sealed record PalsJoint(
    int Spectra,
    IReadOnlyList<string> Shared,
    double Statistic,
    double ChiSquare,
    int DegreesOfFreedom
)
{
    /// <summary>The set-up whose resolution this spectrum has. It is empty where the study has only one.</summary>
    public string Setup { get; init; } = "";

    /// <summary>The group of like samples that it belongs to. It is empty where the study has only one.</summary>
    public string Group { get; init; } = "";

    /// <summary>For each shared parameter, the spectra that have the same value, in words.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public IReadOnlyDictionary<string, string> Scopes { get; internal init; } =
        ImmutableDictionary<string, string>.Empty;

    public double ReducedChiSquare => ChiSquare / DegreesOfFreedom;
    public double PValue => PalsFit.UpperTail(ChiSquare, DegreesOfFreedom);

    /// <summary>These totals, with what one of the fits shares.</summary>
    internal PalsJoint Of(PalsFit fit)
    {
        bool IsListed(int i) => fit.Sharing[i] is not null && fit.Model.All[i] is { Free: true, IsCurveNoise: false };

        int[] shared = [.. Enumerable.Range(0, fit.Model.All.Length).Where(IsListed)];
        string NameOf(int i) => fit.Model.All[i].Name;
        return this with
        {
            Shared = Array.ConvertAll(shared, NameOf),
            Scopes = shared.ToDictionary(
                NameOf,
                i => fit.Sharing[i]!.Scope.ToString(),
                StringComparer.OrdinalIgnoreCase
            ),
        };
    }

    public override string ToString()
    {
        string shared = Shared.Count == 0 ? "nothing" : string.Join(", ", Shared);
        return Invariant($"{Spectra} spectra sharing {shared}; reduced chi-square {ReducedChiSquare:F4}");
    }
}

/// <summary>A candidate's place in a choice of model.</summary>
public sealed record PalsSelection(int Rank, double Bic, double DeltaBic, string? PassedOver);
