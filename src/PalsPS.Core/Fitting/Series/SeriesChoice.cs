using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;

namespace PalsPS.Fitting.Series;

/// <summary>Finishes the forms of a series that could win, chooses one, and says what its results depend on.</summary>
/// <param name="trials">Best first, each with a width for each spectrum.</param>
internal sealed class SeriesChoice(List<SeriesTrial> trials, SeriesScout scout, SeriesWork work)
{
    /// <summary>
    /// For each spectrum, the chosen fit, and if the forms that were not needed are given, every other candidate after
    /// it.
    /// </summary>
    public PalsFit[][] Rank(SeriesTrial[]? remaining)
    {
        SeriesTrial leader = scout.Deepened(trials[0]);
        bool drifts = Widths.Drift(leader, work);
        Candidate Finished(SeriesTrial trial) => Finish(drifts ? trial : Widths.Shared(trial, work));

        int close = trials.Count(trial => trial.Score < trials[0].Score + ModelSelector.WorthFinishing);
        List<Candidate> finalists =
        [
            .. trials[1..close].Select(scout.Deepened).Prepend(leader).Select(Finished).OrderBy(one => one.Bic),
        ];
        Candidate winner = ModelSelector.Winner(finalists, one => one.Bic, one => one.IsSound);
        finalists.Remove(winner);

        bool isChosen = trials.Count > 1;
        List<PalsFit[]> others = isChosen ? Moving(winner, finalists) : [];
        string note = isChosen
            ? $"Chose {winner.Fits[0].Model} from {trials.Count} candidates, for a series of {winner.Fits.Length} "
                + $"spectra that share {Shared(winner)}."
            : $"Fitted as one of a series of {winner.Fits.Length} spectra that share {Shared(winner)}.";
        PalsWarning[] drift = drifts ? [Widths.Warning(winner.Trial, winner.Fits)] : [];
        PalsFit Completed(PalsFit fit, int b)
        {
            PalsWarning[] dependence = new ModelDependence(fit).Check(
                others.Select(fits => fits[b]),
                ModelDependence.SeriesRemedy
            );
            return fit with { Warnings = [.. fit.Warnings, .. dependence, .. drift], Notes = [.. fit.Notes, note] };
        }

        winner = winner with { Fits = [.. winner.Fits.Select(Completed)] };
        Candidate[] ranking = remaining is not null
            ? [winner, .. finalists.Concat(trials[close..].Concat(remaining).Select(Finished)).OrderBy(one => one.Bic)]
            : [winner];
        PalsFit Ranked(Candidate one, int place, int b) =>
            one.Fits[b] with
            {
                Selection = isChosen
                    ? new PalsSelection(
                        place + 1,
                        one.Bic,
                        one.Bic - winner.Bic,
                        place == 0 ? null : ModelSelector.Flaw(one.Fits[b])
                    )
                    : null,
            };
        return [.. winner.Fits.Select((_, b) => ranking.Select((one, place) => Ranked(one, place, b)).ToArray())];
    }

    private static string Shared(Candidate candidate) =>
        candidate.Fits[0].Joint!.Shared is { Count: > 0 } names ? string.Join(", ", names) : "no fitted parameter";

    private Candidate Finish(SeriesTrial trial)
    {
        PalsFit[] fits = JointDescent.Run(trial.Parts, work.Threads, work.Cancellation);
        work.Step();
        return new Candidate(trial, fits, fits[0].Joint!.Statistic + trial.Penalty + trial.Handicap);
    }

    /// <summary>
    /// The series under other models and windows, where those move most of its spectra. A few move by chance.
    /// </summary>
    private List<PalsFit[]> Moving(Candidate winner, List<Candidate> finalists)
    {
        List<PalsFit[]> others =
        [
            .. finalists.Where(one => one.Bic < winner.Bic + ModelSelector.Decisive).Select(one => one.Fits),
        ];
        foreach (Func<PalsFit, ChannelRange> rule in OtherWindows.Rules)
        {
            FitData?[] shortened = work.Each(winner.Fits.Length, b =>
                OtherWindows.Data(winner.Fits[b], rule)?.Pooled()
            );
            if (!shortened.Contains(null))
            {
                others.Add(
                    JointDescent.Run(
                        [.. winner.Trial.Parts.Zip(shortened, (part, data) => part with { Data = data! })],
                        work.Threads,
                        work.Cancellation
                    )
                );
            }
        }

        return others.FindAll(fits =>
            2 * winner.Fits.Where((fit, b) => new ModelDependence(fit).IsMovedBy(fits[b])).Count() > fits.Length
        );
    }

    private sealed record Candidate(SeriesTrial Trial, PalsFit[] Fits, double Bic)
    {
        public bool IsSound =>
            !ModelSelector.HasOwnRightTail(Fits[0].Model)
            && 2 * Fits.Count(fit => ModelSelector.Flaw(fit) is null) > Fits.Length;
    }
}
