using PalsPS.Fitting.Forms;

namespace PalsPS.Fitting.Choice.Candidates;

/// <summary>The best candidate for each list of forms that a walk has tried.</summary>
internal sealed class Tried
{
    /// <summary>Less than this is the same minimum, reached in another way.</summary>
    private const double Deeper = 0.02;

    /// <summary>Null for forms that could not be fitted, or were ruled out.</summary>
    private readonly Dictionary<Form?[], Candidate?> _best = new(Move.SameForms);

    /// <summary>The members that have had to drop an unphysical component.</summary>
    private readonly Dictionary<int, Mending> _mended = [];

    public IEnumerable<Candidate> All => _best.Values.OfType<Candidate>();

    /// <summary>The others count only in the total errors.</summary>
    public IEnumerable<Candidate> MayWin => All.Where(one => !one.IsOnlyRival);
    public Candidate Leader => MayWin.MinBy(Rank)!;

    /// <summary>The best whose lifetimes are determined, if there is one.</summary>
    public Candidate BestSound => MayWin.MinBy(one => (one.UnphysicalGroups, one.IsLoose, Rank(one).Score))!;

    /// <summary>However well it fits, a candidate loses to any that has fewer unphysical groups.</summary>
    public (int Unphysical, double Score) Rank(Candidate candidate) =>
        (candidate.UnphysicalGroups, candidate.Score + Surcharge(candidate));

    public bool IsAsPhysical(Candidate one, Candidate other) =>
        one.UnphysicalGroups <= other.UnphysicalGroups && Surcharge(one) <= Surcharge(other);

    /// <summary>Those that are as physical as the leader, best first.</summary>
    public Candidate[] Ranked()
    {
        Candidate leader = Leader;
        bool IsRival(Candidate one) => one.UnphysicalGroups == leader.UnphysicalGroups && IsAsPhysical(one, leader);
        return [.. All.Where(IsRival).OrderBy(one => (one.IsOnlyRival, one.Score))];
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

    /// <summary>
    /// Makes the dropped components so dear that the drop wins decisively. A ban would go too far: any candidate that
    /// happens to lack them would then take the lead, however badly it fits all other spectra.
    /// </summary>
    public void Enforce(Move drop)
    {
        Candidate from = drop.From;
        if (Find(drop.Forms) is not { } dropped)
            return;

        bool IsMended(int b) => !from.Trials[b].IsPhysical && drop.Forms[b].AllComponents < from.Forms[b].AllComponents;
        int[] members = Array.FindAll(drop.Moved, IsMended);
        double lacking = Math.Max(0, Rank(dropped).Score + Prices.Decisive - Rank(from).Score);
        foreach (int b in members)
        {
            int components = from.Forms[b].AllComponents;
            Mending known = _mended.GetValueOrDefault(b, new Mending(components, Price: Prices.Decisive));
            _mended[b] = new Mending(Math.Min(components, known.Components), known.Price + lacking / members.Length);
        }
    }

    private double Surcharge(Candidate candidate)
    {
        double surcharge = 0;
        foreach ((int member, Mending mending) in _mended)
        {
            Trial trial = candidate.Trials[member];
            if (!trial.IsPhysical && trial.Form.AllComponents >= mending.Components)
                surcharge += mending.Price;
        }

        return surcharge;
    }

    /// <summary>What a member pays for being unphysical with so many components, or with more.</summary>
    private sealed record Mending(int Components, double Price);
}
