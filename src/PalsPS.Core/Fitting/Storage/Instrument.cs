using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Results;
using PalsPS.Models.Materials;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Storage;

/// <summary>What one fit has measured of the spectrometer and the source, ready to calibrate other fits.</summary>
internal sealed class Instrument
{
    private readonly PalsFit _fit;
    private readonly bool _isOfSeries;
    private readonly int _main;
    private readonly PalsModel _model;

    private Instrument(PalsFit fit, bool isOfSeries)
    {
        _fit = fit;
        _isOfSeries = isOfSeries;
        _main = Position.Main(fit.Model);
        _model = Position.Anchored(fit.Model, _main);

        // Later samples are of other materials, so a measured fraction is passed on as the start of the law.
        if (_model is { FollowsLaw: false, Layout.Sources: > 0 } && IsMeasured(Layout[Quantity.SourceFraction]))
        {
            double? fraction = _model[Quantity.SourceFraction].Value;
            _model = _model.Map(
                (one, _) => one.Quantity == Quantity.BaseFraction ? one with { Value = fraction } : one
            );
            _model = FractionLaw.Beside(_model, Material.OfReference);
        }
    }

    public PalsFit Fit => _fit;
    public string Name => _isOfSeries ? $"the series of {_fit.Name}" : _fit.Name;

    /// <summary>What the spectra of a series did not share, and so no calibration can cover.</summary>
    public IEnumerable<string> Unshared =>
        Enumerable
            .Range(0, Layout.Area)
            .Where(i => IsFitted(i) && !IsShared(i) && !FollowsFromLaw(i))
            .Select(i => Layout.Names[i]);

    private ModelLayout Layout => _model.Layout;

    public static Instrument Of(PalsFit fit) => new(fit, isOfSeries: false);

    /// <summary>
    /// Any member holds the series' covariance. One that shares the most is taken, and an unmarked one if there is any.
    /// </summary>
    public static Instrument OfSeries(IEnumerable<PalsFit> members)
    {
        static int SharedOfInstrument(PalsFit fit) =>
            fit.Joint!.Shared.Count(name => Describes(Quantity.Of(name)!) && !SourceTerm.IsFraction(name));

        PalsFit best = members
            .OrderByDescending(SharedOfInstrument)
            .ThenBy(fit => fit.Warnings.Any(warning => warning.IsSerious))
            .ThenBy(fit => fit.Unknowns)
            .ThenBy(fit => fit.Name, StringComparer.Ordinal)
            .First();
        return new Instrument(best, isOfSeries: true);
    }

    /// <summary>What a rival of the chosen model has measured, as settings on one line.</summary>
    public static string OfRival(PalsFit rival)
    {
        var instrument = new Instrument(rival, isOfSeries: rival.Sharing.Any(shared => shared is not null));
        Settings settings = instrument.ToSettings(Describes, nameof(Rival));
        if (settings[CalibrationKeys.Name] is { } name)
            settings.Set(name with { Text = "a rival" });
        return CalibrationKeys.OnOneLine(settings);
    }

    public static bool Describes(Quantity quantity) => quantity.Part is Part.Resolution or Part.Source;

    /// <summary>The measured parameters whose errors are too large to calibrate anything.</summary>
    public IEnumerable<string> Undetermined()
    {
        bool IsLoose(int i)
        {
            Surroundings around = Layout.Around(_fit.State, i, meanCounts: 0);
            return Vectors.Error(Slope(Layout.Names[i]), _fit.StateCovariance)
                > Layout.Quantities[i].Dimension.SensibleRange(around);
        }

        // A series' physical bounds go along, and hold what its counts could not.
        return _isOfSeries ? [] : Measured(Describes).Where(IsLoose).Select(i => Layout.Names[i]);
    }

    /// <summary>The settings of the wanted quantities, with the prior on those of them that were measured.</summary>
    public Settings ToSettings(Func<Quantity, bool> isWanted, string place)
    {
        int[] measured = Measured(isWanted);

        // The fit's own priors are in its covariance, and what it did not measure is held.
        PalsModelParameter Passed(PalsModelParameter parameter, int i)
        {
            if (parameter.Quantity == Quantity.TimeZero)
                return parameter with { Value = null };
            if (parameter.IsCurveNoise || !_model.Uses(parameter.Quantity))
                return parameter;
            bool keepsBounds = _isOfSeries && _fit.Model.All[i].Value == parameter.Value;
            return parameter with
            {
                Prior = null,
                GivenFree = IsFitted(i) || FollowsFromLaw(i),
                GivenMin = keepsBounds ? _fit.Model.All[i].GivenMin : null,
                GivenMax = keepsBounds ? _fit.Model.All[i].GivenMax : null,
            };
        }

        bool IsKept(Setting setting)
        {
            if (TieKeys.IsTieOrPrior(setting))
                return !TieKeys.Names(setting, quantity => !isWanted(quantity) || Position.IsPosition(quantity));
            return setting.Section == "fit"
                || (ModelKeys.DescribesSource(setting.Key) && isWanted(Quantity.SourceTau))
                || (setting.Section == "resolution" && isWanted(Quantity.Fwhm));
        }

        PalsModel passed = _model.Map(Passed) with { Calibrated = measured.Length > 0 ? Prior(measured) : null };
        if (passed.FollowsLaw)
            passed = passed with { Law = new FractionLaw(Material.Unknown) };
        return ConfigWriter.ToSettings(passed, place).Without(setting => !IsKept(setting));
    }

    /// <summary>The gradient of a calibrated parameter. A shift now counts from the main Gaussian's.</summary>
    public double[] Slope(string name)
    {
        int index = Layout.IndexOf(name);
        double[] slope = new double[Layout.StateSize];
        bool standsForBase = Layout.Quantities[index] == Quantity.BaseFraction && !_fit.Model.FollowsLaw;
        slope[standsForBase ? Layout[Quantity.SourceFraction] : index] = 1;
        if (Layout.Quantities[index] == Quantity.Shift)
            slope[Layout[Quantity.Shift, _main]] -= 1;
        return slope;
    }

    private Calibration Prior(int[] measured)
    {
        string[] names = Array.ConvertAll(measured, i => Layout.Names[i]);
        double[][] slopes = Array.ConvertAll(names, Slope);
        double[] Row(double[] a) => Array.ConvertAll(slopes, b => Vectors.Form(a, _fit.StateCovariance, b));

        IEnumerable<Rival> rivals = _fit.Rivals.Where(rival => rival.Instrument is not null);
        return new Calibration(
            Name,
            _fit.Spectrum.RequireWidth() / _fit.Config.Rebin,
            names,
            Array.ConvertAll(measured, i => _model.All[i].Value!.Value),
            Array.ConvertAll(slopes, Row)
        )
        {
            Marks = [.. _fit.Warnings.Where(warning => warning.IsSerious).Select(warning => warning.Code).Distinct()],
            Rivals = [.. rivals.Select(rival => new CalibrationRival(rival.Weight, rival.Instrument!))],
        };
    }

    private int[] Measured(Func<Quantity, bool> isWanted) =>
        [.. Enumerable.Range(0, Layout.Area).Where(i => isWanted(Layout.Quantities[i]) && IsMeasured(i))];

    private bool IsMeasured(int index) => IsFitted(index) && IsShared(index) && !FollowsFromLaw(index);

    private bool FollowsFromLaw(int index) => _model.FollowsLaw && Layout.Quantities[index].Family == Family.Fractions;

    private bool IsFitted(int index) =>
        _model.All[index] is { Free: true, Quantity: var quantity }
        && Describes(quantity)
        && _model.Uses(quantity)
        && quantity != Quantity.TimeZero
        && Vectors.Error(Slope(Layout.Names[index]), _fit.StateCovariance) > 0;

    /// <summary>
    /// The Gaussians' places among themselves are common even where each spectrum fitted its own shifts.
    /// </summary>
    private bool IsShared(int index) =>
        !_isOfSeries
        || Layout.Quantities[index] == Quantity.Shift
        || Layout.Quantities[index] == Quantity.BaseFraction
        || (_fit.Sharing[index] is not null && !_model.All[index].IsCurveNoise);
}
