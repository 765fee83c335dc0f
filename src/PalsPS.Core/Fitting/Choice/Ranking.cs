using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Storage;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice;

/// <summary>
/// The candidates of one walk, best first. The Bayesian criterion has picked the sparest that the counts allow.
/// Akaike's, which is kinder to richer models, weighs them all for the total errors.
/// </summary>
internal sealed class Ranking
{
    /// <summary>A rival this far behind in Akaike's criterion has a weight of under 1%.</summary>
    public const double Negligible = 10;

    /// <summary>Each rival in a calibration costs every later spectrum a fit, and a lighter one adds little.</summary>
    private const double LeastWeightInCalibration = 0.02;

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

        bool Counts(Candidate candidate) => IsClose(candidate) || candidate.Aic < winner.Aic + Negligible;
        _rivals = [.. ranked.Skip(1).Where(Counts).Select(one => Entered(one, Array.IndexOf(ranked, one)))];
    }

    /// <summary>The members' fits in each candidate that is about as good. Null for one that it leaves alone.</summary>
    public IEnumerable<PalsFit?[]> Close =>
        _rivals.Where(one => IsClose(one.Candidate) && DeterminesMost(one)).Select(one => one.Fits);

    /// <summary>The winner's fit of one member on its real channels, with what the other candidates say.</summary>
    /// <param name="otherWindows">The winner's fits of that member in other windows.</param>
    public PalsFit WithRivals(PalsFit chosen, int member, IEnumerable<PalsFit> otherWindows)
    {
        PalsFit pooled = _winner.Fits[member] ?? chosen;
        Entry[] concerning =
        [
            .. _rivals
                .Where(one => one.Fits[member] is { } fit && DeterminesMost(one) && Determines(fit, pooled))
                .DistinctBy(one => one.Candidate.Forms[member])
                .Prepend(_winner),
        ];
        double least = concerning.Min(one => one.Candidate.Aic);
        Entry[] weighty = Array.FindAll(concerning, one => one.Candidate.Aic <= least + Negligible);
        double Likelihood(Entry one) => Math.Exp((least - one.Candidate.Aic) / 2);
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
                SharedLifetimes = one.Candidate.Forms[member].SharedNames,
                MakeInstrument = one == _winner ? null : InstrumentOf(one.Fits[member]!, Likelihood(one) / sum),
            };

        return chosen with
        {
            Rivals =
            [
                .. weighty.Select(Weighted),
                .. otherWindows
                    .Where(fit => fit.Converged)
                    .Select(fit => Counterparts.AsRival(fit, pooled, chosen) with { IsOtherWindow = true }),
            ],
            Notes = [.. chosen.Notes, .. PassedOver(member)],
        };
    }

    private static Func<string>? InstrumentOf(PalsFit rival, double weight) =>
        weight >= LeastWeightInCalibration ? () => Instrument.OfRival(rival) : null;

    private static bool Determines(PalsFit other, PalsFit chosen)
    {
        var counterparts = new Counterparts(chosen, other);
        bool IsDetermined(int i) =>
            chosen.StateCovariance[i][i] == 0
            || counterparts.Of(i)!.Error(other.StateCovariance)
                < Rival.MostErrorRatio * Math.Sqrt(chosen.StateCovariance[i][i]);

        return other.MeanLifetimeError <= Rival.MostErrorRatio * chosen.MeanLifetimeError
            && chosen.Model.Layout.Indices(Quantity.Tau).All(IsDetermined);
    }

    private bool DeterminesMost(Entry rival)
    {
        var pairs = rival.Fits.Zip(_winner.Fits).Where(pair => pair is (not null, not null));
        return rival.DeterminesMost ??= 2 * pairs.Count(pair => Determines(pair.First!, pair.Second!)) > pairs.Count();
    }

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
        public bool? DeterminesMost { get; set; }
    }
}
