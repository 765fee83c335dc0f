using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Storage;

/// <summary>Turns a reference fit into the settings of a calibration.</summary>
internal static class Calibrations
{
    /// <summary>
    /// The layer with its reference fit, if it names one, in place of that name. Its own keys stay on top.
    /// </summary>
    public static Settings Expanded(Settings layer, Action<string> remark, PalsFit? given = null)
    {
        if (layer[CalibrationKeys.File] is not { Text.Length: > 0 } setting)
            return layer;

        PalsFit reference = given ?? FitFile.Read(InputFile.FromHome(setting.Text)).Fit;
        string[] codes = [.. reference.Warnings.Select(warning => warning.Code).Distinct()];
        if (codes.FirstOrDefault(IsFailure) is { } failure)
        {
            throw setting.Error(
                $"the fit of {reference.Name} failed ({failure}), so it calibrates nothing. Mend that fit first; "
                    + "its Warnings say how."
            );
        }

        if (codes.Length > 0)
        {
            remark(
                $"{setting.Place}: the calibration rests on a fit with warnings ({string.Join(", ", codes)}). See "
                    + $"the Warnings of {reference.Name}."
            );
        }

        Settings own = layer.Without(other => other.Key == setting.Key);
        if (
            own.All.FirstOrDefault(other =>
                other.Section == "resolution" && !ModelKeys.Of(Quantity.TimeZero).Contains(other.Key)
            ) is
            { } rival
        )
        {
            throw rival.Error(
                $"{rival.Name} cannot stand beside a calibration, which brings the whole resolution. Keep one of "
                    + "the two."
            );
        }

        return Of(reference, setting.Place).With(own);
    }

    private static bool IsFailure(string code) =>
        code is WarningCodes.NotConverged or WarningCodes.NoSignal or WarningCodes.Reversed;

    private static bool IsInstrument(Quantity quantity) => quantity.Part is Part.Resolution or Part.Source;

    private static Settings Of(PalsFit reference, string place)
    {
        int main = Position.Main(reference.Model);
        PalsModel model = Position.Anchored(reference.Model, main);
        ModelLayout layout = model.Layout;

        // A shift now counts from the main Gaussian's.
        double[] Slope(int index)
        {
            double[] slope = new double[layout.StateSize];
            slope[index] = 1;
            if (layout.Quantities[index] == Quantity.Shift)
                slope[layout[Quantity.Shift, main]] -= 1;
            return slope;
        }

        bool IsMeasured(int index) =>
            model.All[index] is { Free: true, Quantity: var quantity }
            && IsInstrument(quantity)
            && model.Uses(quantity)
            && quantity != Quantity.TimeZero
            && Vectors.Error(Slope(index), reference.StateCovariance) > 0;
        int[] measured = [.. Enumerable.Range(0, layout.Area).Where(IsMeasured)];
        RequireDetermined(reference, measured, place);
        double[][] covariance = Array.ConvertAll(measured, i =>
            Array.ConvertAll(measured, j => Vectors.Form(Slope(i), reference.StateCovariance, Slope(j)))
        );
        var calibration = new Calibration(
            reference.Name,
            reference.Spectrum.RequireWidth() / reference.Config.Rebin,
            Array.ConvertAll(measured, i => layout.Names[i]),
            Array.ConvertAll(measured, i => model.All[i].Value!.Value),
            covariance
        );

        // The reference's own priors are in its covariance, and what it did not measure is held.
        PalsModel instrument = model.Map(
            (parameter, i) =>
            {
                if (parameter.Quantity == Quantity.TimeZero)
                    return parameter with { Value = null };
                if (parameter.IsCurveNoise || !model.Uses(parameter.Quantity))
                    return parameter;
                return parameter with
                {
                    Prior = null,
                    GivenFree = measured.Contains(i),
                    GivenMin = null,
                    GivenMax = null,
                };
            }
        );
        instrument = instrument with { Calibrated = measured.Length > 0 ? calibration : null };
        return ConfigWriter.ToSettings(instrument, place).Without(setting => !DescribesInstrument(setting));
    }

    private static void RequireDetermined(PalsFit reference, int[] measured, string place)
    {
        bool IsLoose(int i) =>
            Math.Sqrt(reference.StateCovariance[i][i])
            > reference
                .Model.Layout.Quantities[i]
                .Dimension.SensibleRange(reference.Model.Layout.Around(reference.State, i, meanCounts: 0));
        string[] loose = [.. measured.Where(IsLoose).Select(i => reference.Model.Layout.Names[i])];
        if (loose.Length > 0)
        {
            throw PalsException.BadConfig(
                place,
                $"the fit of {reference.Name} does not determine {string.Join(", ", loose)}, so it calibrates "
                    + "nothing. Fit the reference with fewer parameters, and with its known lifetime fixed."
            );
        }
    }

    private static bool DescribesInstrument(Setting setting)
    {
        if (TieKeys.IsTieOrPrior(setting))
            return !TieKeys.Names(setting, quantity => !IsInstrument(quantity) || Position.IsPosition(quantity));
        return setting.Section is "resolution" or "source" or "fit"
            || ModelKeys.Of(Quantity.SampleFraction).Contains(setting.Key);
    }
}
