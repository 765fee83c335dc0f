using PalsPS.Common;
using PalsPS.Fitting.Checks;
using PalsPS.Fitting.Doubts;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;

namespace PalsPS.Fitting.Choice.Conclusions;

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

    public bool IsMovedBy(PalsFit other) => Shifts(other).Any();

    /// <summary>The other fits have another model or another window.</summary>
    public PalsWarning[] Check(IEnumerable<PalsFit> others)
    {
        List<Shift> shifts = [.. others.SelectMany(Shifts)];
        if (shifts.Count == 0)
            return [];

        // Of equally serious shifts the mean lifetime's comes first, since it is the most often quoted.
        Shift worst = shifts
            .OrderByDescending(shift => shift.IsSerious)
            .ThenByDescending(shift => shift.Own.Name == nameof(PalsFit.MeanLifetime))
            .ThenByDescending(shift => shift.Errors)
            .First();
        double[] values =
        [
            worst.Own.Value,
            .. shifts.Where(shift => shift.Own.Name == worst.Own.Name).Select(shift => shift.Value),
        ];
        string Text(double value) => Numbers.RoundedTo(value, worst.Own.TotalError);
        string remedy = worst.IsSerious ? Remedy() : "Its total error allows for that.";
        string message =
            $"{worst.Own} ranges from {Text(values.Min())} to {Text(values.Max())} among fits that are about as "
            + $"good; {worst.Cause} gives {Text(worst.Value)}. {remedy}";
        return [new PalsWarning(WarningCodes.ModelDependent, message).SeriousIf(worst.IsSerious)];
    }

    private string Remedy()
    {
        if (chosen.Model.Calibrated is not null || chosen.Model.Curve is not null)
            return "To settle it, give the number of components, or hold a lifetime that you know.";
        return chosen.Joint is null
            ? "To settle it, fit a series with a reference (-Reference), or give a measured curve (-Resolution)."
            : "The spectra move together, so their trend is surer than their values. To settle those, hold a "
                + "lifetime that you know, or measure a reference with more counts (-Reference).";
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
        foreach ((PalsParameter own, PalsParameter theirs) in Pairs(other))
        {
            if (other.Converged && DiffersClearly(own, theirs))
                yield return new Shift(own, theirs.Value, cause);
        }
    }

    /// <summary>The mean lifetime, and the lifetime and the intensity of each main component.</summary>
    private IEnumerable<(PalsParameter Own, PalsParameter Theirs)> Pairs(PalsFit other)
    {
        var counterparts = new Counterparts(chosen, other);
        PalsParameter Theirs(PalsParameter own)
        {
            // What the trapping model derives is no element of the state, and has the same name in every form.
            int element = chosen.Model.Layout.IndexOf(own.Name);
            if (element < 0)
                return other.Find(own.Name)!;
            Derived theirs = counterparts.Of(element)!;
            return PalsParameter.Derived(own.Name, theirs.Value, theirs.Error(other.StateCovariance));
        }

        yield return (chosen.Mean, other.Mean);
        foreach (var (tau, intensity) in chosen.All(Quantity.Tau).Zip(chosen.All(Quantity.Intensity)))
        {
            if (intensity.Value < ParameterChecks.MainIntensity)
                continue;
            yield return (tau, Theirs(tau));
            yield return (intensity, Theirs(intensity));
        }
    }

    private sealed record Shift(PalsParameter Own, double Value, string Cause)
    {
        public double Errors => Math.Abs(Value - Own.Value) / Own.Error;

        public bool IsSerious => Math.Abs(Value - Own.Value) > AllowedErrors * Own.TotalError;
    }
}
