using PalsPS.Common;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;

namespace PalsPS.Fitting.Choice;

/// <summary>Every lifetime rests on the references that still calibrate, so a fault of those is everyone's.</summary>
internal sealed class ReferenceCheck(Walk walk, Candidate winner)
{
    private readonly int[] _references =
    [
        .. Enumerable.Range(0, winner.Trials.Length).Where(b => Departures.Calibrates(winner.Trials[b])),
    ];

    public PalsWarning[] Run(PalsFit[] fits)
    {
        if (_references.Length == 0)
            return [];
        Departure?[] faults =
        [
            OtherLifetime(winner.Forms[0].Source),
            walk.Departures.SecondLifetimeOfLastReference(winner),
            HiddenByFoil(),
        ];
        if (faults.MaxBy(one => one?.Merit) is { } fault)
            return [Warning(fault.Member, Cause(fault))];

        bool IsPoor(int b) =>
            fits[b].Warnings.Any(warning => warning is { Code: WarningCodes.PoorFit, IsSerious: true });
        return _references.All(IsPoor) ? [Warning(_references[0], "the model does not describe its counts")] : [];
    }

    /// <summary>
    /// A fitted foil can supply the late counts that are missing where a reference's lifetime is stated too short. So a
    /// source in Kapton is tried with that lifetime free.
    /// </summary>
    private Departure? HiddenByFoil()
    {
        if (winner.Forms[0].Source is not { IsKapton: false, Components: > 0 } source)
            return null;
        Departure? fault = OtherLifetime(source with { IsKapton = true });
        return fault is not null && Offset(winner.Trials[fault.Member].Member, fault.Part) > 0 ? fault : null;
    }

    /// <summary>Frees the lifetimes of all references. It is a fault if all move far, and the same way.</summary>
    private Departure? OtherLifetime(SourceForm? source)
    {
        bool isSameSource = source == winner.Forms[0].Source;
        Move move = isSameSource
            ? Move.Of(winner, _references, form => form)
            : walk.Spectrometer.WithSource(winner, source!);
        foreach (int b in _references)
            move.Forms[b] = Way.OwnLifetime.Leave(move.Forms[b]);
        if (walk.Descents.Try(move, winner, goal: winner.Score + Prices.Decisive) is not { } freed)
            return null;

        // Under another source the lifetime only takes the place of the foil's, so an equal fit casts doubt enough.
        Trial[] trials = Array.ConvertAll(_references, b => freed.Trials[b]);
        double margin = isSameSource ? trials.Sum(trial => Prices.Imitated(trial.Part.Data)) : -Prices.Decisive;
        double merit = winner.Score - freed.Score - margin;
        bool agree = trials.DistinctBy(trial => Math.Sign(Offset(trial.Member, trial.Part))).Count() == 1;
        bool areOff = agree && trials.All(trial => Departures.IsOffItsLifetime(trial.Member, trial.Part));
        double gain = winner.Statistic - freed.Statistic;
        return areOff && merit > 0 ? new Departure(_references[0], Way.OwnLifetime, gain, trials[0].Part, merit) : null;
    }

    private static double Offset(Member reference, JointPart freed) =>
        freed.ValueOf("Tau1") - reference.Reference!.Value;

    private string Cause(Departure fault)
    {
        string stated = Numbers.Exact(winner.Trials[fault.Member].Member.Reference!.Value);
        string better =
            fault.Way == Way.OwnLifetime
                ? $"{Numbers.Fixed(fault.Part.ValueOf("Tau1"), 4)} ns fits it better"
                : "fits better with a second lifetime";
        return $"it is a reference of {stated} ns, but {better}, by a chi-square of {Numbers.Fixed(fault.Gain, 0)}";
    }

    private PalsWarning Warning(int member, string cause) =>
        new(
            WarningCodes.PoorReference,
            $"{winner.Trials[member].Member.Spectrum.Name} does not suit its lifetime: {cause}. The "
                + "source term and all lifetimes of the series rest on it. Check the file and the stated lifetime, "
                + "or give that lifetime an error, as in 0.218, 0.003."
        );
}
