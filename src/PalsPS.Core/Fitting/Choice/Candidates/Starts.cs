using PalsPS.Configuration.ModelSettings;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Choice.Candidates;

/// <summary>The fits that a member takes its start from. Each may be its own earlier one, or that of a sum.</summary>
internal sealed record Origins(Trial Resolution, Trial Source, Trial Sample);

/// <summary>Gives the members of an experiment the values that a joint descent starts from.</summary>
internal sealed class Starts(Experiment experiment, JointWork work)
{
    /// <summary>A joint descent follows each start, so the start need only find the right valley.</summary>
    private static readonly Effort Starting = new(Tolerance: 0.5, Evaluations: 30);

    /// <summary>A member in a form, with the values of other fits as far as they mean the same.</summary>
    public Trial Taken(Member member, Form form, Origins from)
    {
        PalsModel listed = FormModels.Build(member.Data, form);
        PalsModel model = ResolutionTransfer.Onto(ListOrder.Sorted(listed), member, from.Resolution);
        model = FormModels.WithSourceOf(model, from.Source.Part.Fitted, from.Sample.Part.Fitted);
        model =
            form.Extra > from.Sample.Form.Extra && form.Components == from.Sample.Form.Components
                ? WithLifetimesOf(model, from.Sample.Sorted.Fitted)
                : FormModels.StartedFrom(model, from.Sample.Sorted.Fitted, Part.Sample);
        if (from.Sample.Member == member)
            model = FormModels.StartedFrom(model, from.Sample.Part.Fitted, Part.Background);

        string? fwhm = from.Resolution.Fwhm ?? MainFwhm(member, model);
        double[] start = StartValues.For(member.Data, new ParameterSpace(model, freeArea: true));
        var part = new JointPart(member.Data, model, experiment.SharingOf(member, form, model, fwhm), start);
        return new Trial(member, form, part with { Listed = listed }, fwhm);
    }

    /// <summary>As <see cref="Taken"/>, with the member's own parameters fitted to suit what is new to it.</summary>
    public Trial Started(Member member, Form form, Origins from)
    {
        Trial trial = Taken(member, form, from);
        JointPart part = trial.Part;
        bool isOwnSample = from.Sample.Member == member;
        bool isRecounted = form.AllComponents != from.Sample.Form.AllComponents;
        if (isOwnSample && !isRecounted)
            return from.Resolution.Member == member ? trial : BestOf(trial, part.Held, _ => [part.State]);
        if (form.Extra > from.Sample.Form.Extra)
            return BestOf(trial, part.Held, restarts => [part.State, .. restarts.LastComponent(part.State)]);
        if (!isRecounted)
            return BestOf(trial, part.Held, restarts => [part.State, restarts.FromGrid(part.State)]);

        // What the group shares of a new sample has no value yet, so each member first fits it for itself.
        PalsModel open =
            form.Extra < from.Sample.Form.Extra && form.Components == from.Sample.Form.Components
                ? part.Held
                : WithOwnSample(part).Held;

        // The start from the grid has the longest lifetimes already, which the last of the spread starts is for.
        return BestOf(trial, open, restarts => [part.State, .. restarts.Spread(part.State).Take(2)]);
    }

    /// <summary>A member of a joint fit, fitted alone in the user's way.</summary>
    public (Trial Trial, Solution Alone) Solved(Member member, Form form)
    {
        PalsModel listed = member.Data.Config.Model.Settled();
        PalsModel model = ListOrder.Sorted(listed);
        var objective = SpectrumObjective.Of(model, member.Data.Full);
        Solution alone = Searches.Solve(
            member.Data,
            objective,
            Searches.Start(member.Data, objective.Space),
            work.Budget()
        );

        // Tau3 must mean the same component in every spectrum, even where a local fit let two of them cross.
        var order = new ComponentOrder(model);
        double[] state = order.Holds(alone.State)
            ? order.WithAlikeSorted(alone.State)
            : StartValues.Completed(objective.Space, member.Data, order.Restored(alone.State, objective.Space.Free));
        var part = new JointPart(member.Data, model, experiment.SharingOf(member, form, model, width: null), state);
        return (new Trial(member, form, part with { Listed = listed }), alone);
    }

    /// <summary>Where members start a shared parameter at different values, all take the weighted median.</summary>
    public Trial[] Agreed(Trial[] trials)
    {
        IEnumerable<(int Member, int Index)>[] disputed =
        [
            .. trials
                .SelectMany((trial, b) => trial.Part.SharedElements().Select(i => (Member: b, Index: i)))
                .GroupBy(one => trials[one.Member].Part.Sharing[one.Index]!)
                .Where(sharers => sharers.DistinctBy(one => trials[one.Member].Part.State[one.Index]).Skip(1).Any()),
        ];
        if (disputed.Length == 0)
            return trials;

        double[][] errors = work.Each(trials, trial => ErrorsOfSample(trial.Part));
        (double Value, double Weight) Vote((int Member, int Index) one) =>
            (
                trials[one.Member].Part.State[one.Index],
                errors[one.Member][one.Index] is > 0 and var error ? 1 / error : 1
            );
        Dictionary<SharedParameter, double> agreed = disputed.ToDictionary(
            sharers => trials[sharers.First().Member].Part.Sharing[sharers.First().Index]!,
            sharers => Median([.. sharers.Select(Vote)])
        );

        bool isOfSample = agreed.Keys.Any(shared => Quantity.Of(shared.Name)?.Part == Part.Sample);
        Trial Refitted(Trial trial)
        {
            JointPart part = trial.Part.With(agreed);
            return BestOf(trial with { Part = part }, part.Held, restarts =>
                isOfSample ? [part.State, restarts.FromGrid(part.State)] : [part.State]
            );
        }

        return work.Each(trials, Refitted);
    }

    /// <summary>The member at a deeper minimum of its own parameters. Null if a global search finds none.</summary>
    public Trial? Deepened(Trial trial)
    {
        // One standard deviation.
        const double Deeper = 1;

        JointPart part = trial.Part;
        var objective = SpectrumObjective.Of(part.Held, part.Data.Coarse);
        double present = objective.Value([.. part.State]);
        ComponentOrder order = OrderOf(trial);
        Solution? found = GlobalSearch
            .ForChoice(part.Data, objective, order, work.Budget())
            .BestMinimum([.. part.State]);
        bool isBetter =
            found?.Statistic < present - Deeper
            || (found is not null && Faults(trial, part.State).CompareTo(Faults(trial, found.State)) > 0);
        return isBetter ? trial with { Part = part with { State = found!.State } } : null;
    }

    /// <summary>The errors that a member's own counts leave its sample with, where the spectrometer is known.</summary>
    public static double[] ErrorsOfSample(JointPart part)
    {
        var objective = SpectrumObjective.Of(WithOwnSample(part).Held, part.Data.Coarse);
        var problem = new FitProblem([objective], [part.State], new Budget(null, CancellationToken.None));
        double[][]? covariance = problem.TryCovariances(new Minimum(problem.Start, 0, Converged: true), out _)?[0];
        return [.. part.State.Select((_, i) => Math.Sqrt(covariance?[i][i] ?? double.PositiveInfinity))];
    }

    /// <summary>A shared lifetime keeps its rank, but a component beyond the group's may have any.</summary>
    private static ComponentOrder OrderOf(Trial trial) =>
        trial.Form.Extra > 0 ? new(trial.Part.Held) : new(trial.Part.Model, trial.Part.Shared);

    /// <summary>What counts against a state before its statistic does.</summary>
    private static (bool HasCrossed, bool IsUnphysical) Faults(Trial trial, double[] state) =>
        (
            trial.Form.Extra == 0 && !new ComponentOrder(trial.Part.Model).Holds(state),
            !Physical.HasLifetimes(trial.Part.Data, trial.Part.Model, state)
        );

    private static JointPart WithOwnSample(JointPart part) =>
        part with
        {
            Sharing = Array.ConvertAll(part.Sharing, shared =>
                shared is not null && Quantity.Of(shared.Name)?.Part == Part.Sample ? null : shared
            ),
        };

    private static PalsModel WithLifetimesOf(PalsModel model, PalsModel fewer) =>
        model.Map(
            (one, _) =>
                one is { Free: true, Quantity: { Part: Part.Sample, Family: Family.None } }
                && fewer.Layout.IndexOf(one.Name) is >= 0 and var same
                    ? one with
                    {
                        Value = fewer.All[same].Value,
                    }
                    : one
        );

    /// <summary>Null if it is held, or if the user has named it as shared.</summary>
    private static string? MainFwhm(Member member, PalsModel model)
    {
        PalsModelParameter fwhm = model[Quantity.Fwhm, Position.Main(model)];
        bool isNamed = member.Given.Shared.Any(name => ParameterNames.Matching(model, name).Contains(fwhm.Name));
        return fwhm.Free && !isNamed ? fwhm.Name : null;
    }

    private static double Median((double Value, double Weight)[] votes)
    {
        Array.Sort(votes);
        double left = votes.Sum(vote => vote.Weight) / 2;
        return votes.FirstOrDefault(vote => (left -= vote.Weight) <= 0, votes[^1]).Value;
    }

    private Trial BestOf(Trial trial, PalsModel held, Func<Restarts, double[][]> starts)
    {
        JointPart part = trial.Part;
        var objective = SpectrumObjective.Of(held, part.Data.Coarse);
        var order = new ComponentOrder(trial.Form.Extra > 0 ? held : part.Model);
        (bool, bool) Faults(Solution found) => Starts.Faults(trial, found.State);

        // Most starts lead to the same minimum, and are given up once they cannot get below it.
        Solution? best = null;
        foreach (double[] start in starts(new Restarts(part.Data, objective.Space)))
        {
            double goal =
                best is not null && Faults(best) == (false, false)
                    ? best.Statistic - Starting.Tolerance
                    : double.PositiveInfinity;
            Solution found = LocalFit.Run(objective, start, work.Budget(), Starting with { Goal = goal });
            if (best is null || (Faults(found), found.Statistic).CompareTo((Faults(best), best.Statistic)) < 0)
                best = found;
        }

        return trial with
        {
            Part = part with { State = order.WithAlikeSorted(best!.State) },
        };
    }
}
