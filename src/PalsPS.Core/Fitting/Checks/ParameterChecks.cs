using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;
using PalsPS.Spectra;

namespace PalsPS.Fitting.Checks;

/// <summary>The warnings that follow from a fit's values and errors.</summary>
internal sealed class ParameterChecks
{
    /// <summary>In ns. Even in a large void a positron lives only 0.5 ns, unless it forms positronium.</summary>
    public const double LongestDefectTau = 0.6;

    /// <summary>
    /// Weaker components are seldom what a measurement is about, and they count through the mean lifetime.
    /// </summary>
    public const double MainIntensity = 0.1;

    /// <summary>Differences of this many errors are beyond chance.</summary>
    private const double ClearErrors = 3;

    /// <summary>An intensity within two errors of zero is not significant at the usual 5%.</summary>
    private const double SignificantErrors = 2;

    /// <summary>
    /// After three lifetimes 5% of a component is left, and what follows tells it from the background.
    /// </summary>
    private const double LifetimesInWindow = 3;

    /// <summary>
    /// Lifetimes closer than a factor of 1.4 lie in a curved valley that a covariance cannot describe.
    /// </summary>
    private const double LeastRelativeGap = 0.4;

    /// <summary>
    /// Lifetimes that differ by this factor do not trade against each other. If one of them is vague, the cause lies
    /// elsewhere.
    /// </summary>
    private const double SurelyApart = 10;

    /// <summary>Intensities that correlate as strongly as this are only known as a sum.</summary>
    private const double TradingCorrelation = -0.9;

    /// <summary>Chance reaches this many standard deviations once in a thousand fits, as it does a poor χ².</summary>
    private const double ConflictSigmas = 3.29;

    private const double ConflictChance = 1e-3;

    /// <summary>
    /// If the counts narrow a prior's variance by less than this part, they have nothing to say on it.
    /// </summary>
    private const double LeastNarrowing = 1e-4;

    /// <summary>Fixed values of two solutions may differ by rounding.</summary>
    private const double Rounding = 1e-9;

    private readonly PalsFit _fit;
    private readonly List<PalsWarning> _warnings = [];

    private ParameterChecks(PalsFit fit) => _fit = fit;

    public static List<PalsWarning> Run(PalsFit fit, FitWindow window, Solution solution)
    {
        var checks = new ParameterChecks(fit);
        checks.CheckSearch();
        checks.CheckErrors();
        checks.CheckComponents(window);
        checks.CheckDefects();
        checks.CheckPriors(window);
        checks.CheckCurve();
        checks.CheckCalibration();
        checks.CheckRivals(solution);
        return checks._warnings;
    }

    public static PalsWarning NotADefect(string name, double tau, string remedy) =>
        new(
            WarningCodes.NotADefect,
            $"{name} is {Numbers.Short(tau, 3)} ns, which is positronium and not a vacancy. {remedy}"
        );

    public static bool IsLong(double tau, FitWindow window) => LifetimesInWindow * tau > window.End;

    /// <summary>
    /// True if a lifetime trades against the background in a way that its error does not describe. The trade is nearly
    /// linear as long as the window shows the decay bend, and the counts fix the lifetime to a fifth.
    /// </summary>
    public static bool IsLostInBackground(double tau, double error, FitWindow window)
    {
        const double LifetimesToBend = 2;
        const double MostRelativeError = 0.2;

        return IsLong(tau, window) && (LifetimesToBend * tau > window.End || error > MostRelativeError * tau);
    }

    private void Warn(string code, string message) => _warnings.Add(new PalsWarning(code, message));

    private void Warn(string code, string message, bool isSerious) =>
        _warnings.Add(new PalsWarning(code, message).SeriousIf(isSerious));

    private void CheckSearch()
    {
        if (!_fit.Converged)
        {
            Warn(
                WarningCodes.NotConverged,
                "The search stopped before it reached a minimum, so values and errors are not final. "
                    + "Raise max_evaluations, use method = auto, or fit fewer parameters."
            );
        }

        if (_fit.SignalCounts <= 0 || _fit.Spectrum.PeakChannel > _fit.LastChannel)
        {
            Warn(
                WarningCodes.NoSignal,
                "The window holds no decay above the background. "
                    + $"Choose one that starts near the peak, at channel {_fit.Spectrum.PeakChannel}."
            );
        }
    }

    private void CheckErrors()
    {
        int[] all = [.. Enumerable.Range(0, _fit.Parameters.Count)];
        string Names(int[] found) => string.Join(", ", found.Select(i => _fit.Parameters[i].Name));

        int[] bound = Array.FindAll(all, i => _fit.Parameters[i].AtBound);
        if (bound.Length > 0)
        {
            string message = $"At a bound, where errors do not hold: {Names(bound)}. {BoundRemedy(bound)}";
            Warn(WarningCodes.AtBound, message, isSerious: bound.Any(ConcernsSample));
        }

        int[] loose = Array.FindAll(all, i => IsUndetermined(_fit.Parameters[i], _fit.Reported[i]));
        if (loose.Length > 0)
        {
            string remedy =
                _fit.Config.Constraints == ConstraintModes.None
                    ? "With constraints = none the scale of each family of shares is free; fix one member "
                        + "of each, or use constraints = exact."
                    : "Fit fewer components or Gaussians, or fix some values.";
            string message = $"The data do not determine {Names(loose)}. {remedy}";
            Warn(WarningCodes.Degenerate, message, isSerious: loose.Any(ConcernsSample));
        }
    }

    /// <summary>
    /// A width of zero is a result, and leaves the other values as a sharp component gives them. So is an intensity of
    /// zero, where other spectra give the lifetime.
    /// </summary>
    private bool ConcernsSample(int parameter)
    {
        ReportedParameter reported = _fit.Reported[parameter];
        bool isZero = _fit.Parameters[parameter].Value < _fit.Parameters[parameter].Error;
        bool HasGivenLifetime()
        {
            int tau = _fit.Model.Layout[Quantity.Tau, _fit.Model.Layout.MemberAt(reported.Index)];
            return _fit.Sharing.ElementAtOrDefault(tau) is not null
                || _fit.Model.Calibrated?.Names.Contains(_fit.Model.All[tau].Name) == true;
        }

        // An intensity of one is at its bound only because the others are at theirs.
        bool isBoundIntensity = reported.Quantity == Quantity.Intensity && _fit.Parameters[parameter].AtBound;
        bool isResult =
            (isZero && reported.Quantity == Quantity.Sigma)
            || (isBoundIntensity && (isZero ? HasGivenLifetime() : _fit.Parameters[parameter].Max == 1));
        return reported.Quantity.Part == Part.Sample && !isResult;
    }

    /// <summary>
    /// The bound may be the user's, or one that a choice of model has set, so the advice blames nobody.
    /// </summary>
    private string BoundRemedy(int[] bound)
    {
        string Bound(int i)
        {
            PalsParameter parameter = _fit.Parameters[i];
            bool isLower = parameter.Value - parameter.Min < parameter.Max - parameter.Value;
            Quantity quantity = _fit.Reported[i].Quantity;
            double limit = isLower ? parameter.Min : parameter.Max;
            if (limit == (isLower ? quantity.Dimension.Min : quantity.Dimension.Max))
                return $"{parameter.Name} cannot go beyond {Numbers.Short(limit)}; fix it there, or do without it.";
            string key = quantity.Key + (isLower ? ".min" : ".max");
            return $"To let {parameter.Name} go beyond {Numbers.Short(limit)}, set {key}.";
        }

        return string.Join(" ", bound.Select(Bound));
    }

    /// <summary>An error as large as the whole range that the quantity could sensibly have.</summary>
    private bool IsUndetermined(PalsParameter parameter, ReportedParameter reported)
    {
        // At zero a sigma has no gradient, so its error is huge however well the data rule a width out.
        if (!parameter.Free || (parameter.AtBound && reported.Quantity == Quantity.Sigma))
            return false;
        Surroundings around = _fit.Model.Layout.Around(_fit.State, reported.Index, meanCounts: 0);
        return !(parameter.Error < reported.Quantity.Dimension.SensibleRange(around));
    }

    /// <summary>A window that reaches the end of the decay cannot be extended.</summary>
    private string LongLifetimeRemedy(FitWindow window)
    {
        if (_fit.Model.Period is not null)
            return "No channel shows the background alone. Hold it at a level measured without the beam.";
        if (_fit.Model.HasKnownBackground)
            return $"It rests on {_fit.Find(Quantity.Background.Name)} counts. A longer range would check that.";

        PalsSpectrum spectrum = window.Spectrum;
        bool isWhole = spectrum.Prompt.Found && WindowFinder.Limit(spectrum).Index <= window.Whole.Last;
        string extend = isWhole
            ? $"The usable channels end {WindowFinder.Ending(WindowFinder.Limit(spectrum), spectrum.Prompt)}."
            : "Extend the window.";
        return LevelBefore.Of(window) is { Background: not null } level
            ? $"{extend} The channels before the peak show the background: set background.range = {level.Range}."
            : extend;
    }

    private void CheckComponents(FitWindow window)
    {
        PalsParameter[] taus = [.. _fit.All(Quantity.Tau)];
        PalsParameter[] shares = [.. _fit.All(Quantity.Intensity)];
        for (int c = 0; c < taus.Length; c++)
        {
            CheckIntensity(shares[c]);
            if (taus[c].Error > 0 && IsLong(taus[c].Value, window))
            {
                Warn(
                    WarningCodes.LongLifetime,
                    $"{taus[c]} ns is long for a window that ends {Numbers.Short(window.End, 3)} ns after the peak, "
                        + $"so it trades against the background. {LongLifetimeRemedy(window)}",
                    isSerious: IsLostInBackground(taus[c].Value, taus[c].Error, window)
                );
            }

            if (c > 0 && AreUnresolved(taus[c - 1], taus[c], shares[c - 1], shares[c]))
            {
                // A component that is weak, or whose error shows that it is barely known, misleads nobody.
                bool looksCertain = shares[(c - 1)..(c + 1)]
                    .All(share => share.Value >= Math.Max(MainIntensity, ClearErrors * share.Error));
                Warn(
                    WarningCodes.Unresolved,
                    $"{taus[c - 1]} and {taus[c]} ns are hard to separate, "
                        + "so their errors and those of their intensities may be far too small. "
                        + "Quote the mean lifetime, fix one of the two, or use "
                        + "Measure-PalsUncertainty -Method Profile.",
                    isSerious: looksCertain
                );
            }
        }
    }

    private void CheckDefects()
    {
        if (_fit.Model.Layout.Trapped == 0)
            return;
        foreach (PalsParameter tau in _fit.All(Quantity.DefectTau))
        {
            if (tau.Value > LongestDefectTau)
                _warnings.Add(NotADefect(tau.Name, tau.Value, "Fit it as a plain component, with tau under [sample]."));
        }
    }

    private void CheckIntensity(PalsParameter share)
    {
        if (share.Value < 0)
        {
            Warn(
                WarningCodes.NegativeIntensity,
                $"{share.Name} is negative, which the trapping model gives only for a defect lifetime below "
                    + "the bulk's. Check the model, or bound defect_tau."
            );
        }
        else if (share.Value < SignificantErrors * share.Error)
        {
            Warn(
                WarningCodes.ZeroIntensity,
                $"{share} is within two errors of zero, so the data may not need this component. "
                    + "Try one fewer, or compare with Find-PalsModel."
            );
        }
    }

    /// <summary>
    /// Neighbours are close, or their difference or the weaker one's intensity is lost in their correlation.
    /// </summary>
    private bool AreUnresolved(PalsParameter a, PalsParameter b, PalsParameter shareA, PalsParameter shareB)
    {
        if ((a.Error == 0 && b.Error == 0) || b.Value > SurelyApart * a.Value)
            return false;

        double gap = Math.Abs(b.Value - a.Value);
        bool close = gap < LeastRelativeGap * Math.Min(a.Value, b.Value) && a.Error > 0 && b.Error > 0;
        double gapVariance = a.Error * a.Error + b.Error * b.Error - 2 * Covariance(a, b);
        bool gapIsLost = gap < ClearErrors * Math.Sqrt(Math.Max(0, gapVariance));

        PalsParameter weaker = shareB.Value < shareA.Value ? shareB : shareA;
        bool traded = Covariance(shareA, shareB) < TradingCorrelation * shareA.Error * shareB.Error;
        return close || gapIsLost || (traded && weaker.Value < ClearErrors * weaker.Error);
    }

    private double Covariance(PalsParameter x, PalsParameter y)
    {
        double[] Slope(PalsParameter parameter) =>
            _fit.Reported.Find(reported => reported.Name == parameter.Name)!.Slope;
        return Vectors.Form(Slope(x), _fit.StateCovariance, Slope(y));
    }

    /// <summary>
    /// The result p is a weighted mean of the prior v ± s and the counts, so p − v has the variance s² − error². Their
    /// ratio is the distance between the prior and what the counts alone would give, in errors of that distance.
    /// </summary>
    private void CheckPriors(FitWindow window)
    {
        foreach ((PalsParameter parameter, ReportedParameter reported) in _fit.Parameters.Zip(_fit.Reported))
        {
            if (reported.Spec?.Prior is not { } prior)
                continue;
            double priorVariance = prior.Error * prior.Error;
            double variance = Math.Max(
                priorVariance - parameter.Error * parameter.Error,
                LeastNarrowing * priorVariance
            );

            // What pulls the law's exponent is each material's departure from the law, and those are judged apart.
            if (reported.Quantity == Quantity.FractionExponent)
                variance = priorVariance;
            double sigmas = Math.Abs(parameter.Value - prior.Value) / Math.Sqrt(variance);
            if (sigmas <= ConflictSigmas)
                continue;
            bool isOurs = reported.Quantity == Quantity.Background && prior == LevelBefore.Of(window).Background;
            string remedy = isOurs
                ? "That prior is the level before the peak. Measure with a longer range of times."
                : "Check the prior and the model.";
            Warn(
                WarningCodes.PriorConflict,
                $"The counts disagree with the prior {prior} of {parameter.Name} by {Numbers.Fixed(sigmas, 1)} "
                    + $"standard deviations, so {parameter} suits neither. {remedy}"
            );
        }
    }

    /// <summary>
    /// The fit may move a measured curve within its counting noise. Moving it further hides a misfit from χ².
    /// </summary>
    private void CheckCurve()
    {
        if (_fit.Model.Curve is not { } curve)
            return;
        double[] modes = Array.ConvertAll(_fit.Model.Layout.Indices(Quantity.CurveNoise), i => _fit.State[i]);
        double squares = Vectors.Dot(modes, modes);
        if (PalsFit.UpperTail(squares, modes.Length) >= ConflictChance)
            return;
        Warn(
            WarningCodes.PriorConflict,
            $"The counts need another resolution than {curve}: they pull it from its own counts by a chi-square "
                + $"of {Numbers.Fixed(squares, 0)} for {modes.Length} degrees of freedom. Check the number of "
                + "components, and that both were measured with the same energy windows."
        );
    }

    private void CheckCalibration()
    {
        if (_fit.Model.Calibrated is not { } calibration)
            return;
        double width = _fit.Spectrum.RequireWidth() / _fit.Config.Rebin;
        if (!CountRules.AreSameWidth(width, calibration.ChannelWidth))
        {
            Warn(
                WarningCodes.ChannelWidth,
                $"The calibration on {calibration.Source} has channels of "
                    + $"{Numbers.Short(calibration.ChannelWidth, 6)} ns, and this spectrum of "
                    + $"{Numbers.Short(width, 6)} ns, so the spectrometer's settings may differ. Calibrate with "
                    + "the same ones."
            );
        }

        List<LinearEquation> pulls = Priors.OfCalibration(_fit.Model);
        double squares = pulls.Sum(pull => Math.Pow(pull.Excess(_fit.State), 2));
        if (PalsFit.UpperTail(squares, pulls.Count) < ConflictChance)
        {
            Warn(
                WarningCodes.PriorConflict,
                $"The counts disagree with the calibration on {calibration.Source}, by a chi-square of "
                    + $"{Numbers.Fixed(squares, 0)} for {pulls.Count} degrees of freedom. Check the number of "
                    + "components, or calibrate again: the spectrometer may have drifted."
            );
        }
    }

    private void CheckRivals(Solution solution)
    {
        foreach (Solution rival in solution.Rivals)
        {
            double[] sorted = Array.ConvertAll(_fit.Model.Layout.RisingOrder(rival.State), i => rival.State[i]);
            List<ReportedParameter> other = ReportedParameter.All(_fit.Model, sorted);
            if (!other.Zip(_fit.Parameters, DiffersClearly).Contains(true))
                continue;

            IEnumerable<string> lifetimes = other
                .Where(parameter => parameter.Quantity == Quantity.Tau)
                .Select(tau => Numbers.Short(tau.Value, 3));
            string rise = Invariant($"{rival.Statistic - solution.Statistic:+0.00;-0.00}");
            Warn(
                WarningCodes.Ambiguous,
                $"Another solution, with lifetimes {string.Join(", ", lifetimes)} ns, fits about as well "
                    + $"(statistic {rise}). Fix or bound what you know, or fit fewer components."
            );
            return;
        }
    }

    private static bool DiffersClearly(ReportedParameter rival, PalsParameter own)
    {
        bool ofComponent = rival.Quantity == Quantity.Tau || rival.Quantity == Quantity.Intensity;
        return ofComponent && Math.Abs(rival.Value - own.Value) > ClearErrors * own.Error + Rounding;
    }
}
