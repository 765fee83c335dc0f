using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Results;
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
    }

    public PalsFit Fit => _fit;
    public string Name => _isOfSeries ? $"the series of {_fit.Name}" : _fit.Name;

    /// <summary>What the spectra of a series did not share, and so no calibration can cover.</summary>
    public IEnumerable<string> Unshared =>
        Enumerable.Range(0, Layout.Area).Where(i => IsFitted(i) && !IsShared(i)).Select(i => Layout.Names[i]);

    private ModelLayout Layout => _model.Layout;

    public static Instrument Of(PalsFit fit) => new(fit, isOfSeries: false);

    /// <summary>
    /// Any member holds the series' covariance. One that shares the most, and a reference at that, is taken.
    /// </summary>
    public static Instrument OfSeries(IEnumerable<PalsFit> members)
    {
        static int SharedOfInstrument(PalsFit fit) => fit.Joint!.Shared.Count(name => Describes(Quantity.Of(name)!));

        PalsFit best = members
            .OrderByDescending(SharedOfInstrument)
            .ThenBy(fit => fit.Unknowns)
            .ThenBy(fit => fit.Name, StringComparer.Ordinal)
            .First();
        return new Instrument(best, isOfSeries: true);
    }

    public static bool Describes(Quantity quantity) => quantity.Part is Part.Resolution or Part.Source;

    /// <summary>The measured parameters whose errors are too large to calibrate anything.</summary>
    public IEnumerable<string> Undetermined()
    {
        bool IsLoose(int i)
        {
            Surroundings around = Layout.Around(_fit.State, i, meanCounts: 0);
            return Math.Sqrt(_fit.StateCovariance[i][i]) > Layout.Quantities[i].Dimension.SensibleRange(around);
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
                GivenFree = IsFitted(i),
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
        return ConfigWriter.ToSettings(passed, place).Without(setting => !IsKept(setting));
    }

    /// <summary>The gradient of a calibrated parameter. A shift now counts from the main Gaussian's.</summary>
    public double[] Slope(string name)
    {
        int index = Layout.IndexOf(name);
        double[] slope = new double[Layout.StateSize];
        slope[index] = 1;
        if (Layout.Quantities[index] == Quantity.Shift)
            slope[Layout[Quantity.Shift, _main]] -= 1;
        return slope;
    }

    private Calibration Prior(int[] measured)
    {
        string[] names = Array.ConvertAll(measured, i => Layout.Names[i]);
        double[][] slopes = Array.ConvertAll(names, Slope);
        double[] Row(double[] a) => Array.ConvertAll(slopes, b => Vectors.Form(a, _fit.StateCovariance, b));

        return new Calibration(
            Name,
            _fit.Spectrum.RequireWidth() / _fit.Config.Rebin,
            names,
            Array.ConvertAll(measured, i => _model.All[i].Value!.Value),
            Array.ConvertAll(slopes, Row)
        );
    }

    private int[] Measured(Func<Quantity, bool> isWanted) =>
        [.. Enumerable.Range(0, Layout.Area).Where(i => isWanted(Layout.Quantities[i]) && IsFitted(i) && IsShared(i))];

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
        !_isOfSeries || Layout.Quantities[index] == Quantity.Shift || _fit.Joint!.Shared.Contains(Layout.Names[index]);
}
