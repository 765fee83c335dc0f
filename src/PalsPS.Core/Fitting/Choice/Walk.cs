using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Search;

namespace PalsPS.Fitting.Choice;

/// <summary>
/// Walks from candidate to candidate, until no move from the leader takes the lead. The kinds of move are tried in a
/// fixed order, and after each gain the order starts again: a resolution is not worth trying on a sample that is about
/// to change.
/// </summary>
internal sealed class Walk
{
    /// <summary>A descent is followed while it may end this near the leader. That leaves room for two doubts.</summary>
    private const double WorthFollowing = 2 * Prices.Decisive;

    /// <summary>A rival only needs its values to a fraction of an error, which these further steps give it.</summary>
    private const int StepsForRival = 60;

    private readonly Experiment _experiment;
    private readonly JointWork _work;
    private readonly Sums? _sums;
    private readonly LoneSearch? _search;
    private readonly SampleMoves _samples;
    private readonly SetupMoves _setups;
    private readonly Drops _drops;
    private readonly Tried _tried = new();

    /// <summary>By how much each change has lost, from the last centre that it was tried on.</summary>
    private readonly Dictionary<Form?[], double> _losses = new(Move.SameForms);

    /// <summary>Each form is retried only once from each centre's, so that every walk ends.</summary>
    private readonly HashSet<Form?[]> _retried = new(Move.SameForms);
    private readonly HashSet<Candidate> _settled = [];

    public Walk(Experiment experiment, JointWork work)
    {
        var starts = new Starts(experiment, work);
        _experiment = experiment;
        _work = work;
        _search = experiment.IsAlone ? new LoneSearch(experiment.Members[0], work) : null;
        _sums = experiment.IsAlone ? null : new Sums(experiment, starts, work);
        Descents = new Descents(starts, work);
        Departures = new Departures(experiment, Descents, work);
        Spectrometer = new SpectrometerMoves(experiment, _sums, _tried);
        _samples = new SampleMoves(experiment, _sums, _tried);
        _setups = new SetupMoves(experiment, Descents, work);
        _drops = new Drops(experiment, Descents);
    }

    /// <summary>True on a sum, whose walk only gives starts, and so does not try two additions at once.</summary>
    public bool IsForStarts { get; init; }

    public Descents Descents { get; }
    public Departures Departures { get; }
    public SpectrometerMoves Spectrometer { get; }
    public int Evaluations => _search?.Evaluations ?? 0;

    /// <summary>The candidates, best first. Those that count in the total errors are at their minima.</summary>
    public Candidate[] Run()
    {
        Explore();
        Candidate leader;
        do
        {
            leader = _tried.Leader;
            bool Counts(Candidate one) =>
                one.Score < leader.Score + WorthFollowing || one.Aic < leader.Aic + Prices.Negligible;

            Candidate[] rough = [.. _tried.Ranked().Where(one => !one.Converged && Counts(one) && !one.IsLoose)];
            foreach (Candidate? continued in _work.Each(rough, one => Descents.Continued(one, StepsForRival)))
                _tried.Keep(continued);
            Gains(leader, [.. Spectrometer.WithOtherBackground(leader)], leader, Sums.Slack);
            Explore();
        } while (!leader.Forms.SequenceEqual(_tried.Leader.Forms));
        return _tried.Ranked();
    }

    /// <summary>The candidates, best first. Those that cannot win are rough.</summary>
    public Candidate[] Explore()
    {
        if (!_tried.All.Any())
            _tried.Keep(First());

        // An undetermined lifetime may stand in for what a simpler form lacks, so that form's moves are tried too.
        while (Array.Find([_tried.Leader, _tried.BestSound, Mendable()], one => !_settled.Contains(one)) is { } centre)
        {
            // A candidate in which only some members were fitted cannot be a centre, so all are fitted now.
            if (centre.Others is not null)
            {
                _tried.Replace(centre.Forms, Descents.Merged([centre]));
                continue;
            }

            // A change that has lost once seldom wins after others were made, so it waits for the last round.
            Candidate leader = _tried.Leader;
            bool Leads(double worstLoss) => Stages(centre).Any(moves => Gains(centre, [.. moves], leader, worstLoss));
            if (!Leads(worstLoss: 0) && (_experiment.IsAlone || !Leads(Sums.Slack)))
                _settled.Add(centre);
        }

        return _tried.Ranked();
    }

    /// <summary>After <see cref="Run"/>, the candidates with the numbers of components that it did not need.</summary>
    public IEnumerable<Candidate> Remaining()
    {
        Candidate leader = _tried.Leader;

        // Without a limit of the user's, the list ends where it has nothing more to show.
        const int UsuallyListed = 5;
        bool IsListed(int count, int[] group) =>
            _experiment.Range.Counts[^1] < FormRange.DefaultMaxComponents
            || count <= Math.Max(UsuallyListed, leader.Forms[group[0]].Components + 1);
        IEnumerable<Move> Untried(int[] group) =>
            _experiment
                .Range.Counts.Except(_tried.Ranked().Select(one => one.Forms[group[0]].Components))
                .Where(count => IsListed(count, group))
                .Select(count => Move.Of(leader, group, form => form.Recounted(count)));

        Move[] moves = [.. _experiment.Groups().SelectMany(Untried)];
        Candidate?[] found = _work.Each(moves, move => Try(move, leader, leader));
        return found.OfType<Candidate>().Where(one => _tried.IsAsPhysical(one, leader));
    }

    /// <summary>One unphysical component must not cost a whole study what else a candidate has gained.</summary>
    private Candidate Mendable() =>
        _tried.MayWin.MinBy(one => one.Score) is { } best
        && !_experiment.IsAlone
        && best.Score < _tried.Leader.Score - WorthFollowing
            ? best
            : _tried.Leader;

    private Candidate First() =>
        _search?.Try(_experiment.Range.First, nearest: null, leader: null, double.PositiveInfinity)
        ?? Descents.Whole(_sums!.First())
        ?? throw Searches.NoCounts(_experiment.Members[0].Data);

    private IEnumerable<IEnumerable<Move>> Stages(Candidate centre)
    {
        if (centre != _tried.Leader && centre != _tried.BestSound)
        {
            yield return _drops.OfFaulty(centre);
            yield break;
        }

        IEnumerable<Move> spectrometers = Spectrometer
            .Resolutions(centre, step: 0)
            .Concat(Spectrometer.Sources(centre));
        yield return _samples.Widths(centre);
        yield return _samples.Components(centre);

        // A poor reference looks like a set-up of its own, so giving it up competes with each such cut.
        if (_setups.BetweenReferences(centre).ToArray() is [_, ..] cuts)
            yield return cuts.Concat(Departures.Moves(centre).Where(move => move.Moved.All(IsReference)));
        yield return _samples.BeyondWindow(centre);
        if (!_experiment.IsAlone)
        {
            // Undetermined lifetimes slow every descent, so they go first.
            if (centre.IsLoose)
                yield return _drops.OfNeedless(centre);
            yield return _samples.Lifetimes(centre).Concat(_samples.Fractions(centre));
            _tried.Keep(Descents.Deepened(centre));
            yield return [];

            // References have too few counts to settle the resolution, and spectra would depart to make up for it.
            if (_experiment.Members.Any(member => member.IsReference))
                yield return spectrometers;
            yield return Departures.Moves(centre).Concat(_setups.Moves(centre));
        }

        yield return spectrometers;
        yield return Spectrometer.FromOneSpectrum(centre);
        IEnumerable<Move> withMore = IsForStarts ? [] : Spectrometer.Resolutions(centre, step: 1);
        yield return Spectrometer.Resolutions(centre, step: -1).Concat(withMore);

        yield return _setups.Transfers(centre);

        // An unphysical component may stand in for any other flaw, so it is dropped last.
        yield return _experiment.IsAlone ? Spectrometer.Retries(centre) : _drops.OfFaulty(centre);
        yield return _drops.OfNeedless(centre);
    }

    private bool IsReference(int member) => _experiment.Members[member].IsReference;

    /// <summary>Tries moves side by side. True if the lead has changed.</summary>
    private bool Gains(Candidate centre, Move[] offered, Candidate leader, double worstLoss)
    {
        bool HasLost(Move move) => !move.IsForced && _losses.GetValueOrDefault(move.Change) > worstLoss;
        bool IsNew(Move move) =>
            move.IsRetry ? _retried.Add([.. centre.Forms, .. move.Forms]) : !_tried.Has(move.Forms) && !HasLost(move);

        Move[] moves = [.. offered.Where(IsNew).DistinctBy(move => move.Forms, Move.SameForms)];
        if (moves.Any(move => move.Moved.Length < move.Forms.Length))
            Descents.ParabolasOf(centre);
        Candidate?[] found = _work.Each(moves, move => Try(move, centre, leader));
        foreach ((Move move, Candidate? candidate) in moves.Zip(found))
        {
            _tried.Note(move.Forms);
            _tried.Keep(candidate is null || HasFalseSlope(candidate, centre) ? null : candidate);
            _losses[move.Change] = candidate?.Score - centre.Score ?? 0;
        }

        // Set-ups and groups meet only through what all share, so the best move in each can be made at once.
        List<Candidate> apart = [];
        foreach (Candidate better in _tried.BetterThan(centre).Where(found.Contains))
        {
            if (apart.TrueForAll(other => AreIndependent(other, better, centre)))
                apart.Add(better);
        }

        if (apart.Count > 1)
            _tried.Keep(Descents.Merged(apart));
        foreach (Move move in offered.Where(move => move.IsForced))
            _tried.Enforce(move);
        return _tried.Leader != leader || _tried.Find(centre.Forms) != centre;
    }

    /// <summary>Two references must not be given up at once, and nobody may join a set-up that is changing.</summary>
    private static bool AreIndependent(Candidate a, Candidate b, Candidate centre)
    {
        bool Regroups(Candidate one) => one.Moved.Any(m => one.Forms[m].Setup != centre.Forms[m].Setup);
        bool Releases(Candidate one) =>
            one.Trials.Count(trial => trial.Calibrates) < centre.Trials.Count(trial => trial.Calibrates);
        return !a.Moved.Intersect(b.Moved).Any() && !Regroups(a) && !Regroups(b) && !(Releases(a) && Releases(b));
    }

    private Candidate? Try(Move move, Candidate centre, Candidate leader)
    {
        if (_search is null)
            return Descents.Try(move, centre, goal: Math.Max(leader.Score, centre.Score) + WorthFollowing);

        Form form = move.Forms[0];
        bool keepsResolution = move.IsRetry || form.Widths != centre.Forms[0].Widths;
        Candidate nearest = keepsResolution ? centre : _tried.Ranked().MinBy(one => one.Forms[0].Distance(form))!;
        double goal = leader.UnphysicalGroups > 0 ? double.PositiveInfinity : leader.Score + WorthFollowing;
        return _search.Try(form, nearest.Trials[0], leader.Forms[0], goal);
    }

    private bool HasFalseSlope(Candidate candidate, Candidate centre)
    {
        bool IsNewSlope(int[] setup) =>
            candidate.Forms[setup[0]].Sloping && (_experiment.IsAlone || !centre.Forms[setup[0]].Sloping);
        bool IsContradicted(int[] setup) => Slopes.AreContradicted(candidate, setup, _tried.Ranked());
        return candidate.Setups().Where(IsNewSlope).Any(IsContradicted);
    }
}
