using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Doubts;
using PalsPS.Fitting.Finishing;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;

namespace PalsPS.Analysis.Budgets;

/// <summary>
/// Fits a spectrum again under the other choices that could have been defended, and sees how far each value moves.
/// </summary>
internal sealed class Sensitivity(PalsFit fit, Refits refits)
{
    public PalsSensitivity[] Run(IReadOnlyList<(string Name, double Error)> inputs)
    {
        var varied = new VariedInputs(fit, refits);
        PalsFit[][] byInput = [.. inputs.Select(input => varied.Fits(input.Name, input.Error))];
        PalsFit[] byWindow = [.. OtherWindows.Rules.Select(InWindow).OfType<PalsFit>()];

        // A model that we chose has its rivals with it, fitted to the whole series if it belongs to one.
        PalsFit[] byModel = fit.Rivals.Any(rival => rival.IsOtherModel)
            ? []
            : OtherModels(OtherSpectra.AsCalibration(fit));
        PalsFit inOneWindow = fit with { Rivals = Array.FindAll(fit.Rivals, rival => !rival.IsOtherWindow) };

        PalsSensitivity Budget(PalsParameter parameter)
        {
            double Largest(IEnumerable<PalsFit> others, Func<PalsFit, double?> valueIn) =>
                others.Select(other => Math.Abs(valueIn(other) - parameter.Value ?? 0)).DefaultIfEmpty().Max();
            double? ByName(PalsFit other) => ResultIn(other, parameter.Name)?.Value;

            double withModels = ResultIn(inOneWindow, parameter.Name)!.TotalError;
            double ofWindow = Math.Max(Largest(byWindow, ByName), Excess(parameter.TotalError, withModels));
            double ofModel = Largest(byModel, other => InOtherModel(parameter.Name, other));
            double ofInputs = Math.Sqrt(byInput.Sum(pair => Math.Pow(Largest(pair, ByName), 2)));
            ofModel = Math.Max(ofModel, Excess(withModels, parameter.Error));
            return new(fit.Name, parameter.Name, parameter.Value, parameter.Error, ofWindow, ofModel, ofInputs);
        }

        return
        [
            .. fit
                .Parameters.Where(parameter => parameter.Error > 0)
                .Concat(Enumerable.Reverse(fit.Means))
                .Select(Budget),
        ];
    }

    /// <summary>True if an input concerns other spectra of the fit's series, which are not at hand.</summary>
    public bool LacksSeries(IEnumerable<string> inputs) =>
        fit is { Joint.Spectra: > 1, Together: null } && inputs.Any(new VariedInputs(fit, refits).IsCommon);

    private static PalsParameter? ResultIn(PalsFit other, string name) =>
        SampleMean.Named(name) is { } mean ? other.MeanOf(mean) : other.Find(name);

    /// <summary>What has to be added in quadrature to the smaller error to give the larger.</summary>
    private static double Excess(double larger, double smaller) =>
        Math.Sqrt(double.MaxNumber(0, larger * larger - smaller * smaller));

    private PalsFit? InWindow(Func<PalsFit, ChannelRange> rule, int number) =>
        refits.WithSeries(fit, $"Window {number}", (one, config) =>
            OtherWindows.Data(one with { Config = config }, rule)
        );

    /// <summary>
    /// Null where the other model has nothing that means the same: a component's value among another number of them.
    /// </summary>
    private double? InOtherModel(string name, PalsFit other) =>
        Quantity.Of(name)?.Part switch
        {
            Part.Sample when other.Model.Components != fit.Model.Components => null,
            Part.Resolution => GaussianMatch.ValueIn(other.Model, fit.Model, name),
            _ => ResultIn(other, name)?.Value,
        };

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
                Candidates(Fitter.Opened(config)).Where(other => other.Model.Components > model.Components)
            );
        }

        if (!config.Model.ChoosesGaussians && model[Quantity.Background].Free && !model.Uses(Quantity.BackgroundSlope))
        {
            PalsModel sloping = FormModels.Build(model, new Form(model.Layout.Components, Shape: null, Sloping: true));
            others.Add(
                SingleFit.Run(
                    new FitData(fit.Spectrum, config with { Method = Methods.Trf }),
                    sloping,
                    refits.Cancellation
                )
            );
        }

        var data = new FitData(fit.Spectrum, config);
        double Bic(PalsFit one) => Prices.Bic(data, one);

        // A model that the counts do not determine is no rival, and must not hide those that are.
        PalsFit[] determined = [.. others.Where(IsDetermined)];
        if (determined.MinBy(Bic) is not { } best)
            return [];

        bool FitsAsWell(PalsFit other) => Bic(other) < Bic(best) + Prices.Decisive || other.Statistic < best.Statistic;
        return Array.FindAll(determined, FitsAsWell);
    }

    /// <summary>A weak component counts against a model only if that model added it.</summary>
    private bool IsDetermined(PalsFit other)
    {
        string? doubt = other.Selection?.PassedOver;
        bool isAdded = other.Model.Components > fit.Model.Components;
        return other.Converged
            && !(isAdded && doubt is not null)
            && other.Warnings.All(warning => warning.Code != WarningCodes.Degenerate);
    }

    private PalsFit[] Candidates(PalsConfig config)
    {
        int most = Math.Min(fit.Model.Layout.Components + 1, Limits.Components);
        return Fitter.Rank(new FitData(fit.Spectrum, config), most, all: true, refits.Cancellation);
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
