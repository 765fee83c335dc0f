using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Finishing;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;

namespace PalsPS.Analysis;

/// <summary>
/// Fits a spectrum again under the other choices that could have been defended, and sees how far each value moves.
/// </summary>
internal sealed class Sensitivity(PalsFit fit, CancellationToken cancellation)
{
    public PalsSensitivity[] Run(IReadOnlyList<(string Name, double Error)> inputs)
    {
        var varied = new VariedInputs(fit, cancellation);
        PalsFit[][] byInput = [.. inputs.Select(input => varied.Fits(input.Name, input.Error))];
        PalsModel model = OtherSpectra.AsCalibration(fit);
        PalsFit[] byWindow = [.. OtherWindows.Fit(fit, model, cancellation)];
        // A model that we chose has its rivals with it, fitted to the whole series if it belongs to one.
        PalsFit[] byModel = fit.Rivals.Length > 0 ? [] : OtherModels(model);
        PalsFit inOneWindow = fit with { Rivals = Array.FindAll(fit.Rivals, rival => !rival.IsOtherWindow) };

        PalsSensitivity Budget(PalsParameter parameter)
        {
            double Largest(IEnumerable<PalsFit> others) =>
                others.Select(other => Shift(parameter, other)).DefaultIfEmpty().Max();
            double fromInputs = Math.Sqrt(byInput.Sum(pair => Math.Pow(Largest(pair), 2)));
            double withModels = (inOneWindow.Find(parameter.Name) ?? inOneWindow.Mean).TotalError;
            double fromRivals = Math.Sqrt(Math.Max(0, withModels * withModels - parameter.Error * parameter.Error));
            return new PalsSensitivity(
                fit.Name,
                parameter.Name,
                parameter.Value,
                parameter.Error,
                Math.Max(Largest(byWindow), InStoredWindows(parameter)),
                Math.Max(Largest(byModel), fromRivals),
                fromInputs
            );
        }

        return [.. fit.Parameters.Where(parameter => parameter.Error > 0).Append(fit.Mean).Select(Budget)];
    }

    /// <summary>
    /// The shifts, in quadrature, when the window of a whole series changes, and with it what the series shares.
    /// </summary>
    private double InStoredWindows(PalsParameter parameter)
    {
        double ValueAt(double[] state) =>
            ReportedParameter.All(fit.Model, state).Find(one => one.Name == parameter.Name)?.Value
            ?? new SampleAt(fit.Model.Layout, state).MeanLifetime.Value;

        IEnumerable<Rival> windows = fit.Rivals.Where(rival => rival.IsOtherWindow);
        return Math.Sqrt(windows.Sum(rival => Math.Pow(ValueAt(rival.StateFor(fit)) - parameter.Value, 2)));
    }

    /// <summary>
    /// Zero where the name does not mean the same in both: a component's among another number of them, or the
    /// resolution's in another kind.
    /// </summary>
    private double Shift(PalsParameter parameter, PalsFit other)
    {
        if (Quantity.Of(parameter.Name) is not { } quantity)
            return Math.Abs(other.MeanLifetime - parameter.Value);

        (PalsModel own, PalsModel theirs) = (fit.Model, other.Model);
        bool meansTheSame = quantity.Part switch
        {
            Part.Sample => own.Components == theirs.Components,
            Part.Resolution => own.Gaussians == theirs.Gaussians
                && own.Uses(Quantity.LeftTail) == theirs.Uses(Quantity.LeftTail)
                && own.Uses(Quantity.RightTail) == theirs.Uses(Quantity.RightTail),
            _ => true,
        };
        return meansTheSame && other.Find(parameter.Name) is { } found ? Math.Abs(found.Value - parameter.Value) : 0;
    }

    /// <summary>
    /// The models that fit about as well as the best, or more closely: other resolutions where that was fitted freely,
    /// a slope, and one more component where the components have no settings of their own.
    /// </summary>
    private PalsFit[] OtherModels(PalsModel model)
    {
        PalsConfig config = fit.Config with { Model = WithOpenResolution(model), Method = Methods.Auto };
        List<PalsFit> others = [.. Candidates(config)];
        if (HasPlainComponents(model))
        {
            others.AddRange(
                Candidates(ModelSelector.Opened(config)).Where(other => other.Model.Components > model.Components)
            );
        }

        if (!config.Model.ChoosesGaussians && model[Quantity.Background].Free && !model.Uses(Quantity.BackgroundSlope))
        {
            PalsModel sloping = FormModels.Build(model, new Form(model.Layout.Components, Shape: null, Sloping: true));
            others.Add(
                SingleFit.Run(new FitData(fit.Spectrum, config with { Method = Methods.Trf }), sloping, cancellation)
            );
        }

        var data = new FitData(fit.Spectrum, config);
        double Bic(PalsFit one) => Prices.Bic(data, one);

        // A model that the counts do not determine is no rival, and must not hide those that are.
        PalsFit[] determined = [.. others.Where(IsDetermined)];
        if (determined.MinBy(Bic) is not { } best)
            return [];

        bool FitsAsWell(PalsFit other) =>
            Bic(other) < Bic(best) + ModelSelector.Decisive || other.Statistic < best.Statistic;
        return Array.FindAll(determined, FitsAsWell);
    }

    /// <summary>A weak component counts against a model only if that model added it.</summary>
    private bool IsDetermined(PalsFit other) =>
        other.Model.Components > fit.Model.Components
            ? Finalist.Flaw(other) is null
            : other.Converged && other.Warnings.All(warning => warning.Code != WarningCodes.Degenerate);

    private PalsFit[] Candidates(PalsConfig config)
    {
        int most = Math.Min(fit.Model.Layout.Components + 1, Limits.Components);
        return new ModelSelector(new FitData(fit.Spectrum, config), most, cancellation).Rank(all: true);
    }

    private static bool HasPlainComponents(PalsModel model)
    {
        bool IsPlain(PalsModelParameter parameter, int i) =>
            parameter.Quantity.Part != Part.Sample
            || !model.Uses(parameter.Quantity)
            || (parameter is { Free: true, Prior: null, Quantity.Optional: false } && !model.IsTied(i));
        return model.Layout.Trapped == 0 && model.All.Select(IsPlain).All(isPlain => isPlain);
    }

    /// <summary>A resolution that was measured, calibrated, fixed or shared stays as it is.</summary>
    private static PalsModel WithOpenResolution(PalsModel model)
    {
        bool isFree = model.Layout.Indices(Quantity.Fwhm).All(i => model.All[i] is { Free: true, Prior: null });
        if (!isFree || model.Calibrated is not null)
            return model;

        static bool IsResolution(Setting setting) =>
            setting.Section == "resolution" || TieKeys.Names(setting, quantity => quantity.Part == Part.Resolution);
        return ModelReader.Read(ConfigWriter.ToSettings(model, "the fit").Without(IsResolution));
    }
}
