using System.Diagnostics;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Finishing;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice;

/// <summary>
/// Chooses what a model leaves open (components, Gaussians, tails and slope) by the Bayesian information criterion.
/// Forms are tried on the coarse bins, those that could win are finished on finer ones, and the winner on the real
/// channels.
/// </summary>
internal sealed class ModelSelector(FitData data, int maxComponents, CancellationToken cancellation)
{
    /// <summary>No spectrum has the counts to resolve more.</summary>
    public const int DefaultMaxComponents = 5;

    /// <summary>A difference of BIC from here on is very strong evidence, on the scale of Kass and Raftery.</summary>
    public const double Decisive = 10;

    /// <summary>Coarse bins may rank close forms in another order, so the margin for finishing one is wider.</summary>
    public const double WorthFinishing = 2 * Decisive;

    private readonly FormFitter _forms = new(data, cancellation);
    private int _evaluations;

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
        FormRange range = FormRange.Of(data.Config.Model, leastComponents: 1, maxComponents);
        var walk = new FormWalk<Trial>(range, _forms.Before, _forms.Try);
        List<Trial> trials = walk.Run();
        int close = trials.Count(trial => trial.Score < trials[0].Score + WorthFinishing);
        FitData pooled = data.Pooled();
        List<PalsFit> finalists = [.. trials[..close].Select(trial => Polished(trial.Model, pooled)).OrderBy(Bic)];

        PalsFit winner = Winner(finalists, Bic, fit => Flaw(fit) is null && !HasOwnRightTail(fit.Model));
        finalists.Remove(winner);

        PalsFit chosen = SingleFit.Run(data, winner.Config.Model, cancellation);
        PalsFit[] rivals = [.. finalists.Where(fit => Bic(fit) < Bic(winner) + Decisive)];
        string choice = $"Chose {chosen.Model} from {trials.Count} candidates. Find-PalsModel -All shows the ranking.";
        chosen = chosen with
        {
            Warnings =
            [
                .. chosen.Warnings,
                .. new ModelDependence(chosen).Check(
                    [.. rivals, .. OtherWindows.Fit(chosen, chosen.Model, cancellation)],
                    ModelDependence.AloneRemedy
                ),
            ],
            Notes = [.. chosen.Notes, choice],
            Evaluations = chosen.Evaluations + _forms.Evaluations + _evaluations,
            Elapsed = Stopwatch.GetElapsedTime(began),
        };

        IEnumerable<PalsModel> Others() =>
            finalists
                .Select(fit => fit.Config.Model)
                .Concat(trials[close..].Concat(walk.Remaining()).Select(trial => trial.Model));
        PalsFit[] ranking = all ? [chosen, .. Others().Select(model => Polished(model, data)).OrderBy(Bic)] : [chosen];
        PalsSelection Selection(PalsFit fit, int place) =>
            new(place + 1, Bic(fit), Bic(fit) - Bic(chosen), place == 0 ? null : Flaw(fit));
        return [.. ranking.Select((fit, place) => fit with { Selection = Selection(fit, place) })];
    }

    private double Bic(PalsFit fit) => fit.Statistic + fit.Unknowns * FormFitter.Price(data);

    private PalsFit Polished(PalsModel model, FitData counts)
    {
        PalsFit fit = SingleFit.Run(counts.WithMethod(Methods.Trf), model, cancellation);
        _evaluations += fit.Evaluations;
        return fit;
    }
}
