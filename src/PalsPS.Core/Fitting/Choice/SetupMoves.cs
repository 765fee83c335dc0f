using PalsPS.Configuration.ModelSettings;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice;

/// <summary>
/// The moves that find set-ups which nobody has named. Each spectrum pulls the resolution in some direction. Where some
/// pull one way and the rest another, they become two set-ups. Their parabolas say what each such cut would gain.
/// </summary>
internal sealed class SetupMoves(Experiment experiment, Descents descents, JointWork work)
{
    public IEnumerable<Move> Moves(Candidate centre) => Splits(centre, centre.Setups()).Concat(Joins(centre));

    /// <summary>
    /// The cuts that leave samples and a reference on either side. They cannot stand in for a flaw of the samples'
    /// model, so they need not wait for that to settle.
    /// </summary>
    public IEnumerable<Move> BetweenReferences(Candidate centre)
    {
        bool IsReference(int b) => experiment.Members[b] is { IsReference: true, Setup: "" };
        bool IsMeasured(IEnumerable<int> part) => part.Any(IsReference) && !part.All(IsReference);
        bool PartsThem(Move split) => split.Moved.GroupBy(b => split.Forms[b].Setup).All(IsMeasured);
        return Splits(centre, centre.Setups().Where(setup => setup.Count(IsReference) > 1)).Where(PartsThem);
    }

    /// <summary>
    /// A cut can leave a spectrum on the wrong side, where a short lifetime then makes up for the resolution. So each
    /// is tried in the other set-ups that were found.
    /// </summary>
    public IEnumerable<Move> Transfers(Candidate centre)
    {
        foreach (int[] host in centre.Setups())
        {
            int[] guests = [.. experiment.All.Except(host).Where(b => AreSiblings(b, host[0]))];
            double GainOf(int b)
            {
                Move alone = Joining(centre, [b], host);
                return descents.Screen(centre, b, alone.Forms[b], alone.Resolution).Gain;
            }

            if (guests.Length > 0)
                descents.ParabolasOf(centre);
            double[] gains = work.Each(guests, GainOf);
            int[] joining = [.. guests.Where((_, k) => gains[k] > Prices.Decisive)];
            if (joining.Length > 0)
                yield return Joining(centre, joining, host);
        }
    }

    /// <summary>True for members that were given the same set-up, or none.</summary>
    private bool AreSiblings(int a, int b) => experiment.Members[a].Setup == experiment.Members[b].Setup;

    private IEnumerable<Move> Splits(Candidate centre, IEnumerable<int[]> setups) =>
        from setup in setups
        where setup.Length > 1 && !IsNamedAsShared(centre.Trials[setup[0]])
        let leaving = BestCut(centre, setup)
        where leaving is not null
        select Split(centre, setup, leaving);

    private IEnumerable<Move> Joins(Candidate centre)
    {
        int[][] setups = [.. centre.Setups()];
        foreach (int[] setup in setups)
        {
            bool IsLarger(int[] other) => (other.Length, other[0]).CompareTo((setup.Length, setup[0])) > 0;
            foreach (int[] host in setups.Where(other => IsLarger(other) && AreSiblings(other[0], setup[0])))
                yield return Joining(centre, setup, host);
        }
    }

    private static bool IsNamedAsShared(Trial trial) =>
        trial
            .Member.Given.Shared.SelectMany(name => ParameterNames.Matching(trial.Part.Model, name))
            .Any(name => Quantity.Of(name)?.Part == Part.Resolution);

    private static Move Joining(Candidate centre, int[] joining, int[] host)
    {
        Form theirs = centre.Forms[host[0]];
        bool wanders = host.All(b => centre.Forms[b].HasOwnFwhm);
        Form Joined(Form own) =>
            own with
            {
                Setup = theirs.Setup,
                Shape = theirs.Shape,
                Sloping = theirs.Sloping,
                HasOwnFwhm = wanders || joining.Length == 1,
            };

        Trial typical = centre.Trials[host.MinBy(b => centre.Forms[b].HasOwnFwhm)];
        return Move.Of(centre, joining, Joined) with { Resolution = typical };
    }

    /// <summary>What each spectrum would gain from a resolution of its own, once its part is fitted.</summary>
    private static double UsualGain(Parabola[] part)
    {
        var sum = Parabola.Sum(part);
        IEnumerable<double> gains = part.Select(own => own.Gain() + sum.Without(own).Gain() - sum.Gain());
        return gains.Order().ElementAt((part.Length - 1) / 2);
    }

    /// <summary>Both parts are fitted again, since the resolution that they had suited neither.</summary>
    private Move Split(Candidate centre, int[] setup, int[] leaving)
    {
        Member named = experiment.Members[leaving[^1]];
        string label = $"{named.Setup} like {named.Spectrum.Name}".TrimStart();
        while (Array.Exists(centre.Forms, form => form.Setup == label))
            label += "'";

        bool wanders = leaving.Length > 1 && setup.All(b => centre.Forms[b].HasOwnFwhm);
        var move = Move.Of(centre, leaving, form => form with { Setup = label, HasOwnFwhm = wanders });
        return move with { Moved = setup };
    }

    /// <summary>The smaller part of the best cut. Null if no cut stands out.</summary>
    private int[]? BestCut(Candidate centre, int[] setup)
    {
        var scope = new Scope(Breadth.Setup, centre.Forms[setup[0]].Setup);
        Parabola[] each = descents.ParabolasOf(centre).Each;
        Dictionary<int, Parabola> pulls = setup.ToDictionary(
            b => b,
            b => each[b].Along(shared => shared.Scope == scope)
        );
        Parabola SumOf(IEnumerable<int> members) => Parabola.Sum([.. members.Select(b => pulls[b])]);

        Parabola all = SumOf(setup);
        if (all.Unknowns.Length == 0)
            return null;
        (int[] Part, double Merit) CutAlong(Func<int, double> position)
        {
            int[] order = [.. setup.OrderBy(position)];
            (int Size, double Merit) best = (1, double.NegativeInfinity);
            Parabola rest = all;
            Parabola part = SumOf([]);
            for (int size = 1; size < order.Length; size++)
            {
                part = Parabola.Sum([part, pulls[order[size - 1]]]);
                rest = rest.Without(pulls[order[size - 1]]);
                double merit = part.Gain() + rest.Gain() - all.Gain() - Prices.OfDeparture(size, order.Length);
                best = merit > best.Merit ? (size, merit) : best;
            }

            return (2 * best.Size <= order.Length ? order[..best.Size] : order[best.Size..], best.Merit);
        }

        // The spectra are lined up by their widths, or by how far they would follow the one that pulls hardest.
        (int[] Part, double Merit) Towards(int[] leaders)
        {
            Parabola leading = SumOf(leaders);
            return CutAlong(b => pulls[b].Following(leading));
        }

        double FwhmOf(int b) => centre.Trials[b].Fwhm is { } name ? centre.Trials[b].Part.ValueOf(name) : 0;
        (int[] Part, double Merit)[] cuts = [CutAlong(FwhmOf), Towards([setup.MaxBy(b => pulls[b].Gain())])];
        (int[] leaving, double merit) = cuts.Append(Towards(cuts.MaxBy(cut => cut.Merit).Part)).MaxBy(cut => cut.Merit);

        int[][] parts = [leaving, [.. setup.Except(leaving)]];
        IEnumerable<double> usual = parts
            .Where(part => part.Length > 1)
            .Select(part => UsualGain(Array.ConvertAll(part, b => pulls[b])));
        double price = Prices.OfStandingOut(
            all.Unknowns.Length,
            centre.Trials[setup[0]].Part.Data,
            usual.DefaultIfEmpty().Min()
        );
        Trial[] TrialsOf(int[] members) => Array.ConvertAll(members, b => centre.Trials[b]);
        price += Prices.OfOwnResolution(TrialsOf(leaving), TrialsOf(setup));
        return merit + Prices.Decisive > price ? [.. leaving.Order()] : null;
    }
}
