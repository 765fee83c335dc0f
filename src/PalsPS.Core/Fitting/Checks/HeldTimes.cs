using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Results;

namespace PalsPS.Fitting.Checks;

/// <summary>Warns of times that the counts could not correct, and that look as if they were in another unit.</summary>
internal static class HeldTimes
{
    public static IEnumerable<PalsWarning> Check(PalsFit fit, FitWindow window)
    {
        List<TimeFault> faults = TimeChecks.Find(fit.Model);
        foreach ((PalsParameter parameter, ReportedParameter reported) in fit.Parameters.Zip(fit.Reported))
        {
            if (reported.Spec is not { } spec || (parameter.Error > 0 && spec.Prior is null && !parameter.AtBound))
                continue;
            if (faults.Find(fault => fault.Parameter.Name == spec.Name) is { } found)
            {
                yield return new PalsWarning(WarningCodes.ImplausibleTime, found.Message);
            }
            else if (spec.Quantity.IsLifetime && parameter.Error == 0 && parameter.Value > window.End)
            {
                yield return new PalsWarning(
                    WarningCodes.ImplausibleTime,
                    $"{spec.Name} is held at {Numbers.Short(parameter.Value)} ns, longer than the window's "
                        + $"{Numbers.Short(window.End, 3)} ns, where it acts like a background. {TimeChecks.Unit}"
                );
            }
        }
    }
}
