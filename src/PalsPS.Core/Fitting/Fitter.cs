using System.Diagnostics;

namespace PalsPS;

/// <summary>One spectrum and one configuration in, one fit out.</summary>
internal static class Fitter
{
    public static PalsFit Fit(PalsSpectrum spectrum, PalsConfig config, CancellationToken cancellation = default) =>
        WithShapeHint(spectrum, config, data =>
        {
            PalsModel model = config.Model;
            if (model.ChoosesComponents)
                return ModelSelector.Rank(data, ModelSelector.DefaultMaxComponents, cancellation)[0];

            // Only the global search may add Gaussians, and only to mend a fit that one Gaussian leaves poor.
            PalsFit fit = Fit(data, model.Resized(model.Layout.Components, model.Layout.Gaussians), cancellation);
            return
                model.ChoosesGaussians
                && config.Method == Methods.Auto
                && fit.Warnings.Any(warning => warning.Code is "PoorFit" or "ResidualStructure")
                ? ModelSelector.Rank(data, 0, cancellation)[0]
                : fit;
        });

    /// <summary>
    /// When a spectrum of the wrong shape cannot be fitted, its shape is the likely cause, and the error says so.
    /// </summary>
    public static T WithShapeHint<T>(PalsSpectrum spectrum, PalsConfig config, Func<FitData, T> work)
    {
        spectrum = config.ReadOptions.ApplyTo(spectrum);
        try
        {
            return work(new FitData(spectrum, config));
        }
        catch (PalsException e) when (spectrum.Prompt is { Found: true, Warning: { } shape })
        {
            throw e.WithHint(shape.Message);
        }
    }

    /// <summary>Fits a model whose numbers of components and Gaussians are settled.</summary>
    public static PalsFit Fit(FitData data, PalsModel model, CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        PalsConfig config = data.Config;
        var objective = SpectrumObjective.Of(model, data.Full);
        var budget = new Budget(config.MaxEvaluations, cancellation);
        double[] start = Start(data, model, objective);
        Solution solution = Solve(data, model, objective, start, budget);

        // The Lagrangian's constraint rows, as they grow stiff, give the covariance of exact elimination.
        (FitProblem problem, Minimum minimum) = solution.End
            ?? Resting(objective, solution, budget, config.Constraints != ConstraintModes.None);
        var outcome = new FitOutcome(
            data,
            model,
            start,
            objective,
            solution,
            problem.Covariances(minimum)[0],
            minimum.X.Length
        );
        return FitBuilder.Build(outcome) with { Evaluations = budget.Used, Elapsed = Stopwatch.GetElapsedTime(began) };
    }

    public static double[] Start(FitData data, PalsModel model, SpectrumObjective objective)
    {
        int needed = model.All.Count(parameter => parameter.Free) + 2;
        return data.Full.Channels >= needed
            ? StartValues.For(model, data, objective.Space)
            : throw PalsException.CannotFit(
                data.Window.Spectrum.Label,
                $"the window {data.Window.Whole} leaves {data.Full.Channels} channels, "
                    + $"and this model needs at least {needed}. Widen it."
            );
    }

    public static Solution Solve(
        FitData data,
        PalsModel model,
        SpectrumObjective objective,
        double[] start,
        Budget budget
    )
    {
        PalsConfig config = data.Config;
        var classic = new ClassicSearch(objective, config, data.Window.End, budget);
        Solution solution =
            config.Method == Methods.Auto
                ? new GlobalSearch(model, data, objective, budget).Run(start)
                : classic.Run(config.Method, start);
        if (config.Method == Methods.Auto && config.Constraints != ConstraintModes.Exact)
            solution = classic.Run(Methods.Trf, solution.State) with { Rivals = solution.Rivals, Note = solution.Note };
        return double.IsFinite(solution.Statistic)
            ? solution
            : throw PalsException.CannotFit(
                data.Window.Spectrum.Label,
                $"the model puts no counts in the window {data.Window.Whole}. "
                    + "Check the window and zero_channel against the peak, "
                    + $"at channel {data.Window.Spectrum.PeakChannel}."
            );
    }

    private static (FitProblem, Minimum) Resting(
        SpectrumObjective objective,
        Solution solution,
        Budget budget,
        bool eliminate
    )
    {
        var problem = new FitProblem([objective], [solution.State], budget, eliminate);
        return (problem, new Minimum(problem.Start, solution.Statistic, solution.Converged));
    }
}
