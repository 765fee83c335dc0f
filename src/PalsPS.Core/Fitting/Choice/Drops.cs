using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice;

/// <summary>
/// The moves in which some members of a group drop a component. For those that keep it, it becomes an extra one.
/// </summary>
internal sealed class Drops(Experiment experiment, Descents descents)
{
    /// <summary>Members drop an unphysical component, or a needless one that marks them.</summary>
    public IEnumerable<Move> OfFaulty(Candidate centre)
    {
        foreach (int[] group in experiment.Groups())
        {
            int[] able = Array.FindAll(group, b => MayDrop(centre.Forms[b]));
            int[] unphysical = Array.FindAll(able, b => !centre.Trials[b].IsPhysical);
            int[] marked = [.. able.Where(b => centre.Trials[b].WouldBeMarked).Except(unphysical)];
            int[] dropping = [.. unphysical, .. descents.LosingLess(centre, marked, Dropped, _ => Prices.Decisive)];
            Move move = Dropping(centre, group, [.. dropping.Order()]) with { IsForced = unphysical.Length > 0 };
            if (dropping.Length > 0)
                yield return move;
        }
    }

    /// <summary>A few members can pay for a component of the whole group, which half have no use for.</summary>
    public IEnumerable<Move> OfNeedless(Candidate centre)
    {
        foreach (int[] group in experiment.Groups().Where(group => group.Length > 1))
        {
            bool AreHalf(int[] some) => 2 * some.Length >= group.Length;
            int[] usual = Array.FindAll(group, b => centre.Forms[b].Extra == 0 && MayDrop(centre.Forms[b]));
            int[] faint = Array.FindAll(usual, b => HasFaintComponent(centre.Trials[b]));
            int[] dropping = AreHalf(faint) ? descents.LosingLess(centre, faint, Dropped, PriceIn) : [];
            if (AreHalf(dropping))
                yield return Dropping(centre, group, dropping);
        }
    }

    private static double PriceIn(Trial trial) => Prices.OfOneMoreComponent(trial.Part.Data);

    /// <summary>A component gains at least about the square of its intensity, counted in errors.</summary>
    private static bool HasFaintComponent(Trial trial)
    {
        if (trial.Covariance is not { } covariance)
            return true;
        bool IsFaint(int i) => Math.Pow(trial.Part.State[i], 2) < PriceIn(trial) * covariance[i][i];
        return trial.Part.Model.Layout.Indices(Quantity.Intensity).Any(IsFaint);
    }

    private static Form Dropped(Form form) =>
        form.Extra > 0 ? form.WithOneFewer() : form.Recounted(form.Components - 1) with { Widths = 0 };

    private static Move Dropping(Candidate centre, int[] group, int[] dropping)
    {
        var move = Move.Of(centre, dropping, Dropped);
        if (dropping.All(b => centre.Forms[b].Extra > 0))
            return move;
        foreach (int b in group)
            move.Forms[b] = move.Forms[b].Regrouped(centre.Forms[b].Components - 1);
        return move with { Moved = group };
    }

    private bool MayDrop(Form form) => form.Extra > 0 || experiment.Range.Counts.Contains(form.Components - 1);
}
