using PalsPS.Common;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Results;

namespace PalsPS.Fitting.Checks;

/// <summary>Says how far a fit's free area lies from the one that a PALSfit control file would hold.</summary>
internal static class AreaChecks
{
    public static IEnumerable<PalsWarning> Run(PalsFit fit, FitWindow window)
    {
        if (fit.Config.Area is not { } area)
            return [];
        var channels = new ChannelRange(area.Channels.First, Math.Min(area.Channels.Last, fit.Spectrum.Channels));
        string message = $"PALSfit would hold the area of channels {area.Channels}, and it was left free. ";
        if (channels.Count < 1)
            return [new(WarningCodes.FreeArea, message + "They lie beyond the spectrum; correct the range.")];

        FitWindow range = window with { Whole = channels, Ranges = [channels] };
        IReadOnlyList<PalsCurvePoint> curve = CurveBuilder.Build(
            range,
            fit.Model,
            fit.State,
            fit.Amplitude,
            poisson: true
        );
        double fitted = curve.Sum(point => point.Fit);
        double held = Math.Max(area.Counts ?? curve.Sum(point => point.Counts), 1);
        string percent = Numbers.Short(100 * (fitted - held) / held, 2);
        string errors = Numbers.Fixed(Math.Abs(fitted - held) / Math.Sqrt(held), 1);
        message +=
            $"The fit has {Numbers.Fixed(fitted, 0)} counts there against {Numbers.Fixed(held, 0)}, "
            + $"a difference of {percent}%, or {errors} counting errors. "
            + "From one or two on, PALSfit's values will differ; check the range and the window.";
        return [new(WarningCodes.FreeArea, message)];
    }
}
