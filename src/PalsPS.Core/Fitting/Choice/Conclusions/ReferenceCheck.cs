using PalsPS.Common;
using PalsPS.Fitting.Choice.Candidates;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice.Conclusions;

/// <summary>Every lifetime rests on the references that still calibrate, so a fault of those is everyone's.</summary>
internal sealed class ReferenceCheck(Walk walk, Candidate winner)
{
    /// <summary>
    /// An imperfect resolution or sample model can make a reference seem off by this part of its lifetime. So up to
    /// here an offset is a doubt in the total errors, and beyond it a mark.
    /// </summary>
    private const double SlightOffset = 0.03;

    private readonly int[] _references =
    [
        .. Enumerable.Range(0, winner.Trials.Length).Where(b => winner.Trials[b].Calibrates),
    ];

    /// <summary>The winner's fits, with what the references' faults mean for them.</summary>
    public PalsFit[] AddedTo(PalsFit[] fits)
    {
        PalsFit[] Warned(PalsWarning warning) => Array.ConvertAll(fits, fit => fit.Warned(warning));

        if (_references.Length == 0)
            return fits;
        var foils = new FoilCheck(walk, winner, _references);
        Departure?[] faults =
        [
            OtherLifetime(winner.Forms[0].Source),
            walk.Departures.SecondLifetimeOfLastReference(winner),
            HiddenByFoil(),
        ];
        Departure? fault = faults.MaxBy(one => one?.Merit);

        // A lifetime that is stated far too long leaves no room for a foil, and is then the cause to name.
        bool isFarOff = fault is { Freed: not null } && !IsSlight(fault.Freed.Trials[fault.Member]);
        if (!isFarOff && foils.Blindness() is { } blind)
            return Warned(blind);

        fits = foils.AddedTo(fits);
        if (fault is not null)
            return AsDoubt(fits, fault) ?? Warned(Warning(fault.Member, Cause(fault)));

        bool IsPoor(int b) =>
            fits[b].Warnings.Any(warning => warning is { Code: WarningCodes.PoorFit, IsSerious: true });
        return _references.All(IsPoor)
            ? Warned(Warning(_references[0], "the model does not describe its counts"))
            : fits;
    }

    /// <summary>Either the stated lifetime or our model is at fault, so each gets half the weight.</summary>
    /// <returns>Null if the fault is no slight offset.</returns>
    private PalsFit[]? AsDoubt(PalsFit[] fits, Departure fault)
    {
        if (fault.Freed is null || !IsSlight(fault.Freed.Trials[fault.Member]))
            return null;
        PalsWarning warning = Warning(fault.Member, $"{Cause(fault)}. The total errors allow for that");
        return walk.Descents.Merged([fault.Freed]) is { } freed
            ? new CommonDoubt("another lifetime of the reference", freed, Rival.Undecided, warning).AddedTo(
                fits,
                winner
            )
            : null;
    }

    /// <summary>True unless the freed lifetime lies beyond a slight offset by more than some of its errors.</summary>
    private static bool IsSlight(Trial freed, double errors = 1)
    {
        int tau = freed.Part.Model.Layout[Quantity.Tau];
        double leeway = errors * Math.Sqrt(freed.Covariance?[tau][tau] ?? 0);
        return Math.Abs(Offset(freed.Member, freed.Part)) < SlightOffset * freed.Member.Reference!.Value + leeway;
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
        if (fault is null)
            return null;

        // A lifetime that is stated too long is in doubt only if the source in Kapton also fits decisively better.
        Member reference = winner.Trials[fault.Member].Member;
        bool isBetter =
            IsSlight(fault.Freed!.Trials[fault.Member], errors: 0)
            && fault.Freed.Score < winner.Score - Prices.Decisive;
        return isBetter || Offset(reference, fault.Part) > 0 ? fault : null;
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
        bool mayMark = !IsSlight(trials[0], errors: 0);
        double imitated = mayMark ? trials.Sum(trial => Prices.Imitated(trial.Part.Data)) : 0;
        double margin = isSameSource ? imitated : -Prices.Decisive;
        double merit = winner.Score - freed.Score - margin;
        bool agree = trials.DistinctBy(trial => Math.Sign(Offset(trial.Member, trial.Part))).Count() == 1;
        bool areOff = agree && trials.All(trial => Departures.IsOffItsLifetime(trial.Member, trial.Part));
        double gain = winner.Statistic - freed.Statistic;
        var fault = new Departure(_references[0], Way.OwnLifetime, gain, trials[0].Part, merit) { Freed = freed };
        return areOff && merit > 0 ? fault : null;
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
