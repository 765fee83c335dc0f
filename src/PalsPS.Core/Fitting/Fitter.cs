using System.Diagnostics;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;
using PalsPS.Spectra;

namespace PalsPS.Fitting;

/// <summary>One spectrum and one configuration in, one fit out.</summary>
internal static class Fitter
{
    public static PalsFit Fit(PalsSpectrum spectrum, PalsConfig config, CancellationToken cancellation = default) =>
        WithShapeHint(spectrum, config, data => FitOrChoose(data, cancellation));

    /// <summary>
    /// When a spectrum of the wrong shape cannot be fitted, its shape is the likely cause, and the error says so.
    /// </summary>
    public static T WithShapeHint<T>(PalsSpectrum spectrum, PalsConfig config, Func<FitData, T> work)
    {
        spectrum = config.ReadOptions.ApplyTo(spectrum);
        try
        {
            TimeScale.RequirePossible(spectrum.Label, spectrum.Prompt, spectrum.RequireWidth());
            return work(new FitData(spectrum, config));
        }
        catch (PalsException e) when (spectrum.Prompt is { Found: true, Warning: { } shape })
        {
            throw e.WithHint(shape.Message);
        }
    }

    /// <summary>Fits a model whose numbers of components and Gaussians are settled.</summary>
    public static PalsFit Fit(FitData data, PalsModel listed, CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        PalsModel model = ListOrder.Sorted(listed);
        var objective = SpectrumObjective.Of(model, data.Full);
        var budget = new Budget(data.Config.MaxEvaluations, cancellation);
        double[] start = Searches.Start(data, objective.Space);
        Solution solution = Searches.Solve(data, objective, start, budget);

        (FitProblem problem, Minimum minimum) = solution.End ?? AtRest(data, objective, solution, budget);
        var outcome = new FitOutcome(
            data,
            listed,
            start,
            objective,
            solution,
            problem.Maps[0],
            Covariances.Of(problem, minimum, [data])[0]
        );
        return FitBuilder.Build(outcome) with { Evaluations = budget.Used, Elapsed = Stopwatch.GetElapsedTime(began) };
    }

    private static PalsFit FitOrChoose(FitData data, CancellationToken cancellation)
    {
        PalsModel model = data.Config.Model;
        if (model.ChoosesComponents)
            return ModelSelector.Rank(data, ModelSelector.DefaultMaxComponents, cancellation)[0];

        // Only the global search may add Gaussians, and only to mend a fit that one Gaussian leaves poor.
        PalsFit fit = Fit(data, model.Settled(), cancellation);
        bool mayAddGaussians = model.ChoosesGaussians && data.Config.Method == Methods.Auto;
        bool isPoor = fit.Warnings.Any(warning =>
            warning.Code is WarningCodes.PoorFit or WarningCodes.ResidualStructure
        );
        return mayAddGaussians && isPoor ? ModelSelector.Rank(data, maxComponents: 0, cancellation)[0] : fit;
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
