using System.Diagnostics;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Finishing;

/// <summary>Fits one spectrum with a model that leaves nothing to be chosen.</summary>
internal static class SingleFit
{
    public static PalsFit Run(FitData data, PalsModel listed, CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        PalsModel model = ListOrder.Sorted(listed);
        var objective = SpectrumObjective.Of(model, data.Full);
        var budget = new Budget(data.Config.MaxEvaluations, cancellation);
        double[] start = Searches.Start(data, objective.Space);
        Solution solution = Searches.Solve(data, objective, start, budget);

        (FitProblem problem, Minimum minimum) = solution.End ?? AtRest(data, objective, solution, budget);
        double[][] covariance = Covariances.Of(problem, minimum, [data])[0].Matrix;
        var outcome = new FitOutcome(data, listed, start, objective, solution, problem.Maps[0], covariance);
        return FitBuilder.Build(outcome) with { Evaluations = budget.Used, Elapsed = Stopwatch.GetElapsedTime(began) };
    }

    /// <summary>
    /// The problem around a solution whose search left no normal matrix. The Lagrangian's rows, as they grow stiff,
    /// give the covariance of exact elimination.
    /// </summary>
    private static (FitProblem, Minimum) AtRest(
        FitData data,
        SpectrumObjective objective,
        Solution solution,
        Budget budget
    )
    {
        bool holdSums = data.Config.Constraints != ConstraintModes.None;
        var problem = new FitProblem([objective], [solution.State], budget, holdSums);
        return (problem, new Minimum(problem.Start, solution.Statistic, solution.Converged));
    }
}
