using PalsPS.Fitting.Forms;

namespace PalsPS.Fitting.Choice;

/// <summary>The best candidate for each list of forms that a walk has tried.</summary>
internal sealed class Tried
{
    /// <summary>Less than this is the same minimum, reached in another way.</summary>
    private const double Deeper = 0.02;

    /// <summary>Null for forms that could not be fitted, or were ruled out.</summary>
    private readonly Dictionary<Form?[], Candidate?> _best = new(Move.SameForms);

    /// <summary>The members that have had to drop an unphysical component. No winner may give them another.</summary>
    private readonly HashSet<int> _mended = [];

    public IEnumerable<Candidate> All => _best.Values.OfType<Candidate>();

    /// <summary>The others count only in the total errors.</summary>
    public IEnumerable<Candidate> MayWin => All.Where(one => !one.IsOnlyRival);
    public Candidate Leader => MayWin.MinBy(Rank)!;

    /// <summary>The best whose lifetimes are determined, if there is one.</summary>
    public Candidate BestSound => MayWin.MinBy(one => (Rank(one).Unphysical, one.IsLoose, one.Score))!;

    /// <summary>However well it fits, a candidate loses to any that is less unphysical.</summary>
    public (int Unphysical, double Score) Rank(Candidate candidate) =>
        (candidate.UnphysicalGroups + _mended.Count(b => !candidate.Trials[b].IsPhysical), candidate.Score);

    /// <summary>Those that are as physical as the leader, best first.</summary>
    public Candidate[] Ranked()
    {
        int unphysical = Rank(Leader).Unphysical;
        return [.. All.Where(one => Rank(one).Unphysical == unphysical).OrderBy(one => (one.IsOnlyRival, one.Score))];
    }

    public IEnumerable<Candidate> BetterThan(Candidate other) =>
        MayWin.Where(one => Rank(one).CompareTo(Rank(other)) < 0).OrderBy(Rank);

    public bool Has(Form[] forms) => _best.ContainsKey(forms);

    public Candidate? Find(Form[] forms) => _best.GetValueOrDefault(forms);

    public void Note(Form[] forms) => _best.TryAdd(forms, null);

    public void Replace(Form[] forms, Candidate? candidate) => _best[forms] = candidate;

    public void Keep(Candidate? found)
    {
        if (found is null)
            return;
        Candidate? known = Find(found.Forms);
        if (known is null || (Rank(found).Unphysical, found.Score + Deeper).CompareTo(Rank(known)) < 0)
            _best[found.Forms] = found;
    }

    public void Enforce(Move drop)
    {
        bool IsMended(int b) =>
            !drop.From.Trials[b].IsPhysical && drop.Forms[b].AllComponents < drop.From.Forms[b].AllComponents;
        if (Find(drop.Forms) is not null)
            _mended.UnionWith(drop.Moved.Where(IsMended));
    }
}
