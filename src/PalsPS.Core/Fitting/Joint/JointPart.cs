using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Finishing;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Joint;

/// <summary>One spectrum's part in a joint fit.</summary>
/// <param name="Model">Settled and sorted.</param>
/// <param name="Shared">The elements of the state that all spectra have in common.</param>
/// <param name="State">Where the fit starts.</param>
internal sealed record JointPart(FitData Data, PalsModel Model, bool[] Shared, double[] State)
{
    /// <summary>The model as the user listed it, if that was in another order.</summary>
    public PalsModel? Listed { get; init; }

    public bool HoldsSums => Data.Config.Constraints != ConstraintModes.None;

    /// <summary>The model with its shared parameters fixed. A calibration has then nothing left to hold.</summary>
    public PalsModel Held =>
        Model.Map((parameter, i) => Shared[i] && parameter.Free ? parameter.Held() : parameter) with
        {
            Calibrated = Model.Calibrated?.Of(name => !Shared[Model.Layout.IndexOf(name)]),
        };

    /// <summary>Its share of the joint statistic over these counts, among this many spectra.</summary>
    public SpectrumObjective Objective(BinnedCounts counts, int spectra)
    {
        var space = new ParameterSpace(Model, counts.Poisson, Shared);
        ParameterMap map = space.Map(State, HoldsSums);
        return SpectrumObjective.Of(space, counts, prior => map.IsCommon(prior) ? 1.0 / spectra : 1);
    }

    /// <summary>
    /// The fit's configuration holds the shared parameters at their joint values, so that it gives the result alone.
    /// </summary>
    public PalsFit Result(
        SpectrumObjective objective,
        double[] state,
        ParameterMap map,
        double[][] covariance,
        bool converged
    )
    {
        var solution = new Solution([.. state], objective.Value(state), converged);
        var outcome = new FitOutcome(Data, Listed ?? Model, state, objective, solution, map, covariance)
        {
            Shared = Shared,
        };
        PalsFit fit = FitBuilder.Build(outcome);
        PalsModel held = ListOrder.Sorted(Held.WithValues(state));
        return fit with { Config = fit.Config with { Model = held, Method = Methods.Trf } };
    }
}
