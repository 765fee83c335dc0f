using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Doubts;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Storage;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice.Conclusions;

/// <summary>
/// The candidates of one walk, best first. The Bayesian criterion has picked the sparest that the counts allow.
/// Akaike's, which is kinder to richer models, weighs them all for the total errors.
/// </summary>
internal sealed class Ranking
{
    /// <summary>Each rival in a calibration costs every later spectrum a fit, and a lighter one adds little.</summary>
    private const double LeastWeightInCalibration = 0.02;

    private const double Half = 0.5;

    private readonly Entry _winner;
    private readonly Entry[] _rivals;

    public Ranking(Candidate[] ranked)
    {
        Candidate winner = ranked[0];
        _winner = new Entry(0, winner, Array.ConvertAll(winner.Trials, trial => trial.AsFit()));
        Entry Entered(Candidate candidate, int place)
        {
            var fits = new PalsFit?[candidate.Trials.Length];
            foreach (int b in candidate.Moved.Where(b => candidate.Forms[b] != winner.Forms[b]))
                fits[b] = candidate.Trials[b].AsFit();
            return new Entry(place, candidate, fits);
        }

        bool Counts(Candidate candidate) => IsClose(candidate) || candidate.Aic < winner.Aic + Prices.Negligible;
        _rivals = [.. ranked.Skip(1).Where(Counts).Select(one => Entered(one, Array.IndexOf(ranked, one)))];
    }

    /// <summary>The members' fits in each candidate that is about as good. Null for one that it leaves alone.</summary>
    public IEnumerable<PalsFit?[]> Close =>
        _rivals.Where(one => IsClose(one.Candidate) && DeterminesMost(one)).Select(one => one.Fits);

    /// <summary>The winner's fit of one member on its real channels, with what the other candidates say.</summary>
    /// <param name="otherWindows">The winner's fits of that member in other windows.</param>
    /// <param name="withoutPrompt">Its fit of the counts without prompt events, if there can be any.</param>
    public PalsFit WithRivals(
        PalsFit chosen,
        int member,
        IEnumerable<PalsFit> otherWindows,
        PalsFit? withoutPrompt = null
    )
    {
        PalsFit pooled = _winner.Fits[member] ?? chosen;
        double Trust(Entry one) =>
            one == _winner ? 1 : Math.Min(TrustInMost(one), Determination(one.Fits[member]!, pooled));
        (Entry Entry, double Trust)[] concerning =
        [
            .. _rivals
                .Where(one => one.Fits[member] is not null)
                .Prepend(_winner)
                .Select(one => (Entry: one, Trust: Trust(one)))
                .Where(one => one.Trust > 0)
                .DistinctBy(one => one.Entry.Candidate.Forms[member]),
        ];
        double least = concerning.Min(one => one.Entry.Candidate.Aic);
        Dictionary<Entry, double> likelihoods = concerning.ToDictionary(
            one => one.Entry,
            one => one.Trust * Math.Exp((least - one.Entry.Candidate.Aic) / 2)
        );
        double slightest = likelihoods.Values.Max() * Math.Exp(-Prices.Negligible / 2);
        Entry[] weighty = [.. concerning.Select(one => one.Entry).Where(one => likelihoods[one] >= slightest)];
        double Likelihood(Entry one) => likelihoods[one];
        double sum = weighty.Sum(Likelihood);

        Rival Weighted(Entry one) =>
            (
                one == _winner
                    ? Counterparts.AsRival(chosen, chosen, chosen)
                    : Counterparts.AsRival(one.Fits[member]!, pooled, chosen)
            ) with
            {
                Weight = Likelihood(one) / sum,
                Candidate = one.Place + 1,
                MakeInstrument = one == _winner ? null : InstrumentOf(one.Fits[member]!, Likelihood(one) / sum),
            };

        return chosen with
        {
            Rivals =
            [
                .. weighty.Select(Weighted),
                .. withoutPrompt is { Converged: true }
                    ? [PromptEvents.AsRival(withoutPrompt, pooled, chosen)]
                    : (Rival[])[],
                .. chosen.Rivals,
                .. otherWindows
                    .Where(fit => fit.Converged)
                    .Select(fit => Counterparts.AsRival(fit, pooled, chosen) with { IsOtherWindow = true }),
            ],
            Notes = [.. chosen.Notes, .. PassedOver(member)],
        };
    }

    /// <summary>The place of the first rival that a member lists with these words. Null if it lists none.</summary>
    public int? PlaceOf(string model, int member) =>
        _winner.Fits[member] is { } fit
            ? Array
                .Find(WithRivals(fit, member, []).Rivals, rival => rival.IsOtherModel && rival.Model == model)
                ?.Candidate - 1
            : null;

    private static Func<string>? InstrumentOf(PalsFit rival, double weight) =>
        weight >= LeastWeightInCalibration ? () => Instrument.OfRival(rival) : null;

    /// <summary>
    /// How far another fit counts, from 1 to 0. It fades out as it leaves the mean or a lifetime undetermined, so that
    /// no error jumps where it does.
    /// </summary>
    private static double Determination(PalsFit other, PalsFit chosen)
    {
        var counterparts = new Counterparts(chosen, other);
        double ErrorRatio(int i) =>
            counterparts.Of(i)!.Error(other.StateCovariance) / Math.Sqrt(chosen.StateCovariance[i][i]);
        double worst = chosen
            .Model.Layout.Indices(Quantity.Tau)
            .Where(i => chosen.StateCovariance[i][i] > 0)
            .Select(ErrorRatio)
            .Append(chosen.MeanLifetimeError > 0 ? other.MeanLifetimeError / chosen.MeanLifetimeError : 0)
            .Max(ratio => double.IsNaN(ratio) ? double.PositiveInfinity : ratio);
        return Math.Clamp(Half + (Rival.MostErrorRatio - worst) / Rival.MostErrorRatio, 0, 1);
    }

    /// <summary>A rival that determines half of its members counts in full for those.</summary>
    private double TrustInMost(Entry rival)
    {
        var pairs = rival.Fits.Zip(_winner.Fits).Where(pair => pair is (not null, not null));
        rival.Determination ??= pairs
            .Select(pair => Determination(pair.First!, pair.Second!))
            .DefaultIfEmpty()
            .Average();
        return Math.Min(1, rival.Determination.Value / Half);
    }

    private bool DeterminesMost(Entry rival) => TrustInMost(rival) == 1;

    private bool IsClose(Candidate candidate) => candidate.Bic < _winner.Candidate.Bic + Prices.Decisive;

    private IEnumerable<string> PassedOver(int member)
    {
        bool HasOwnTail(Entry one) => one.Candidate.Forms[member].Shape?.Tails == Tails.Separate;
        if (!HasOwnTail(_winner) && _rivals.Any(one => HasOwnTail(one) && one.Candidate.Bic < _winner.Candidate.Bic))
        {
            yield return "Passed over a resolution with a right tail of its own, which fits a little better but trades "
                + "against the shortest lifetime. The total errors allow for it.";
        }
    }

    /// <param name="Fits">Null for a member that has the winner's form in this candidate, or no errors.</param>
    private sealed record Entry(int Place, Candidate Candidate, PalsFit?[] Fits)
    {
        /// <summary>The mean over its members, once that is known.</summary>
        public double? Determination { get; set; }
    }
}
