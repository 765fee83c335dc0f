using PalsPS.Fitting.Objective;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Search;

/// <summary>One descent from a start.</summary>
internal static class LocalFit
{
    public static Solution Run(
        SpectrumObjective objective,
        double[] start,
        Budget budget,
        Effort? effort = null,
        bool holdSums = true
    )
    {
        (FitProblem problem, Minimum minimum) = Run([objective], [start], budget, effort ?? Effort.Final, holdSums);
        return new Solution([.. problem.States[0]], minimum.Value, minimum.Converged) { End = (problem, minimum) };
    }

    public static (FitProblem, Minimum) Run(
        SpectrumObjective[] parts,
        double[][] starts,
        Budget budget,
        Effort effort,
        bool holdSums
    ) => Run(new FitProblem(parts, starts, budget, holdSums), budget, effort);

    /// <summary>
    /// A dependent element that runs into its bound would stall the descent, which then goes on with another one
    /// dependent.
    /// </summary>
    public static (FitProblem, Minimum) Run(FitProblem problem, Budget budget, Effort effort)
    {
        problem.StopAt = budget.Used + effort.Evaluations;
        while (true)
        {
            Minimum minimum = TrustRegionReflective.Minimize(problem, problem.Start, effort.Tolerance, effort.Goal);
            problem.Apply(minimum.X);
            if (problem.Refusals == 0 || problem.Exhausted)
                return (problem, minimum);

            FitProblem next = problem.Restarted();
            bool sameUnknowns = next.Maps.Zip(problem.Maps).All(pair => pair.First.SameAs(pair.Second));
            if (sameUnknowns)
                return (problem, minimum);
            problem = next;
        }
    }

    /// <summary>A descent within a problem whose unknowns stay as they are.</summary>
    public static Minimum Descend(FitProblem problem, double[] from, Budget budget, Effort effort)
    {
        problem.StopAt = budget.Used + effort.Evaluations;
        Minimum minimum = TrustRegionReflective.Minimize(problem, from, effort.Tolerance);
        problem.StopAt = int.MaxValue;
        return minimum;
    }
}

/// <summary>
/// A descent ends when a step promises less than the tolerance, in units of the statistic, or after this many
/// evaluations.
/// </summary>
internal sealed record Effort(double Tolerance, int Evaluations)
{
    /// <summary>
    /// The last step starts within about 0.01 of an error, and ends far closer. Most fits need under 30 steps.
    /// </summary>
    public static readonly Effort Final = new(1e-4, 3000);

    /// <summary>Enough to tell one minimum from another.</summary>
    public static readonly Effort Rough = new(5e-3, 150);

    /// <summary>A statistic above this is of no use, so a descent that is too slow to get there is given up.</summary>
    public double Goal { get; init; } = double.PositiveInfinity;
}
