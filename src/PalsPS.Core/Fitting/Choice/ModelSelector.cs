using System.Diagnostics;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice;

/// <summary>
/// Chooses what a model leaves open (components, Gaussians, tails and slope) by the Bayesian information criterion.
/// Forms are tried on the coarse bins, and those that could win are finished on the real channels.
/// </summary>
internal sealed class ModelSelector(FitData data, int maxComponents, CancellationToken cancellation)
{
    /// <summary>No spectrum has the counts to resolve more.</summary>
    public const int DefaultMaxComponents = 5;

    /// <summary>A difference of BIC from here on is very strong evidence, on the scale of Kass and Raftery.</summary>
    public const double Decisive = 10;

    /// <summary>With fewer channels for each parameter, the criterion's large-sample form means nothing.</summary>
    private const int LeastChannelsPerParameter = 2;

    /// <summary>Coarse bins may rank close forms in another order, so the margin for finishing one is wider.</summary>
    private const double WorthFinishing = 2 * Decisive;

    private readonly LevelBefore _before = LevelBefore.Of(data.Window);
    private int _evaluations;

    private double Price => Math.Log(data.Full.Channels);

    /// <summary>
    /// The configuration with its number of components left open. The sample's lists cannot hold for other numbers, so
    /// they go; bounds that all its components had in common stay. A tie or a prior on a component is refused.
    /// </summary>
    public static PalsConfig Opened(PalsConfig config)
    {
        if (config.Model.ChoosesComponents)
            return config;

        static bool IsCommonBound(Setting setting) =>
            setting.Key is "sample.tau.min" or "sample.tau.max" && setting.Items().Length == 1;
        Settings model = ConfigWriter.ToSettings(config.Model, "Find-PalsModel");
        Settings kept = model.Without(setting => ModelKeys.DescribesSample(setting.Key) && !IsCommonBound(setting));
        return config with { Model = ModelReader.Read(kept) };
    }

    /// <summary>The code of the warning that says that the data do not support a candidate, if there is one.</summary>
    public static string? Flaw(PalsFit fit)
    {
        foreach (PalsWarning warning in fit.Warnings)
        {
            if (warning.Code is WarningCodes.NotConverged or WarningCodes.Degenerate or WarningCodes.ZeroIntensity)
                return warning.Code;
        }

        static bool IsShape(Quantity quantity) => quantity.IsLifetime || quantity.Group == Group.Gaussian;
        bool atBound = fit
            .Parameters.Where((parameter, i) => parameter.AtBound && IsShape(fit.Reported[i].Quantity))
            .Any();
        return atBound ? WarningCodes.AtBound : null;
    }

    /// <summary>
    /// A right tail that is not tied to the left one trades against the shortest lifetime, and spoils its error.
    /// </summary>
    public static bool HasOwnRightTail(PalsModel model)
    {
        int tail = model.Layout[Quantity.RightTail];
        return model.All[tail].Free && !model.IsTied(tail);
    }

    /// <summary>
    /// The first of some candidates, best first. A doubt counts against it only if a sound one fits about as well.
    /// </summary>
    public static T Winner<T>(List<T> ranked, Func<T, double> score, Func<T, bool> isSound)
        where T : class =>
        ranked.Find(candidate => score(candidate) < score(ranked[0]) + Decisive && isSound(candidate)) ?? ranked[0];

    /// <summary>The chosen fit, and with <paramref name="all"/> every other candidate after it, best first.</summary>
    public PalsFit[] Rank(bool all)
    {
        long began = Stopwatch.GetTimestamp();
        List<Trial> trials = new FormWalk<Trial>(data.Config.Model, maxComponents, _before, Scout).Run();
        int close = trials.Count(trial => trial.Score < trials[0].Score + WorthFinishing);
        List<PalsFit> finalists = [.. trials[..close].Select(Polished).OrderBy(Bic)];

        PalsFit winner = Winner(finalists, Bic, fit => Flaw(fit) is null && !HasOwnRightTail(fit.Model));
        finalists.Remove(winner);

        PalsFit chosen = SingleFit.Run(data, winner.Config.Model, cancellation);
        PalsFit[] rivals = [.. finalists.Where(fit => Bic(fit) < Bic(chosen) + Decisive)];
        string choice = $"Chose {chosen.Model} from {trials.Count} candidates. Find-PalsModel -All shows the ranking.";
        chosen = chosen with
        {
            Warnings = [.. chosen.Warnings, .. new ModelDependence(chosen, cancellation).Check(rivals)],
            Notes = [.. chosen.Notes, choice],
            Evaluations = chosen.Evaluations + _evaluations,
            Elapsed = Stopwatch.GetElapsedTime(began),
        };

        PalsFit[] ranking = all
            ? [chosen, .. finalists.Concat(trials[close..].Select(Polished)).OrderBy(Bic)]
            : [chosen];
        PalsSelection Selection(PalsFit fit, int place) =>
            new(place + 1, Bic(fit), Bic(fit) - Bic(chosen), place == 0 ? null : Flaw(fit));
        return [.. ranking.Select((fit, place) => fit with { Selection = Selection(fit, place) })];
    }

    private double Bic(PalsFit fit) => fit.Statistic + fit.Unknowns * Price;

    private Trial? Scout(Form form, Trial? nearest)
    {
        PalsModel model = ListOrder.Sorted(FormModels.Build(data.Config.Model, form));
        if (nearest is not null && data.Full.Channels < LeastChannelsPerParameter * model.FreeCount)
            return null;
        if (form.Shape is not null)
            model = ResolutionLimits.Applied(model, data.Window);
        if (nearest is not null)
            model = FormModels.StartedFrom(model, nearest.Model);

        var objective = SpectrumObjective.Of(model, data.Full);
        var budget = new Budget(data.Config.MaxEvaluations, cancellation);
        double[] start = Searches.Start(data, objective.Space);
        var order = new ComponentOrder(model);
        Solution? found = new GlobalSearch(data, objective, order, budget).Scout(start);
        _evaluations += budget.Used;

        double[] state = order.WithAlikeSorted(found?.State ?? start);
        double score = (found?.Statistic ?? double.MaxValue) + objective.Space.Map(state).Count * Price;
        PalsModel fitted = model.Map(
            (parameter, i) => parameter.Free ? parameter with { Value = state[i] } : parameter
        );
        return new Trial(form, fitted, score, _before.Predicted(fitted));
    }

    private PalsFit Polished(Trial trial)
    {
        PalsFit fit = SingleFit.Run(data.WithMethod(Methods.Trf), trial.Model, cancellation);
        _evaluations += fit.Evaluations;
        return fit;
    }

    private sealed record Trial(Form Form, PalsModel Model, double Score, double CountsBefore) : ITrial;
}
