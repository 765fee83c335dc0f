using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Doubts;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Storage;

namespace PalsPS.Fitting.Choice.Conclusions;

/// <summary>
/// An explanation of a whole experiment that must not win, since a flaw of the spectrometer can imitate it. The counts
/// do not rule it out either, so it becomes a rival of every fit.
/// </summary>
/// <param name="Remark">What the user can do to settle it.</param>
internal sealed record CommonDoubt(string Name, Candidate Other, double Weight, PalsWarning Remark)
{
    /// <summary>Null if either candidate has no errors.</summary>
    public PalsFit[]? AddedTo(PalsFit[] fits, Candidate winner)
    {
        if (winner.Trials.Concat(Other.Trials).Any(trial => trial.Covariance is null))
            return null;

        PalsFit Doubted(PalsFit fit, int b)
        {
            PalsFit other = Other.Trials[b].AsFit()!;
            Rival rival = Counterparts.AsRival(other, winner.Trials[b].AsFit()!, fit) with
            {
                Model = Name,
                Doubt = Name,
                Weight = Weight,
                MakeInstrument = () => Instrument.OfRival(other),
            };
            return fit.Warned(Remark.SeriousIf(false)) with { Rivals = [.. fit.Rivals, rival] };
        }

        return [.. fits.Select(Doubted)];
    }
}
