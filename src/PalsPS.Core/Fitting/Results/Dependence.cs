using System.Text.Json.Serialization;
using MathNet.Numerics.LinearAlgebra;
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

    /// <summary>Its shifts in its series' other windows, in units of what chance explains.</summary>
    public double[] WindowShifts { get; init; } = [];

    /// <summary>Release 1.2 stored only the mean square of those.</summary>
    [JsonInclude]
    internal double WindowSignificance
    {
        init => WindowShifts = [Math.Sqrt(value)];
    }

    /// <summary>Its statistical error, from the counts alone.</summary>
    public double Error { get; init; }

    /// <summary>What other models and windows add to that error in quadrature, as a part of it.</summary>
    public double RelativeDoubt { get; init; }

    /// <summary>The same text means the same counts. Null in what release 1.2 stored.</summary>
    public string? Counts { get; init; }

    public bool? HasSourceTerm { get; init; }

    /// <summary>Its covariance with each value of the resolution and the source that its fit has measured.</summary>
    public MeasuredValue[] WithMeasured { get; init; } = [];

    /// <summary>Its move with one error of each number that the user gave. Equal text means the same number.</summary>
    public Dictionary<string, double> WithGiven { get; init; } = [];

    /// <param name="slope">The value's gradient by the fit's state.</param>
    public static Dependence Of(PalsFit fit, double[] slope) => Of(fit, new Derived(0, slope));

    public static Dependence Of(PalsFit fit, Derived value)
    {
        double error = Vectors.Error(value.Slope, fit.StateCovariance);
        var dependence = new Dependence
        {
            SeriesId = fit.SeriesId,
            Error = error,
            Counts = fit.Spectrum.Fingerprint,
            HasSourceTerm = fit.Model.Layout.Sources > 0,
        };
        if (fit.Joint is not null)
            dependence = dependence.WithRivals(fit, value);
        else if (error > 0 && fit.Rivals.Any(rival => rival.Rise is null))
            dependence = dependence with { RelativeDoubt = DoubtOf(fit, value, error) };
        return dependence.Moved(fit, value.Slope, fit.StateCovariance, fit.CommonErrors);
    }

    /// <summary>The same value in another state of its fit. What its rivals do to it grows with its error.</summary>
    public Dependence Moved(PalsFit fit, double[] slope, double[][] covariance, double[][] commonErrors)
    {
        double error = Vectors.Error(slope, covariance);
        double growth = error / Error is var ratio && double.IsFinite(ratio) ? ratio : 0;
        Dependence moved = this with
        {
            Error = error,
            WithSeries = Array.ConvertAll(commonErrors, move => Vectors.Dot(slope, move)),
            Models = Array.ConvertAll(Models, one =>
                one with
                {
                    Shift = growth * one.Shift,
                    AddedError = growth * one.AddedError,
                }
            ),
        };
        if ((SharedWithoutCommonErrors(fit) ?? fit.Model.Calibrated) is not { } calibration)
            return moved with { WithMeasured = MeasuredValue.AllOf(fit, slope, covariance) };

        string Identity(string name, double value) => Invariant($"{calibration.Source}: {name} = {value:R}");
        double[][] moves = CrossCovariance.MovesWithCalibration(fit.Model.Layout, covariance, calibration);
        return moved with
        {
            Calibrated = [.. calibration.Names.Zip(calibration.Values, Identity)],
            WithCalibration = Array.ConvertAll(moves, move => Vectors.Dot(slope, move)),
            CalibrationCovariance = calibration.Covariance,
        };
    }

    /// <summary>
    /// A value of a fit that has calibrated others moves with their calibration, like their own values.
    /// </summary>
    public Dependence AsSourceOf(Dependence calibrated)
    {
        MeasuredValue? Find(string identity) =>
            Array.Find(WithMeasured, one =>
                identity.EndsWith(Invariant($" = {one.Value:R}"), StringComparison.Ordinal)
            );
        MeasuredValue?[] measured = Array.ConvertAll(calibrated.Calibrated, Find);
        int[] found = [.. Enumerable.Range(0, measured.Length).Where(k => measured[k] is not null)];
        if (found.Length == 0)
            return this;

        var among = Matrix<double>.Build.DenseOfRowArrays(Vectors.Block(calibrated.CalibrationCovariance, found));
        Vector<double> follows =
            among.PseudoInverse() * Vector<double>.Build.Dense(found.Length, k => measured[found[k]]!.Covariance);
        return this with
        {
            Calibrated = calibrated.Calibrated,
            CalibrationCovariance = calibrated.CalibrationCovariance,
            WithCalibration = [.. measured.Select((one, k) => one is null ? 0 : follows[Array.IndexOf(found, k)])],
            WithMeasured = [],
        };
    }

    /// <summary>
    /// Other solutions of the same model are left out, since a law that is fitted to the counts meets them.
    /// </summary>
    private static double DoubtOf(PalsFit fit, Derived value, double error)
    {
        Derived Along(double[] state) => value with { Value = Vectors.Dot(value.Slope, state) };
        double total = Rival.TotalErrors(fit, state => [Along(state)], rival => rival.Rise is null)[0];
        return Math.Sqrt(double.MaxNumber(0, Math.Pow(total / error, 2) - 1));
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
                windows.Add(Rival.Significance(shift, error, otherError));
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
            WindowShifts = [.. windows],
        };
    }
}

/// <summary>A value of the spectrometer as a calibration would state it, and its covariance with a result.</summary>
internal sealed record MeasuredValue(double Value, double Covariance)
{
    public static MeasuredValue[] AllOf(PalsFit fit, double[] slope, double[][] covariance)
    {
        ModelLayout layout = fit.Model.Layout;
        MeasuredValue Of(int i)
        {
            var plain = new MeasuredValue(fit.State[i], Vectors.Dot(slope, covariance[i]));
            if (layout.Quantities[i] != Quantity.Shift)
                return plain;

            // A calibration counts its shifts from the main Gaussian's.
            int main = layout[Quantity.Shift, Position.Main(fit.Model)];
            return new(plain.Value - fit.State[main], plain.Covariance - Vectors.Dot(slope, covariance[main]));
        }

        bool IsOfInstrument(int i) => fit.Model.All[i].Quantity.Part is Part.Resolution or Part.Source;
        return [.. Enumerable.Range(0, layout.Area).Where(IsOfInstrument).Select(Of).Where(one => one.Covariance != 0)];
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
