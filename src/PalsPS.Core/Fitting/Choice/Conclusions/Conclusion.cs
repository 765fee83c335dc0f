using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Doubts;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Finishing;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Search;

namespace PalsPS.Fitting.Choice.Conclusions;

/// <summary>Finishes the winner of a walk on the real channels, and says what its results depend on.</summary>
internal sealed class Conclusion(Experiment experiment, Walk walk, JointWork work)
{
    private Candidate[] _ranked = walk.Run();

    private Candidate Winner => _ranked[0];

    /// <summary>False if the user gave the whole model, and every spectrum suits it.</summary>
    private bool IsChosen =>
        experiment.IsAlone
        || experiment.Range is { Counts.Length: > 1 } or { First.Shape: not null } or { Sources.Length: > 0 };

    /// <summary>For each member the chosen fit, and with <paramref name="all"/> the others after it.</summary>
    public (PalsFit[][] Fits, string[] Summary) Rank(bool all)
    {
        Candidate ours = Winner;
        PalsWarning? unmet = PutPreferredFirst();
        PalsFit[] chosen = experiment.IsAlone && Winner == ours ? [Searched(Winner.Trials[0])] : Finished(Winner);
        chosen = Array.ConvertAll(chosen, fit => fit.Warned(unmet));
        if (IsChosen)
            chosen = WithRivals(chosen);
        var findings = new Findings(Winner, chosen, IsChosen ? _ranked.Length : null);
        chosen = experiment.IsAlone
            ? [findings.Alone(chosen[0])]
            : [.. new ReferenceCheck(walk, Winner).AddedTo(chosen).Select(findings.AddedTo)];
        if (!IsChosen)
            return (Array.ConvertAll(chosen, fit => new[] { fit }), findings.Summary);

        Candidate[] losers = all ? [.. _ranked[1..].Where(one => !one.IsOnlyRival), .. walk.Remaining()] : [];
        (Candidate Candidate, PalsFit[] Fits)[] ranking =
        [
            (Winner, chosen),
            .. losers.Select(one => (one, Finished(one))).OrderBy(Bic),
        ];
        PalsFit Ranked((Candidate Candidate, PalsFit[] Fits) one, int place, int b)
        {
            string? doubt = place == 0 ? null : one.Candidate.Trials[b].Doubts.FirstOrDefault()?.Code;
            return one.Fits[b] with
            {
                Selection = new PalsSelection(place + 1, Bic(one), Bic(one) - Bic(ranking[0]), doubt),
            };
        }

        return (
            [.. experiment.All.Select(b => ranking.Select((one, place) => Ranked(one, place, b)).ToArray())],
            findings.Summary
        );
    }

    /// <summary>The rival that the user has taken wins, and our own choice becomes its rival.</summary>
    /// <returns>A remark if there is no such rival.</returns>
    private PalsWarning? PutPreferredFirst()
    {
        if (experiment.Members[0].Given.Preferred is not { } preferred)
            return null;
        int member = Array.FindIndex(experiment.Members, one => preferred.Concerns(one.Spectrum.Name));
        if (member < 0 && experiment.IsAlone)
            return null;

        int? place = member < 0 ? null : new Ranking(_ranked).PlaceOf(preferred.Model, member);
        Candidate? taken = place is null ? null : _ranked[place.Value];
        if (taken?.Others is not null)
            taken = walk.Descents.Merged([taken]);
        if (taken is null)
        {
            string message = $"The preferred model, {preferred}, is not among the rivals. So the best one was taken.";
            return new PalsWarning(WarningCodes.UnusedSetting, message);
        }

        _ranked = [taken, .. _ranked.Where((_, k) => k != place)];
        return null;
    }

    private static double Bic((Candidate Candidate, PalsFit[] Fits) one) =>
        one.Fits[0].Joint is { } joint
            ? joint.Statistic + one.Candidate.Prices.Bayes
            : Prices.Bic(one.Candidate.Trials[0].Part.Data, one.Fits[0]);

    /// <summary>A deeper minimum that only the whole search finds is not taken if it is unphysical.</summary>
    private PalsFit Searched(Trial trial)
    {
        PalsFit fit = SingleFit.Run(trial.Part.Data, trial.Sorted.Fitted, work.Cancellation);
        fit = Physical.Holds(trial.Part.Data, fit.Model, fit.State, fit.StateCovariance) ? fit : Finished(Winner)[0];
        // The widths were ours to place, and the walk has tried them on each component.
        if (experiment.Range.MayBroaden)
            fit = fit with { Warnings = [.. fit.Warnings.Where(warning => warning.Code != WarningCodes.BetterOrder)] };
        return fit with { Evaluations = fit.Evaluations + walk.Evaluations };
    }

    private PalsFit[] Finished(Candidate candidate)
    {
        if (candidate.Others is not null)
            candidate = walk.Descents.Merged([candidate]) ?? candidate;
        return Together(candidate, Array.ConvertAll(candidate.Trials, trial => trial.Part.Data));
    }

    private PalsFit[] Together(Candidate candidate, FitData[] data) =>
        experiment.IsAlone
            ? [SingleFit.Run(data[0].WithMethod(Methods.Trf), candidate.Trials[0].Sorted.Fitted, work.Cancellation)]
            : JointDescent.Run(
                [.. candidate.Trials.Zip(data, (trial, counts) => trial.Part with { Data = counts })],
                work
            );

    private PalsFit[] WithRivals(PalsFit[] chosen)
    {
        // A member whose window is too short for a rule keeps it whole.
        PalsFit[]? InWindow(Func<PalsFit, ChannelRange> rule)
        {
            FitData?[] shortened = work.Each(chosen, fit => OtherWindows.Data(fit, rule));
            return shortened.All(data => data is null)
                ? null
                : Together(
                    Winner,
                    [.. shortened.Zip(Winner.Trials, (data, trial) => (data ?? trial.Part.Data).Pooled())]
                );
        }

        var ranking = new Ranking(_ranked);
        PalsFit[][] windows = [.. work.Each(OtherWindows.Rules, InWindow).OfType<PalsFit[]>()];

        PalsFit[]? withoutPrompt = PromptEvents.MayBeIn(chosen[0].Model)
            ? Together(
                Winner,
                work.Each(chosen.Length, b => PromptEvents.Removed(chosen[b], Winner.Trials[b].Part.Data))
            )
            : null;

        // A few spectra move by chance, so another model or window counts only if it moves most that it concerns.
        bool MovesMost(PalsFit?[] others) =>
            2
                * chosen
                    .Zip(others)
                    .Count(pair => pair.Second is { } other && new ModelDependence(pair.First).IsMovedBy(other))
            > others.Count(other => other is not null);
        PalsFit?[][] moving = [.. ranking.Close.Concat(windows).Where(MovesMost)];
        PalsFit Completed(int b)
        {
            PalsFit fit = ranking.WithRivals(chosen[b], b, windows.Select(fits => fits[b]), withoutPrompt?[b]);
            PalsWarning[] dependence = new ModelDependence(fit).Check(moving.Select(fits => fits[b]).OfType<PalsFit>());
            return fit with { Warnings = [.. fit.Warnings, .. dependence] };
        }

        return work.Each(chosen.Length, Completed);
    }
}
