using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Results;

/// <summary>
/// How one value of a fit moves with all that other spectra's values rest on too. It needs no fit to be used, so a
/// derived result can keep it and be stored with it.
/// </summary>
internal sealed record Dependence
{
    public string? SeriesId { get; init; }

    /// <summary>Its move with each of the independent errors that its series has in common.</summary>
    public double[] WithSeries { get; init; } = [];

    /// <summary>The values of its calibration. Equal text means the same measurement.</summary>
    public string[] Calibrated { get; init; } = [];

    /// <summary>Its derivative by each of those values.</summary>
    public double[] WithCalibration { get; init; } = [];

    public double[][] CalibrationCovariance { get; init; } = [];

    /// <summary>The models that its series could have had. A spectrum that chose its own model has none here.</summary>
    public ModelShift[] Models { get; init; } = [];

    /// <summary>A model of another set-up and another group leaves the value alone.</summary>
    public string Setup { get; init; } = "";

    public string Group { get; init; } = "";

    /// <summary>The mean square of its shifts in its series' other windows, in units of what chance explains.</summary>
    public double WindowSignificance { get; init; }

    /// <summary>Its move with one error of each number that the user gave. Equal text means the same number.</summary>
    public Dictionary<string, double> WithGiven { get; init; } = [];

    /// <param name="slope">The value's gradient by the fit's state.</param>
    public static Dependence Of(PalsFit fit, double[] slope) => Of(fit, new Derived(0, slope));

    public static Dependence Of(PalsFit fit, Derived value)
    {
        double[] slope = value.Slope;
        var dependence = new Dependence
        {
            SeriesId = fit.SeriesId,
            WithSeries = Array.ConvertAll(fit.CommonErrors, move => Vectors.Dot(slope, move)),
        };
        if (fit.Joint is not null)
            dependence = dependence.WithRivals(fit, value);
        if ((SharedWithoutCommonErrors(fit) ?? fit.Model.Calibrated) is not { } calibration)
            return dependence;

        string Identity(string name, double value) => Invariant($"{calibration.Source}: {name} = {value:R}");
        double[][] moves = CrossCovariance.MovesWithCalibration(fit, calibration);
        return dependence with
        {
            Calibrated = [.. calibration.Names.Zip(calibration.Values, Identity)],
            WithCalibration = Array.ConvertAll(moves, move => Vectors.Dot(slope, move)),
            CalibrationCovariance = calibration.Covariance,
        };
    }

    /// <summary>
    /// Releases up to 1.1 stored no common errors. All spectra of their joint fits shared the same parameters, which
    /// then act like a calibration. The joint statistic tells one such fit from another.
    /// </summary>
    private static Calibration? SharedWithoutCommonErrors(PalsFit fit)
    {
        if (fit is not { Joint: { } joint, SeriesId: null })
            return null;
        string[] names = [.. joint.Shared.Where(name => fit.Find(name)!.Error > 0)];
        if (names.Length == 0)
            return null;

        double[][] covariance = Vectors.Block(fit.StateCovariance, Array.ConvertAll(names, fit.Model.Layout.IndexOf));
        return new Calibration(Invariant($"{joint.Statistic:R}"), 0, names, new double[names.Length], covariance);
    }

    private Dependence WithRivals(PalsFit fit, Derived value)
    {
        double[] slope = value.Slope;
        double error = Vectors.Error(slope, fit.StateCovariance);
        List<ModelShift> models = [];
        List<double> windows = [];
        foreach (Rival rival in fit.Rivals.Where(rival => rival.Rise is null))
        {
            double step = Vectors.Dot(slope, rival.StateFor(fit)) - Vectors.Dot(slope, fit.State);
            (double shift, double otherError) = rival.Moves(fit, value, value with { Value = value.Value + step });
            if (rival.IsOtherWindow)
            {
                windows.Add(Math.Pow(Rival.Significance(shift, error, otherError), 2));
                continue;
            }

            // Earlier releases did not number their candidates, which are then known by their words and their order.
            int alike = models.Count(model => model.Model == rival.Model);
            (string words, int number) = rival.Candidate > 0 ? ("", rival.Candidate) : (rival.Model, alike);
            double added = Math.Pow(Rival.Limited(otherError, error), 2) - error * error;
            models.Add(new ModelShift(words, number, rival.Weight, shift, Math.Sqrt(Math.Max(added, 0)), rival.Doubt));
        }

        return this with
        {
            Models = [.. models],
            Setup = fit.Joint!.Setup,
            Group = fit.Joint.Group,
            WindowSignificance = windows.DefaultIfEmpty().Average(),
        };
    }
}

/// <summary>What another model does to a value.</summary>
/// <param name="AddedError">What it adds to the value's error, in quadrature.</param>
internal sealed record ModelShift(
    string Model,
    int Number,
    double Weight,
    double Shift,
    double AddedError,
    string Doubt = ""
);
