using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;

namespace PalsPS.Fitting.Results;

/// <summary>What a search leaves, in the order of the objective's model.</summary>
/// <param name="Listed">The model as the user listed it, before it was sorted.</param>
internal sealed record FitOutcome(
    FitData Data,
    PalsModel Listed,
    double[] Start,
    SpectrumObjective Objective,
    Solution Solution,
    ParameterMap Map,
    double[][] Covariance
)
{
    /// <summary>What each element of the state has in common with other spectra. Null for a spectrum alone.</summary>
    public SharedParameter?[]? Sharing { get; init; }

    public bool[]? Shared => Sharing is null ? null : Array.ConvertAll(Sharing, shared => shared is not null);

    /// <summary>How the state moves with each independent error of what a joint fit shares.</summary>
    public double[][] CommonErrors { get; init; } = [];

    public PalsModel Model => Objective.Space.Model;

    public bool IsShared(int index) => Sharing?[index] is not null;
}
