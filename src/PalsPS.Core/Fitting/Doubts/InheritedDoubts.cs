using System.Runtime.CompilerServices;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Finishing;
using PalsPS.Fitting.Results;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Doubts;

/// <summary>
/// The rivals of a finished fit that come from what it rests on: its calibration, and its source fraction.
/// </summary>
internal static class InheritedDoubts
{
    private const string OfCalibration = "calibration";
    private const string OfMaterial = "material";

    private static readonly ConditionalWeakTable<CalibrationRival, PalsModel> Models = [];

    public static IEnumerable<Rival> Of(PalsFit fit, CancellationToken cancellation) =>
        [.. OtherCalibrations(fit, cancellation), .. ReferencesFraction(fit)];

    /// <summary>
    /// The counts may show more source than the reference has. A heavier material explains that, and so does a sample
    /// with lifetimes like the source's. They cannot tell which, so the second explanation gets half the weight. It
    /// moves the state along its covariance with the departure, until that is zero.
    /// </summary>
    private static Rival[] ReferencesFraction(PalsFit fit)
    {
        if (!fit.Model.HasUnknownMaterial)
            return [];
        double[] gradient = new double[fit.State.Length];
        double departure = Priors.OfLaw(fit.Model, fit.State, gradient);
        double variance = Vectors.Form(gradient, fit.StateCovariance, gradient);
        if (!(variance > 0))
            return [];

        int[] moving = fit.ComparedElements();
        double Moved(int i) => fit.State[i] - departure * Vectors.Dot(fit.StateCovariance[i], gradient) / variance;
        var rival = new Rival(
            "the reference's source fraction",
            Rival.Undecided,
            Array.ConvertAll(moving, i => fit.Model.All[i].Name),
            Array.ConvertAll(moving, Moved),
            Vectors.Block(fit.StateCovariance, moving)
        );
        return [rival with { Doubt = OfMaterial }];
    }

    /// <summary>
    /// The spectrum is fitted again under each rival of its calibration. Its own counts add to the rival's weight or
    /// take from it, as they would have inside the reference's series.
    /// </summary>
    private static IEnumerable<Rival> OtherCalibrations(PalsFit fit, CancellationToken cancellation)
    {
        if (fit.Model.Calibrated is not { Rivals: [_, ..] rivals } || !fit.Converged)
            return [];
        FitData data = new FitData(fit.Spectrum, fit.Config).WithMethod(Methods.Trf).Pooled();

        // One spectrum hardly determines a lifetime that it has shared with others.
        bool IsSharedOfSample(PalsModelParameter one, int i) =>
            one.Quantity.Part == Part.Sample && fit.Sharing.ElementAtOrDefault(i) is not null;
        PalsModel own = fit.Model.Map((one, i) => IsSharedOfSample(one, i) ? one.Held() : one);
        PalsFit pooled = SingleFit.Run(data, own, cancellation);
        PalsFit[] others = Array.ConvertAll(rivals, rival =>
            SingleFit.Run(data, Under(own, Models.GetValue(rival, CalibrationKeys.ModelOf)), cancellation)
        );

        double least = others.Append(pooled).Min(one => one.Statistic);
        double Likelihood(PalsFit one) => Math.Exp((least - one.Statistic) / 2);
        double[] weights = [.. rivals.Zip(others, (rival, other) => rival.Weight * Likelihood(other))];
        double ofChosen = Math.Max(1 - rivals.Sum(rival => rival.Weight), 0) * Likelihood(pooled);
        double sum = weights.Sum() + ofChosen + double.Epsilon;
        Rival Weighted(PalsFit other, int k) =>
            Counterparts.AsRival(other, pooled, fit) with
            {
                Model = Invariant($"rival {k + 1} of the calibration"),
                Weight = weights[k] / sum,
                Doubt = OfCalibration,
            };
        return others.Select(Weighted);
    }

    /// <summary>The model under another calibration. A source term that the user has given stays.</summary>
    private static PalsModel Under(PalsModel model, PalsModel instrument)
    {
        bool takesSource = model.Calibrated!.Names.Any(name => Quantity.Of(name)?.Part == Part.Source);
        bool IsTaken(Quantity quantity) =>
            quantity.Part == Part.Resolution || (quantity.Part == Part.Source && takesSource);
        bool NamesTaken(string name) => IsTaken(Quantity.Of(name)!);

        ModelSizes sizes = model.Layout.Sizes with
        {
            Gaussians = instrument.Layout.Gaussians,
            Sources = (takesSource ? instrument : model).Layout.Sources,
        };
        PalsModelParameter Taken(PalsModelParameter one, int index) =>
            IsTaken(one.Quantity) && !one.IsCurveNoise ? instrument.All[instrument.Layout.IndexOf(one.Name)] : one;
        PalsModel other = model.Resized(sizes).Map(Taken) with
        {
            Equations =
            [
                .. model.Equations.Where(tie => !tie.Coefficients.Keys.Any(NamesTaken)),
                .. instrument.Equations.Where(tie => tie.Coefficients.Keys.All(NamesTaken)),
            ],
            Calibrated = instrument.Calibrated?.Of(NamesTaken),
        };
        PalsModelParameter fraction = model[Quantity.SourceFraction];
        return fraction.Free || sizes.Sources == 0 ? other : SourceTerm.WithFraction(other, fraction.Value ?? 0);
    }
}
