using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice;

/// <summary>
/// Warns where the result rests on a choice that the data leave open: another model that fits about as well, or another
/// window, gives clearly other values.
/// </summary>
internal sealed class ModelDependence(PalsFit chosen)
{
    /// <summary>A shift within this many errors is one that the errors already allow for.</summary>
    private const double AllowedErrors = 3;

    /// <summary>
    /// A fit with more freedom, or fewer channels, differs from the chosen one by chance, with the variance σ² −
    /// σ²(chosen). A shift within this many of those standard deviations says nothing against the choice.
    /// </summary>
    private const double ChanceSigmas = 2.5;

    /// <summary>
    /// Weaker components are seldom what a measurement is about, and they count through the mean lifetime.
    /// </summary>
    private const double MainIntensity = 0.1;

    public const string AloneRemedy =
        "To settle it, fit a series with one spectrometer (-Series), calibrate on a reference sample "
        + "(-Calibration), or give a measured curve (-Resolution).";

    public const string SeriesRemedy =
        "The spectra move together, so their trend is surer than their values. To settle those, calibrate on a "
        + "reference sample (-Calibration), or give a measured curve (-Resolution).";

    public bool IsMovedBy(PalsFit other) => Shifts(other).Any();

    /// <summary>The other fits have another model or another window.</summary>
    public PalsWarning[] Check(IEnumerable<PalsFit> others, string remedy)
    {
        List<Shift> shifts = [.. others.SelectMany(Shifts)];
        if (shifts.Count == 0)
            return [];

        // The mean lifetime comes first, since it is the steadiest and the most often quoted.
        Shift worst = shifts
            .OrderByDescending(shift => shift.Own.Name == nameof(PalsFit.MeanLifetime))
            .ThenByDescending(shift => shift.Errors)
            .First();
        double[] values =
        [
            worst.Own.Value,
            .. shifts.Where(shift => shift.Own.Name == worst.Own.Name).Select(shift => shift.Value),
        ];
        string Text(double value) => Numbers.RoundedTo(value, worst.Own.Error);
        string message =
            $"{worst.Own} ranges from {Text(values.Min())} to {Text(values.Max())} among fits that are about as "
            + $"good; {worst.Cause} gives {Text(worst.Value)}. {remedy}";
        return [new PalsWarning(WarningCodes.ModelDependent, message)];
    }

    private static bool DiffersClearly(PalsParameter own, PalsParameter other)
    {
        double shift = Math.Abs(other.Value - own.Value);
        double chance = Math.Sqrt(Math.Max(0, other.Error * other.Error - own.Error * own.Error));
        return own.Error > 0 && shift > AllowedErrors * own.Error && shift > ChanceSigmas * chance;
    }

    private IEnumerable<Shift> Shifts(PalsFit other)
    {
        bool sameWindow = (other.FirstChannel, other.LastChannel) == (chosen.FirstChannel, chosen.LastChannel);
        string cause = sameWindow
            ? other.Model.ToString()
            : Invariant($"the window {other.FirstChannel}-{other.LastChannel}");
        foreach ((PalsParameter own, PalsParameter theirs) in Counterparts(other))
        {
            if (other.Converged && DiffersClearly(own, theirs))
                yield return new Shift(own, theirs.Value, cause);
        }
    }

    /// <summary>Each main component is compared with the other fit's nearest in lifetime.</summary>
    private IEnumerable<(PalsParameter Own, PalsParameter Theirs)> Counterparts(PalsFit other)
    {
        yield return (chosen.Mean, other.Mean);
        (PalsParameter Tau, PalsParameter Intensity)[] theirs =
        [
            .. other.All(Quantity.Tau).Zip(other.All(Quantity.Intensity)),
        ];
        foreach (
            (PalsParameter tau, PalsParameter intensity) in chosen.All(Quantity.Tau).Zip(chosen.All(Quantity.Intensity))
        )
        {
            if (intensity.Value < MainIntensity)
                continue;
            (PalsParameter Tau, PalsParameter Intensity) nearest = theirs.MinBy(one =>
                Math.Abs(Math.Log(one.Tau.Value / tau.Value))
            );
            yield return (tau, nearest.Tau);
            yield return (intensity, nearest.Intensity);
        }
    }

    private sealed record Shift(PalsParameter Own, double Value, string Cause)
    {
        public double Errors => Math.Abs(Value - Own.Value) / Own.Error;
    }
}
