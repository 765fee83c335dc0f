using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Search;

namespace PalsPS.Fitting.Choice;

/// <summary>The moves that change a group's sample: its widths, its components, and the lifetimes it shares.</summary>
/// <param name="sums">Null for a spectrum alone.</param>
internal sealed class SampleMoves(Experiment experiment, Sums? sums, Tried tried)
{
    private int[] Counts => experiment.Range.Counts;

    public IEnumerable<Move> Widths(Candidate centre) =>
        from whole in experiment.Range.MayBroaden ? experiment.Groups() : []
        from alike in whole.GroupBy(b => centre.Forms[b].Extra)
        from component in Enumerable.Range(0, centre.Forms[alike.First()].AllComponents).Reverse()
        from move in Broadenings(centre, [.. alike], component, isWholeGroup: alike.Count() == whole.Length)
        select move;

    public IEnumerable<Move> Components(Candidate centre) =>
        experiment.Groups().SelectMany(group => Recounts(centre, group));

    /// <summary>
    /// Where a background lies clearly above the level before the peak, the rest may be a lifetime beyond the window.
    /// It takes the place of a slope, or of a component that was too short for it.
    /// </summary>
    public IEnumerable<Move> BeyondWindow(Candidate centre) =>
        from whole in experiment.Groups()
        where Prices.OfLevelsBefore(whole.Select(b => centre.Trials[b])) > Prices.Decisive
        let present = centre.Forms[whole[0]].Components
        from count in Counts.Intersect([present, present + 1])
        select Move.Of(centre, whole, form =>
            form.Recounted(count) with
            {
                TakesLevelBefore = true,
                Sloping = false,
                Widths = 0,
            }
        );

    /// <summary>The samples of a group share their source fraction, or each gets its own.</summary>
    public IEnumerable<Move> Fractions(Candidate centre) =>
        from whole in experiment.Groups()
        where experiment.MayHoldSeveralMaterials(experiment.Members[whole[0]])
        let isOwn = centre.Forms[whole[0]].HasOwnFraction
        select Move.Of(centre, whole, form => form with { HasOwnFraction = !isOwn });

    /// <summary>
    /// A weak lifetime is shared, or a shared one is freed. A component may be worth its price only once its lifetime
    /// is shared, so the neighbours with other numbers of components get their turn too.
    /// </summary>
    public IEnumerable<Move> Lifetimes(Candidate centre)
    {
        foreach (int[] group in experiment.Groups().Where(group => group.Length > 1 && Counts.Length > 1))
        {
            foreach (int component in WeakLifetimes.Components(centre.Forms[group[0]].SharedLifetimes))
                yield return Move.Of(centre, group, form => form.WithSharingToggled(1 << component));

            IEnumerable<Candidate?> neighbours = Recounts(centre, group).Select(move => tried.Find(move.Forms));
            Candidate[] origins = [centre, .. neighbours.OfType<Candidate>()];
            foreach (Move move in origins.SelectMany(from => Sharing(from, centre, group)))
                yield return move;
        }
    }

    private static IEnumerable<Move> Sharing(Candidate from, Candidate centre, int[] group)
    {
        // Sharing saves at most the price of the lifetimes and of their doubts.
        int components = from.Forms[group[0]].Components;
        double saved = components * Prices.OfClaim(group.Length, Prices.OfUnknown(from.Trials[0].Part.Data));
        if (from.Bic - saved > centre.Score)
            return [];

        int open = ((1 << components) - 1) & ~from.Forms[group[0]].SharedLifetimes;
        int weak = WeakLifetimes.InMost([.. group.Select(b => from.Trials[b].Sorted)], open);
        IEnumerable<int> singly = from == centre ? WeakLifetimes.Components(weak).Select(one => 1 << one) : [];
        IEnumerable<int> choices = singly.Append(weak).Except([0]);
        return choices.Select(shared => Move.Of(from, group, form => form.WithSharingToggled(shared)));
    }

    /// <summary>Positronium gets a width or loses it. A broad component and two sharp ones look alike.</summary>
    private IEnumerable<Move> Broadenings(Candidate centre, int[] members, int component, bool isWholeGroup)
    {
        Form form = centre.Forms[members[0]];
        bool IsPositronium(int b) =>
            Physical.IsPositronium(centre.Trials[b].Part.Model, centre.Trials[b].Sorted.State, component);

        bool isAdded = !form.HasWidth(component);
        if (isAdded && 2 * members.Count(IsPositronium) <= members.Length)
            yield break;
        if (isAdded && form.Extra == 0 && IsRuledOut(members, one => one.Widths > 0))
            yield break;

        int fromLast = form.AllComponents - 1 - component;
        int widths = form.WithWidthToggled(fromLast).Widths;
        yield return Move.Of(centre, members, one => one with { Widths = widths });

        int step = isAdded ? -1 : 1;
        int count = form.Components + step;
        if (isWholeGroup && form.Extra == 0 && Counts.Contains(count) && fromLast < count)
            yield return Move.Of(centre, members, one => one.Recounted(count) with { Widths = widths });
        else if (form.Extra > 0 && fromLast < form.Extra + step)
            yield return Move.Of(centre, members, one => one with { Extra = form.Extra + step, Widths = widths });
    }

    private bool IsRuledOut(int[] group, Func<Form, bool> isRicher) =>
        sums?.RulesOut(experiment.Members[group[0]], isRicher) == true;

    /// <summary>The sum of unlike spectra can ask for several components too many, which are then loose.</summary>
    private IEnumerable<Move> Recounts(Candidate centre, int[] group)
    {
        int present = centre.Forms[group[0]].Components;

        // On the sum a larger source fraction can imitate a component, since the law resists only once there.
        bool mayImitate = centre.Trials[group[0]].Part.Model.HasUnknownMaterial;
        bool IsHopeless(int count) =>
            !mayImitate && IsRuledOut(group, one => one.Components + int.PopCount(one.Widths) >= count);
        bool IsWorthTrying(int count) =>
            count > present
                ? count == present + 1 && !IsHopeless(count)
                : count == present - 1 || (count < present && centre.IsLoose && sums is not null);

        IEnumerable<int> counts = Counts.Where(IsWorthTrying).Reverse();
        return counts.Select(count => Move.Of(centre, group, form => form.Recounted(count)));
    }
}
