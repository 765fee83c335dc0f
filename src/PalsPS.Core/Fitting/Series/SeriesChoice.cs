using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Series;

/// <summary>Finishes the forms of a series that could win, chooses one, and says what its results depend on.</summary>
internal sealed class SeriesChoice
{
    private readonly JointWork _work;
    private readonly List<SeriesTrial> _trials;

    /// <summary>The trials that could win, best first, after a global search in each spectrum.</summary>
    private readonly SeriesTrial[] _close;

    /// <summary>
    /// A component that the counts do not determine plays another part in each spectrum, and spoils their comparison.
    /// So the choice starts without such components, and adds those that the spectra's verdicts ask for.
    /// </summary>
    /// <param name="trials">Best first, each with a width for each spectrum.</param>
    public SeriesChoice(List<SeriesTrial> trials, SeriesForms forms, JointWork work)
    {
        _work = work;
        _trials = trials;
        SeriesTrial? BestWith(int components) => trials.Find(trial => trial.Form.Components == components);

        // A rich resolution can blur a component that a plainer one determines, and that component stays.
        bool IsNeeded(SeriesTrial trial, SeriesTrial simpler) =>
            trials.Exists(other =>
                other.Form.Components == trial.Form.Components && !other.IsLoose && other.Score < simpler.Score
            );

        SeriesTrial? next = trials[0];
        while (next.IsLoose && BestWith(next.Form.Components - 1) is { } simpler && !IsNeeded(next, simpler))
            next = simpler;
        do
        {
            SeriesTrial leader = forms.Deepened(next);
            IEnumerable<SeriesTrial> others = trials.Where(trial => trial.Form != leader.Form && IsClose(trial, next));
            _close =
            [
                .. others
                    .Select(trial => forms.DeepenedLike(trial, leader))
                    .Prepend(leader)
                    .OrderBy(trial => trial.Score),
            ];
            Verdicts = Verdicts.Of(_close, work);
            next = Verdicts.NeedsMoreComponents ? BestWith(next.Form.Components + 1) : null;
        } while (next is not null);

        Verdicts = Verdicts with { Best = WithReferenceChecked() };
    }

    public Verdicts Verdicts { get; }

    /// <summary>
    /// For each spectrum, the chosen fit, and if the forms that were not needed are given, every other candidate after
    /// it.
    /// </summary>
    public PalsFit[][] Rank(SeriesTrial[]? remaining)
    {
        SeriesTrial[] rest = [.. _trials.ExceptBy(_close.Select(trial => trial.Form), trial => trial.Form)];
        double leastAic = _trials.Min(trial => trial.Aic);
        IEnumerable<SeriesTrial> weighty = rest.Where(trial => trial.Aic < leastAic + Ranking.Negligible);
        SeriesTrial[] counting = [.. _close, .. weighty];
        SeriesTrial[] judged = _work.Each(counting.Length, t => WithVerdicts(counting[t]));
        Finalist[] pooled = _work.Each(judged.Length, t => Finish(judged[t], data => data.Pooled()));
        var ranked = new Ranking(pooled[.._close.Length], pooled[_close.Length..]);
        SeriesTrial best = judged[Array.IndexOf(pooled, ranked.Winner)];
        Finalist winner = Finish(best, data => data);

        bool isChosen = _trials.Count > 1;
        PalsFit[][] windows = isChosen ? InOtherWindows(best, winner) : [];
        PalsFit[][] others =
        [
            .. ranked.Close.Select(one => one.Fits).Concat(windows).Where(fits => MovesMost(winner, fits)),
        ];
        PalsFit typical = winner.Fits.MaxBy(fit => (fit.Unknowns + fit.Joint!.Shared.Count, fit.Joint.Shared.Count))!;
        string shared = typical.Joint!.Shared is { Count: > 0 } names
            ? string.Join(", ", names)
            : "no fitted parameter";
        string series = $"a series of {winner.Fits.Length} spectra that share {shared}";
        string note = isChosen
            ? $"Chose {typical.Model} from {_trials.Count} candidates, for {series}."
            : $"Fitted as one of {series}.";
        PalsFit Completed(PalsFit fit, int b)
        {
            fit = isChosen ? ranked.WithRivals(fit, b, windows.Select(fits => fits[b])) : fit;
            PalsWarning[] dependence = new ModelDependence(fit).Check(others.Select(fits => fits[b]));
            return fit with { Warnings = [.. fit.Warnings, .. dependence], Notes = [.. fit.Notes, note] };
        }

        winner = winner with { Fits = _work.Each(winner.Fits.Length, b => Completed(winner.Fits[b], b)) };
        IEnumerable<SeriesTrial> losers = remaining is null
            ? []
            : _close.Concat(rest).Concat(remaining).Where(trial => trial.Form != best.Form).Select(WithVerdicts);
        Finalist[] ranking = [winner, .. losers.Select(trial => Finish(trial, data => data)).OrderBy(one => one.Bic)];
        PalsFit Ranked(Finalist one, int place, int b)
        {
            string? flaw = place == 0 ? null : Finalist.Flaw(one.Fits[b]);
            var selection = new PalsSelection(place + 1, one.Bic, one.Bic - winner.Bic, flaw);
            return one.Fits[b] with { Selection = isChosen ? selection : null };
        }

        return [.. winner.Fits.Select((_, b) => ranking.Select((one, place) => Ranked(one, place, b)).ToArray())];
    }

    /// <summary>
    /// A fitted foil can supply the late counts that are missing where a reference's lifetime is stated too short, and
    /// then hides that from the reference's variants. So a source in Kapton is tried with that lifetime free.
    /// </summary>
    private VariantFit[] WithReferenceChecked()
    {
        SeriesTrial leader = _close[0];
        bool IsInKapton(SeriesTrial trial) =>
            trial.Form.Source?.IsKapton == true && trial.Form.Components == leader.Form.Components;
        if (leader.Form.Source is not { IsKapton: false } || _trials.Find(IsInKapton) is not { } kapton)
            return Verdicts.Best;

        static JointPart Freed(JointPart part)
        {
            if (!part.IsReference)
                return part;
            int tau = part.Model.Layout[Quantity.Tau];
            PalsModel model = part.Model.Map((one, i) => i == tau ? one with { GivenFree = true } : one);
            return part with { Model = model, Shared = [.. part.Shared.Select((shared, i) => shared || i == tau)] };
        }

        SeriesTrial freed = WithVerdicts(kapton.Refitted(Array.ConvertAll(kapton.Parts, Freed), _work));
        double gain = _close.Min(trial => WithVerdicts(trial).Score) - freed.Score;
        bool IsLonger(JointPart part) => part.IsReference && part.ValueOf("Tau1") > part.Model[Quantity.Tau].Value;
        VariantFit Checked(VariantFit best, JointPart part) =>
            IsLonger(part) && !best.SetsApart && gain > ModelSelector.Decisive
                ? new VariantFit(Variant.OwnLifetime, gain, Added: 0, Price: 0, part.ValueOf("Tau1"))
                : best;

        return [.. Verdicts.Best.Zip(freed.Parts, Checked)];
    }

    /// <summary>The verdicts settle the number of components, so only that number's other forms can win.</summary>
    private static bool IsClose(SeriesTrial trial, SeriesTrial leader) =>
        trial.Form.Components == leader.Form.Components && trial.Score <= leader.Score + ModelSelector.WorthFinishing;

    private SeriesTrial WithVerdicts(SeriesTrial trial)
    {
        bool widthDrifts = Verdicts.CommonWidth is null;
        Variant Taken(VariantFit best) =>
            widthDrifts && best.Variant != Variant.OwnResolution ? Variant.OwnWidth : best.Variant;

        return trial.With(Array.ConvertAll(Verdicts.Best, Taken), _work);
    }

    private Finalist Finish(SeriesTrial trial, Func<FitData, FitData> counts)
    {
        JointPart[] parts = _work.Each(trial.Parts.Length, b =>
            trial.Parts[b] with
            {
                Data = counts(trial.Parts[b].Data),
            }
        );
        PalsFit[] fits = JointDescent.Run(parts, _work);
        return new Finalist(fits, fits[0].Joint!.Statistic, trial.Prices);
    }

    private PalsFit[][] InOtherWindows(SeriesTrial trial, Finalist winner)
    {
        PalsFit[]? InWindow(Func<PalsFit, ChannelRange> rule)
        {
            FitData?[] shortened = _work.Each(winner.Fits.Length, b =>
                OtherWindows.Data(winner.Fits[b], rule)?.Pooled()
            );
            if (shortened.Contains(null))
                return null;
            return JointDescent.Run([.. trial.Parts.Zip(shortened, (part, data) => part with { Data = data! })], _work);
        }

        return [.. _work.Each(OtherWindows.Rules.Length, r => InWindow(OtherWindows.Rules[r])).OfType<PalsFit[]>()];
    }

    /// <summary>
    /// A few spectra move by chance, so another model or window counts only if it moves most of them.
    /// </summary>
    private static bool MovesMost(Finalist winner, PalsFit[] others) =>
        2 * winner.Fits.Where((fit, b) => new ModelDependence(fit).IsMovedBy(others[b])).Count() > others.Length;
}
