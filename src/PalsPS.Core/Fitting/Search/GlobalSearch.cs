using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Search;

/// <summary>The parts of a start that may be far from their minimum.</summary>
internal sealed record Novelty(bool Sample, bool Source, bool LastGaussian, bool AllGaussians);

/// <summary>
/// method = auto. Many short descents on coarsely binned counts find the minima; the few best are then finished on the
/// real counts. Nothing is random, so the result is repeatable.
/// </summary>
internal sealed class GlobalSearch(FitData data, SpectrumObjective objective, ComponentOrder order, Budget budget)
{
    /// <summary>
    /// Minima closer than this in the statistic, four times a short descent's tolerance, are the same one.
    /// </summary>
    private const double Same = 0.02;

    /// <summary>A round that gains less than this has only gone deeper into the minimum that it started from.</summary>
    private const double Gain = 5 * Same;

    /// <summary>
    /// Most starts lead back to the best minimum, and would spend half their steps on its last digits. In a choice of
    /// model, a start is followed only while it may end lower by this, one standard deviation.
    /// </summary>
    private const double WorthFollowing = 1;

    /// <summary>Finished minima that differ by less than this are equal, and the first of them is kept.</summary>
    private const double Equal = 1e-3;

    /// <summary>A minimum within this of the best, two standard deviations, fits about as well.</summary>
    private const double Rival = 4;

    /// <summary>A minimum that is lower by this, three standard deviations, fits clearly better.</summary>
    private const double ClearlyBetter = 9;

    /// <summary>Each round mends one misplaced component or Gaussian, and no model has more to mend.</summary>
    private const int MostRounds = 8;

    /// <summary>A false minimum wastes a component, which is then among the weakest.</summary>
    private const int WeakestMoved = 3;

    private const int MostFinished = 4;

    /// <summary>A lifetime of this many windows falls by under 30% across one, and looks like a level.</summary>
    private const double FarBeyondWindow = 3;

    private readonly SpectrumObjective _coarse = SpectrumObjective.Of(objective.Space.Model, data.Coarse);

    // Minima that keep the components' names, and those in which components with different settings have crossed.
    private readonly List<Solution> _minima = [];
    private readonly List<Solution> _crossed = [];
    private readonly List<Solution> _unphysical = [];

    // A descent is followed while it may end below the goal, and within the margin of the best minimum so far.
    private double _goal = double.PositiveInfinity;
    private double _margin = 2 * Rival;

    private ParameterSpace Space => objective.Space;

    private bool KeepsPhysical { get; init; }

    /// <summary>Crossed minima are a last resort. The result then says that its components were renumbered.</summary>
    private List<Solution> Candidates => Array.Find([_minima, _crossed], minima => minima.Count > 0) ?? _unphysical;

    /// <summary>
    /// A search for a model that we choose, which takes an unphysical minimum only if it finds no other.
    /// </summary>
    public static GlobalSearch ForChoice(
        FitData data,
        SpectrumObjective objective,
        ComponentOrder order,
        Budget budget
    ) => new(data, objective, order, budget) { KeepsPhysical = true };

    public Solution Run(double[] start)
    {
        Explore(start, WeakestMoved);

        // The coarse counts are always fitted by Poisson likelihood, so under χ² the given start gets a descent too.
        List<double[]> starts = [.. Promising().Select(minimum => minimum.State)];
        if (starts.Count == 0 || !data.Full.Poisson)
            starts.Insert(0, start);

        Solution[] finished = [.. starts.Select(state => LocalFit.Run(objective, state, budget))];
        Solution[] named = Array.FindAll(finished, solution =>
            double.IsFinite(solution.Statistic) && order.Holds(solution.State)
        );
        if (named.Length == 0)
            return Choose(finished);

        Solution winner = Choose(named);
        return winner with { BetterOrder = BetterOrder(winner, finished.Except(named)) };
    }

    /// <summary>The best minimum on the coarse bins, if the model puts any counts there.</summary>
    public Solution? BestMinimum(double[] start)
    {
        _margin = -WorthFollowing;
        Explore(start, moved: 1);
        return Best(Candidates);
    }

    /// <summary>
    /// As <see cref="BestMinimum"/>, for a start that comes from a similar model. Only what is new is tried in several
    /// places, and only a minimum below <paramref name="goal"/> is followed to its end.
    /// </summary>
    public Solution? BestMinimumNear(double[] start, double goal, Novelty isNew)
    {
        _goal = goal;
        _margin = -WorthFollowing;
        var restarts = new Restarts(data, Space);
        Descend([start]);
        if (isNew.Sample)
            Descend(restarts.Spread(start));
        if (isNew.Source)
            Descend(restarts.NewRates(start));
        if (isNew is { LastGaussian: true, AllGaussians: false })
            Descend(restarts.LastGaussian(Best(Candidates)?.State ?? start));
        if (isNew.AllGaussians)
        {
            Descend(restarts.Fresh(start).SkipLast(1));
            InRounds(restarts.Shoulders);
        }

        if (Best(Candidates) is { } best)
            Descend([restarts.FromGrid(best.State)]);
        return Best(Candidates);
    }

    private static Solution? Best(IEnumerable<Solution> minima) => minima.MinBy(minimum => minimum.Statistic);

    /// <summary>
    /// Of equal minima the first is kept, so Gaussians stay in the order that their start values gave them.
    /// </summary>
    private bool AddIfNew(List<Solution> known, Solution found)
    {
        bool isNew = !known.Exists(minimum =>
            Math.Abs(minimum.Statistic - found.Statistic) < Same && HaveSameSource(minimum, found)
        );
        if (isNew)
            known.Add(found);
        return isNew;
    }

    /// <summary>
    /// Where source and sample trade a component the statistic may not change at all, and yet the result does.
    /// </summary>
    private bool HaveSameSource(Solution a, Solution b)
    {
        IEnumerable<double> Lifetimes(Solution solution) =>
            Space.Layout.Indices(Quantity.SourceTau).Select(i => solution.State[i]).Order();
        return Lifetimes(a)
            .Zip(Lifetimes(b), (x, y) => Math.Max(x / y, y / x))
            .All(ratio => ratio < Proposals.Resolvable);
    }

    /// <param name="moved">How many of the weakest components are each tried in other places.</param>
    private void Explore(double[] start, int moved)
    {
        var restarts = new Restarts(data, Space);
        Descend([start, .. restarts.Fresh(start)]);
        InRounds(best => restarts.From(best, moved));
    }

    /// <summary>Starts again from changes of the best minimum, until they find no better one.</summary>
    private void InRounds(Func<double[], IEnumerable<double[]>> changes)
    {
        for (int round = 0; round < MostRounds && Best(Candidates) is { } best; round++)
        {
            Descend(changes(best.State));
            if (Math.Abs(Best(Candidates)!.Statistic - best.Statistic) < Math.Max(Gain, -_margin))
                break;
        }
    }

    private void Descend(IEnumerable<double[]> starts)
    {
        foreach (double[] start in starts)
            Descend(start, mayRetry: true);
    }

    private void Descend(double[] start, bool mayRetry)
    {
        if (budget.Exhausted)
            return;
        double goal = Math.Min(_goal, Best(_minima)?.Statistic + _margin ?? _goal);
        Solution found = LocalFit.Run(_coarse, start, budget, Effort.Rough with { Goal = goal });
        if (!double.IsFinite(found.Statistic))
            return;

        if (KeepsPhysical && order.Holds(found.State) && !Physical.HasLifetimes(data, Space.Model, found.State))
        {
            AddIfNew(_unphysical, found);
        }
        else if (order.Holds(found.State))
        {
            AddIfNew(_minima, found);
        }
        else if (AddIfNew(_crossed, found) && mayRetry)
        {
            double[] restored = order.Restored(found.State, Space.Free);
            Descend(StartValues.Completed(Space, data, restored), mayRetry: false);
        }
    }

    /// <summary>The margin is twice a rival's, since coarse bins may rank close minima in another order.</summary>
    private IEnumerable<Solution> Promising()
    {
        double limit = (Best(Candidates)?.Statistic ?? 0) + 2 * Rival;
        return Candidates
            .Where(minimum => minimum.Statistic < limit)
            .OrderBy(minimum => minimum.Statistic)
            .Take(MostFinished);
    }

    private Solution? BetterOrder(Solution winner, IEnumerable<Solution> finished)
    {
        List<Solution> others = [.. finished];
        if (Best(_crossed) is { } crossed && crossed.Statistic < Best(_minima)?.Statistic - Rival)
            others.Add(LocalFit.Run(objective, crossed.State, budget));
        return Best(others.Where(other => other.Statistic < winner.Statistic - ClearlyBetter));
    }

    /// <summary>
    /// A lifetime far beyond the window only imitates the background, and with a source term it can imitate a change of
    /// the source fraction too. Such a solution wins only if it fits clearly better than any without one.
    /// </summary>
    private Solution Choose(Solution[] finished)
    {
        double least = finished.Min(solution => solution.Statistic);
        if (!double.IsFinite(least))
            return finished[0];

        Solution[] close = Array.FindAll(finished, solution => solution.Statistic < least + Rival);
        Solution[] visible = Array.FindAll(close, solution => !ImitatesBackground(solution));
        Solution[] field = visible.Length > 0 ? visible : close;
        double leastInField = field.Min(solution => solution.Statistic);
        Solution winner = field.First(solution => solution.Statistic <= leastInField + Equal);

        const string PassedOver =
            "Passed over a solution that fits about as well with a lifetime far beyond the window, "
            + "where it imitates the background.";
        return winner with
        {
            Rivals = Array.FindAll(field, solution => !ReferenceEquals(solution, winner)),
            Note = field.Length < close.Length ? PassedOver : null,
        };
    }

    private bool ImitatesBackground(Solution solution) =>
        Space
            .Layout.Indices(Quantity.Tau)
            .Any(i => Space.Free[i] && solution.State[i] > FarBeyondWindow * data.Window.End);
}
