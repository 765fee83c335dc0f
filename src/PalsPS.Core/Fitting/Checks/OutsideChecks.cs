using PalsPS.Common;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;
using PalsPS.Spectra.Features;

namespace PalsPS.Fitting.Checks;

/// <summary>Holds a fit against the counts outside its window.</summary>
internal static class OutsideChecks
{
    /// <summary>A level that is off by this many standard deviations is not so by chance.</summary>
    private const double ClearSigmas = 3;

    /// <summary>The pulses of one beam differ in height by less than this factor.</summary>
    private const double MostPulseRatio = 2;

    public static IEnumerable<PalsWarning> Run(PalsFit fit, FitData data)
    {
        if (data.LevelBefore.ExcessOf(fit.Model, fit.State, data.Window) > ClearSigmas)
            yield return HiddenLifetime(fit, data.LevelBefore);
        if (fit.Model.Period is { } period && Contradiction(fit, data, period) is { } finding)
        {
            yield return new PalsWarning(
                WarningCodes.WrongPeriod,
                $"The counts contradict a period of {Numbers.Exact(period)} ns: {finding}. A wrong period changes the "
                    + "intensities. Check period under [spectrum]; it is in ns."
            );
        }
    }

    private static PalsWarning HiddenLifetime(PalsFit fit, LevelBefore level) =>
        new(
            WarningCodes.LongLifetime,
            $"The fit has {fit.Find(Quantity.Background.Name)} counts, but the channels before the peak show only "
                + $"{Numbers.Short(level.Background!.Value, 3)}. The rest may be a lifetime beyond the window, which "
                + "would lower all intensities. Measure with a longer range, or set background.range = "
                + $"{level.Range} and allow one more component."
        );

    /// <summary>The first thing that the fit's curve gets wrong outside the window. Null if there is none.</summary>
    private static string? Contradiction(PalsFit fit, FitData data, double period)
    {
        FitWindow window = data.Window;
        SpectrumFeatures features = window.Spectrum.Features;
        var all = new ChannelRange(1, window.Spectrum.Channels);
        FitWindow everywhere = window with { Whole = all, Ranges = [all] };
        PalsCurvePoint[] curve =
        [
            .. CurveBuilder.Build(everywhere, fit.Model, fit.State, fit.Amplitude, poisson: true),
        ];

        // Counts and curve are compared over the top of a pulse, from its highest channel on.
        Pulse prompt = window.Spectrum.Prompt;
        int top = (int)Math.Ceiling(prompt.Width);
        bool IsLive(int peak) => peak > features.Live.From + top && peak + top < features.Live.To;
        double Ratio(int peak) =>
            curve[peak..(peak + top)].Sum(point => point.Counts) / curve[peak..(peak + top)].Sum(point => point.Fit);

        int step = (int)Math.Round(period / window.Width);
        foreach (int expected in new[] { prompt.Peak + step, prompt.Peak - step }.Where(IsLive))
        {
            if (Ratio(expected) < 1 / MostPulseRatio)
                return Invariant($"another pulse would lie at channel {expected + 1}, and there is none");
        }

        foreach (Pulse seen in features.Pulses.Where(pulse => MostPulseRatio * pulse.Height > prompt.Height))
        {
            double distance = Math.Abs(seen.Peak - prompt.Peak) * window.Width;
            if (IsLive(seen.Peak) && Ratio(seen.Peak) > MostPulseRatio)
                return $"there is another pulse {Numbers.Short(distance)} ns away";
        }

        if (data.LevelBefore is not { Background: { } level, Range: var before })
            return null;
        double predicted = curve[(before.First - 1)..before.Last].Average(point => point.Fit);
        return Math.Abs(predicted - level.Value) > ClearSigmas * level.Error
            ? $"the fit puts {Numbers.Short(predicted, 3)} counts into the channels before the peak, which hold "
                + Numbers.Short(level.Value, 3)
            : null;
    }
}
