using PalsPS.Common;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice;

/// <summary>One way in which a spectrum can depart from the others, and the way back.</summary>
internal sealed record Way(int Unknowns, Func<Form, Form> Leave, Func<Form, Form> Return, Func<Form, bool> IsTaken)
{
    public static readonly Way OwnFwhm = new(
        1,
        form => form with { HasOwnFwhm = true },
        form => form with { HasOwnFwhm = false },
        form => form.HasOwnFwhm
    );

    public static readonly Way OneMoreComponent = new(
        2,
        form => form.WithOneMore(),
        form => form.WithOneFewer(),
        form => form.Extra > 0
    );

    public static readonly Way OwnLifetime = new(
        1,
        form => form with { HasOwnLifetime = true },
        form => form with { HasOwnLifetime = false },
        form => form.HasOwnLifetime
    );

    public static readonly Way[] All = [OwnFwhm, OneMoreComponent, OwnLifetime];

    public double Price(FitData data, double usualGain) =>
        Prices.OfStandingOut(Unknowns, data, usualGain) + (this == OwnFwhm ? 0 : Prices.Imitated(data));
}

/// <summary>What the experiment gains if one member takes a way.</summary>
/// <param name="Merit">By how much that gain stands out.</param>
internal sealed record Departure(int Member, Way Way, double Gain, JointPart Part, double Merit = 0)
{
    /// <summary>The whole experiment with the references' lifetimes free, where that was fitted.</summary>
    public Candidate? Freed { get; init; }
}

/// <summary>
/// The moves in which some members leave a scope, or come back to it, and keep all others. Each member is screened
/// alone, with the other spectra as a parabola.
/// </summary>
internal sealed class Departures(Experiment experiment, Descents descents, JointWork work)
{
    /// <summary>Published lifetimes of one crystal differ by this part, so a smaller offset is no fault.</summary>
    public const double LifetimeTolerance = 0.01;

    private readonly Dictionary<(int Member, Form Form, Way Way), Departure> _screened = [];

    public static bool IsOffItsLifetime(Member reference, JointPart freed) =>
        Math.Abs(freed.State[freed.Model.Layout[Quantity.Tau]] / reference.Reference!.Value - 1) > LifetimeTolerance;

    public IEnumerable<Move> Moves(Candidate centre)
    {
        Departure[] found = StandingOut(centre);

        // One poor reference can spoil the others, so only the worst goes at a time.
        Departure[] ofReferences = [.. found.Where(one => GivesUpReference(centre, one))];
        IEnumerable<Departure> staying = ofReferences.Except(
            ofReferences.Where(one => MayGo(centre, one.Member)).Take(1)
        );
        foreach (IGrouping<Way, int> some in found.Except(staying).GroupBy(one => one.Way, one => one.Member))
        {
            // The worst may have pulled the others.
            Move[] moves =
            [
                Move.Of(centre, [some.First()], some.Key.Leave),
                Move.Of(centre, [.. some.Order()], some.Key.Leave),
            ];
            foreach (Move move in moves.Where(KeepsUsualMembers))
                yield return move;
        }

        foreach (
            Move move in Drifts(centre).Concat(Swaps(centre)).Concat(Way.All.SelectMany(way => Returns(centre, way)))
        )
            yield return move;
    }

    /// <summary>
    /// The last reference has to stay. If all of one set-up's seem poor, the fault is the resolution's.
    /// </summary>
    private static bool MayGo(Candidate centre, int reference)
    {
        string setup = centre.Trials[reference].Member.Setup;
        Trial[] beside = Array.FindAll(centre.Trials, one => one.Member.IsReference && one.Member.Setup == setup);
        return (beside.Length > 1 ? beside : centre.Trials).Count(trial => trial.Calibrates) > 1;
    }

    /// <summary>A reference that has taken a second lifetime may only need another first one.</summary>
    private static IEnumerable<Move> Swaps(Candidate centre) =>
        from b in Enumerable.Range(0, centre.Trials.Length)
        where centre.Trials[b] is { Member.IsReference: true, Form: { Extra: 1, HasOwnLifetime: false } }
        select Move.Of(centre, [b], form => Way.OwnLifetime.Leave(form.WithOneFewer()));

    /// <summary>All spectra of a set-up get their own widths, or give them up.</summary>
    private static IEnumerable<Move> Drifts(Candidate centre) =>
        from setup in centre.Setups()
        where setup.Length > 1 && centre.Trials[setup[0]].Fwhm is not null
        from change in new[] { Way.OwnFwhm.Leave, Way.OwnFwhm.Return }
        select Move.Of(centre, setup, change);

    /// <summary>The second lifetime that the last reference shows, if it does.</summary>
    public Departure? SecondLifetimeOfLastReference(Candidate centre) =>
        centre.Trials.Count(trial => trial.Calibrates) == 1
            ? Array.Find(StandingOut(centre), one =>
                one.Way == Way.OneMoreComponent && centre.Trials[one.Member].Calibrates
            )
            : null;

    /// <summary>A component that all members of a group need is the group's, if we may choose their number.</summary>
    private bool KeepsUsualMembers(Move move) =>
        experiment.Range.Counts.Length == 1
        || experiment.Groups().All(group => group.Any(b => move.Forms[b].Extra == 0));

    private static bool GivesUpReference(Candidate centre, Departure departure) =>
        departure.Way != Way.OwnFwhm && centre.Trials[departure.Member].Calibrates;

    /// <summary>Each member's best way of those that stand out, the clearest first.</summary>
    private Departure[] StandingOut(Candidate centre)
    {
        descents.ParabolasOf(centre);
        HashSet<int> mayDrift =
        [
            .. centre
                .Setups()
                .Where(setup => setup.Length > 2 && centre.Trials[setup[0]].Fwhm is not null)
                .SelectMany(setup => setup),
        ];
        bool IsOpen(int b, Way way)
        {
            Trial trial = centre.Trials[b];
            if (way == Way.OwnFwhm)
                return mayDrift.Contains(b) && !trial.Form.HasOwnFwhm;
            if (way == Way.OwnLifetime)
                return trial.Member.IsReference && !trial.Form.HasOwnLifetime;
            int most = experiment.Range.Counts is [_, .., int chosen]
                ? chosen
                : Limits.Components - trial.Part.Model.Layout.Trapped;
            return trial.Form.AllComponents < most;
        }

        (int Member, Way Way)[] open =
        [
            .. from way in Way.All from b in experiment.All where IsOpen(b, way) select (b, way),
        ];
        Departure[] all = work.Each(open, one => Screened(centre, one.Member, one.Way));
        foreach (Departure one in all)
            _screened[KeyOf(centre, one.Member, one.Way)] = one;

        IEnumerable<Departure> Judged(IGrouping<Way, Departure> some)
        {
            // References that have left already would have gained more than any that remain.
            int voters =
                some.Key == Way.OwnLifetime ? experiment.Members.Count(member => member.IsReference) : some.Count();
            double usual = some.Select(one => one.Gain).Order().ElementAt(Math.Min((voters - 1) / 2, some.Count() - 1));
            return some.Select(one => one with { Merit = one.Gain - one.Way.Price(one.Part.Data, usual) });
        }

        IEnumerable<Departure> standing = all.GroupBy(one => one.Way)
            .SelectMany(Judged)
            .Where(one => one.Merit > 0 && IsPlausible(one));
        return
        [
            .. standing
                .OrderByDescending(one => one.Gain - one.Way.Price(one.Part.Data, usualGain: 0))
                .DistinctBy(one => one.Member),
        ];
    }

    /// <summary>Defects add only longer lifetimes to a reference. A shorter one is the resolution's.</summary>
    private bool IsPlausible(Departure departure)
    {
        Member member = experiment.Members[departure.Member];
        JointPart part = departure.Part;
        if (departure.Way == Way.OwnLifetime)
            return IsOffItsLifetime(member, part);
        bool isShorter =
            departure.Way == Way.OneMoreComponent
            && member.IsReference
            && part.State[part.Model.Layout[Quantity.Tau, 1]] < member.Reference!.Value;
        return !isShorter && Physical.HasLifetimes(part.Data, part.Model, part.State);
    }

    /// <summary>
    /// A member that gained less than half the price in this form is not screened again when others move.
    /// </summary>
    private Departure Screened(Candidate centre, int member, Way way)
    {
        if (
            _screened.GetValueOrDefault(KeyOf(centre, member, way)) is { } known
            && 2 * known.Gain < way.Price(known.Part.Data, usualGain: 0)
        )
            return known;
        (double gain, JointPart part) = descents.Screen(centre, member, way.Leave(centre.Forms[member]));
        return new Departure(member, way, double.IsFinite(gain) ? gain : 0, part);
    }

    private static (int, Form, Way) KeyOf(Candidate centre, int member, Way way) =>
        (member, centre.Forms[member] with { HasOwnFwhm = false }, way);

    /// <summary>Members come back that no longer gain their price. Widths that all wander are left alone.</summary>
    private IEnumerable<Move> Returns(Candidate centre, Way way)
    {
        bool HasCommonFwhm(int b) =>
            Array.Exists(centre.Forms, form => form.Setup == centre.Forms[b].Setup && !form.HasOwnFwhm);
        double Price(Trial trial) => way.Price(trial.Part.Data, usualGain: 0) + Prices.OfDoubts([trial]);

        int[] departed = Array.FindAll(experiment.All, b =>
            way.IsTaken(centre.Forms[b]) && (way != Way.OwnFwhm || HasCommonFwhm(b))
        );
        int[] returning = descents.LosingLess(centre, departed, way.Return, Price);
        return returning.Length > 0 ? [Move.Of(centre, returning, way.Return) with { IsRetry = true }] : [];
    }
}
