using System.Runtime.CompilerServices;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Choice.Candidates;

/// <summary>The members of a candidate, each as a parabola in what it shares, and their sum.</summary>
internal sealed record Parabolas(Parabola[] Each, Parabola Total, Dictionary<SharedParameter, int> Sharers);

/// <summary>
/// Fits candidates on the coarse bins. Only the members that a move concerns are fitted, and all others take part as a
/// parabola, so that the work grows in proportion to the number of spectra.
/// </summary>
internal sealed class Descents(Starts starts, JointWork work)
{
    /// <summary>The descent has to tell candidates apart that differ by a few units over all spectra.</summary>
    private static readonly Effort Rough = new(Tolerance: 0.02, Evaluations: 300);

    /// <summary>What one member gains is compared with a price of twenty or more.</summary>
    private static readonly Effort Screening = new(Tolerance: 0.2, Evaluations: 30);

    private readonly ConditionalWeakTable<Candidate, Parabolas> _parabolas = [];
    private readonly HashSet<(int Member, int Components, int Widths)> _deepened = [];

    public Parabolas ParabolasOf(Candidate centre) => _parabolas.GetValue(centre, Approximated);

    /// <summary>The move is given up where its score cannot get below <paramref name="goal"/>.</summary>
    public Candidate? Try(Move move, Candidate centre, double goal)
    {
        Trial Started(int b)
        {
            Trial before = move.From.Trials[b];
            Form form = move.Forms[b];
            bool keepsResolution = form == before.Form && !move.IsRetry;
            Trial resolution = keepsResolution ? before : move.Resolution ?? before;
            return starts.Started(before.Member, form, new Origins(resolution, move.Source ?? before, before));
        }

        Trial[] trials = Replaced(centre.Trials, move.Moved, starts.Agreed(work.Each(move.Moved, Started)));
        int[] unmoved = [.. Enumerable.Range(0, trials.Length).Except(move.Moved)];
        Parabola? others =
            unmoved.Length == 0 ? null : Parabola.Sum(Array.ConvertAll(unmoved, b => ParabolasOf(centre).Each[b]));
        return Descend(trials, move.Moved, others, Rough with { Goal = goal });
    }

    /// <summary>What the experiment would gain if one member alone took another form, and that member's fit.</summary>
    /// <param name="host">A fit of the set-up that the member would join. Null if it keeps its own.</param>
    public (double Gain, JointPart Part) Screen(Candidate centre, int member, Form form, Trial? host = null)
    {
        Parabolas parabolas = ParabolasOf(centre);
        Trial before = centre.Trials[member];
        JointPart part = starts.Started(before.Member, form, new(host ?? before, before, before)).Part;
        Budget budget = work.Budget();
        SpectrumObjective objective = part.Objective(part.Data.Coarse, parabolas.Sharers);
        Parabola others = parabolas.Total.Without(parabolas.Each[member]);
        var problem = new FitProblem([objective], [part.State], budget, others: others);
        (problem, Minimum minimum) = LocalFit.Run(problem, budget, Screening);
        return (parabolas.Total.Statistic - minimum.Value, part with { State = problem.States[0] });
    }

    /// <summary>Those of some members that would each lose less than a price in a simpler form.</summary>
    public int[] LosingLess(Candidate centre, int[] members, Func<Form, Form> simpler, Func<Trial, double> price)
    {
        ParabolasOf(centre);
        double[] gains = work.Each(members, b => Screen(centre, b, simpler(centre.Forms[b])).Gain);
        return [.. members.Where((b, k) => -gains[k] < price(centre.Trials[b]))];
    }

    /// <summary>All members fitted together, from starts whose shared values agree.</summary>
    public Candidate? Whole(Trial[] trials) =>
        Descend(trials, [.. Enumerable.Range(0, trials.Length)], others: null, Rough);

    /// <summary>
    /// The moves behind some candidates, made all at once and with every member fitted. They must concern different
    /// members, and come from one centre.
    /// </summary>
    public Candidate? Merged(IReadOnlyList<Candidate> candidates)
    {
        Trial[] trials = candidates[0].Trials;
        Dictionary<SharedParameter, double> values = [];
        foreach (Candidate candidate in candidates)
        {
            Trial[] moved = Array.ConvertAll(candidate.Moved, b => candidate.Trials[b]);
            trials = Replaced(trials, candidate.Moved, moved);
            foreach (JointPart part in moved.Select(trial => trial.Part))
            {
                foreach (int i in part.SharedElements())
                    values.TryAdd(part.Sharing[i]!, part.State[i]);
            }
        }

        return Whole(Array.ConvertAll(trials, trial => trial with { Part = trial.Part.With(values) }));
    }

    /// <summary>A candidate that was given up, followed for some more steps.</summary>
    public Candidate? Continued(Candidate candidate, int evaluations) =>
        Descend(candidate.Trials, candidate.Moved, candidate.Others, Rough with { Evaluations = evaluations });

    /// <summary>
    /// A member that may be at a false minimum gets one global search for each form of its sample. Null if none finds
    /// a deeper one.
    /// </summary>
    public Candidate? Deepened(Candidate centre)
    {
        // One good fit in a hundred has so large a statistic.
        const double Unlikely = 0.01;

        bool IsSuspect(Trial trial, int b)
        {
            int degrees = Math.Max(1, trial.Part.Data.Coarse.Bins - trial.Map.Own);
            bool isPoor = PalsFit.UpperTail(ParabolasOf(centre).Each[b].Statistic, degrees) < Unlikely;
            bool isInDoubt = !trial.IsPhysical || trial.Doubts.Any(doubt => doubt.Part == Part.Sample);
            return (isPoor || isInDoubt) && _deepened.Add((b, trial.Form.AllComponents, trial.Form.Widths));
        }

        bool[] suspects = [.. centre.Trials.Select(IsSuspect)];
        Trial?[] deeper = work.Each(suspects.Length, b => suspects[b] ? starts.Deepened(centre.Trials[b]) : null);
        return deeper.All(trial => trial is null)
            ? null
            : Whole([.. deeper.Select((one, b) => one ?? centre.Trials[b])]);
    }

    private Parabolas Approximated(Candidate centre)
    {
        Dictionary<SharedParameter, int> sharers = JointPart.Sharers(centre.Trials.Select(trial => trial.Part));
        Parabola Of(JointPart part) => Parabola.Of(part.Objective(part.Data.Coarse, sharers), part.State);

        Parabola[] each = work.Each(centre.Trials, trial => Of(trial.Part));
        return new Parabolas(each, Parabola.Sum(each), sharers);
    }

    private static Trial[] Replaced(Trial[] all, int[] places, Trial[] others)
    {
        Trial[] trials = [.. all];
        foreach ((int b, Trial trial) in places.Zip(others))
            trials[b] = trial;
        return trials;
    }

    /// <summary>Null if the model puts no counts in a member's window. The effort's goal is for the score.</summary>
    private Candidate? Descend(Trial[] trials, int[] moved, Parabola? others, Effort effort)
    {
        Dictionary<SharedParameter, int> sharers = JointPart.Sharers(trials.Select(trial => trial.Part));
        JointPart[] parts = Array.ConvertAll(moved, b => trials[b].Part);
        SpectrumObjective[] objectives = work.Each(parts, part => part.Objective(part.Data.Coarse, sharers));
        Budget budget = work.Budget(parallel: true);
        var started = new FitProblem(objectives, Array.ConvertAll(parts, part => part.State), budget, others: others);

        Trial[] fresh = [.. moved.Zip(started.Maps, (b, map) => trials[b] with { Map = map })];
        trials = Replaced(trials, moved, fresh);
        Trial[] unmoved = [.. Enumerable.Range(0, trials.Length).Except(moved).Select(b => trials[b])];
        effort = effort with { Goal = effort.Goal - Prices.Of(trials).Bayes - Prices.OfDoubts(unmoved) };
        (FitProblem problem, Minimum minimum) = LocalFit.Run(started, budget, effort);
        work.Step();
        if (!double.IsFinite(minimum.Value))
            return null;

        FitData[] data = Array.ConvertAll(parts, part => part.Data);
        double[][][]? covariances = Covariances.TryMatrices(problem, minimum, data);
        Trial[] fitted = work.Each(fresh.Length, k => fresh[k].Fitted(problem.States[k], covariances?[k]));
        return new Candidate(Replaced(trials, moved, fitted), minimum.Value)
        {
            Moved = moved,
            Others = others,
            Converged = minimum.Converged,
        };
    }
}
