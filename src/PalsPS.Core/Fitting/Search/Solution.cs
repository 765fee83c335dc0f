using PalsPS.Fitting.Objective;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Search;

/// <summary>Where a search ended. The state is in the model's own order, not yet sorted by lifetime.</summary>
internal sealed record Solution(double[] State, double Statistic, bool Converged)
{
    /// <summary>
    /// The problem and its minimum, where the search left a normal matrix that the covariance can reuse.
    /// </summary>
    public (FitProblem Problem, Minimum Minimum)? End { get; init; }

    /// <summary>Other minima that fit nearly as well.</summary>
    public IReadOnlyList<Solution> Rivals { get; init; } = [];

    /// <summary>A clearly better minimum that has the settings on other components than those that they name.</summary>
    public Solution? BetterOrder { get; init; }

    /// <summary>What the search decided that the user should be able to see.</summary>
    public string? Note { get; init; }
}
