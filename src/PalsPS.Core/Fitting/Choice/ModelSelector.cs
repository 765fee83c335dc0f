using System.Diagnostics;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Finishing;
using PalsPS.Fitting.Search;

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

    /// <summary>The chosen fit, and with <paramref name="all"/> every other candidate after it, best first.</summary>
    public PalsFit[] Rank(bool all)
    {
        long began = Stopwatch.GetTimestamp();
        FormRange range = FormRange.Of(data.Config.Model, leastComponents: 1, maxComponents);
        var walk = new FormWalk<Trial>(range, _forms.Before, _forms.Try);
        List<Trial> trials = walk.Run();
        FitData pooled = data.Pooled();
        double leastAic = trials.Min(trial => trial.Aic);
        bool Counts(Trial trial) =>
            trial.Score < trials[0].Score + WorthFinishing || trial.Aic < leastAic + Ranking.Negligible;
        Finalist[] finalists = [.. trials.Where(Counts).Select(trial => Finished(trial.Model, pooled))];
        var ranked = new Ranking(finalists, others: []);

        PalsFit chosen = OnChannels(ranked.Winner.Fits[0].Config.Model);
        PalsFit[] windows = [.. OtherWindows.Fit(chosen, chosen.Model, cancellation)];
        chosen = ranked.WithRivals(chosen, spectrum: 0, windows);
        IEnumerable<PalsFit> rivals = ranked.Close.Select(one => one.Fits[0]);
        string choice = $"Chose {chosen.Model} from {trials.Count} candidates. Find-PalsModel -All shows the ranking.";
        chosen = chosen with
        {
            Warnings = [.. chosen.Warnings, .. new ModelDependence(chosen).Check([.. rivals, .. windows])],
            Notes = [.. chosen.Notes, choice],
            Evaluations = chosen.Evaluations + _forms.Evaluations + _evaluations,
            Elapsed = Stopwatch.GetElapsedTime(began),
        };

        IEnumerable<PalsModel> Others() =>
            finalists
                .Where(one => one != ranked.Winner)
                .Select(one => one.Fits[0].Config.Model)
                .Concat(trials.Where(trial => !Counts(trial)).Concat(walk.Remaining()).Select(trial => trial.Model));
        PalsFit[] ranking = all ? [chosen, .. Others().Select(model => Polished(model, data)).OrderBy(Bic)] : [chosen];
        PalsSelection Selection(PalsFit fit, int place) =>
            new(place + 1, Bic(fit), Bic(fit) - Bic(chosen), place == 0 ? null : Finalist.Flaw(fit));
        return [.. ranking.Select((fit, place) => fit with { Selection = Selection(fit, place) })];
    }

    private double Bic(PalsFit fit) => Prices.Bic(data, fit);

    /// <summary>A deeper minimum that only the whole search finds is not taken if it is unphysical.</summary>
    private PalsFit OnChannels(PalsModel model)
    {
        PalsFit fit = SingleFit.Run(data, model, cancellation);
        return Physical.Holds(data, fit.Model, fit.State, fit.StateCovariance) ? fit : Polished(model, data);
    }

    private Finalist Finished(PalsModel model, FitData counts)
    {
        PalsFit fit = Polished(model, counts);
        return new Finalist([fit], fit.Statistic, Prices.Of(data, fit.Unknowns));
    }

    private PalsFit Polished(PalsModel model, FitData counts)
    {
        PalsFit fit = SingleFit.Run(counts.WithMethod(Methods.Trf), model, cancellation);
        _evaluations += fit.Evaluations;
        return fit;
    }
}
