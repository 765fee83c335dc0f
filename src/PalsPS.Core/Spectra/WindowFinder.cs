using PalsPS.Spectra.Features;

namespace PalsPS.Spectra;

/// <summary>The channels to fit, and why they end where they do, as the end of a sentence.</summary>
internal sealed record FoundWindow(ChannelRange Channels, string Ending);

/// <summary>
/// Chooses the channels to fit. Distances from the edge are in rise times, each about 1.2σ of the resolution.
/// </summary>
internal static class WindowFinder
{
    /// <summary>
    /// The edge is then at under a tenth of its height. Earlier channels mostly test the resolution's wing.
    /// </summary>
    private const double RisesBeforeEdge = 1.25;

    /// <summary>
    /// The edge is then at a few thousandths of its height. The wings of the timing jitter show here, and before it
    /// only the pedestal of pile-up and scattering, which no resolution of ours describes.
    /// </summary>
    private const double RisesToWings = 2;

    /// <summary>
    /// The window lasts for this many times the visible decay, so the last such part of it holds only background.
    /// </summary>
    private const int DecaysInWindow = 4;

    /// <summary>
    /// Some 12 ns with a usual resolution, so that a weak long component is not cut off for being invisible.
    /// </summary>
    private const double LeastRisesInWindow = 100;

    /// <summary>In standard deviations. A false alarm only makes the window longer.</summary>
    private const double VisibleDecay = 3;

    /// <summary>
    /// From the foot of the rising edge to well into the flat tail, and short of anything that is not the decay.
    /// </summary>
    public static FoundWindow Auto(PalsSpectrum spectrum, bool fromFoot = false)
    {
        Pulse pulse = Require(spectrum);
        using var sums = new RunningSums(spectrum.Features.Counts);
        DecayEnd end = spectrum.Features.EndOf(pulse);
        int length = Math.Max(
            DecaysInWindow * DecayLength(sums, pulse, end.Index),
            (int)(LeastRisesInWindow * pulse.Rise)
        );

        int first = (int)Math.Floor(pulse.Edge - RisesBeforeEdge * pulse.Rise);
        int foot = (int)Math.Floor(pulse.Edge - RisesToWings * pulse.Rise);
        if (fromFoot)
            first = Math.Min(first, Math.Max(foot, PulseSearch.Bookkeeping));
        return Ended(spectrum, first, pulse.Peak + length, end, "where enough background has followed the decay");
    }

    /// <summary>
    /// From where the rising edge passes one fraction of the peak's height to where the smoothed tail falls to another.
    /// </summary>
    public static FoundWindow Fraction(PalsSpectrum spectrum, double start, double stop)
    {
        Pulse pulse = Require(spectrum);
        using var sums = new RunningSums(spectrum.Features.Counts);
        double top = pulse.Floor + pulse.Height;

        // A fraction below the background is never passed; the window then starts where the edge is lost in it.
        double foot = Math.Max(0, pulse.Edge - Pulse.Reach * pulse.Rise);
        int first = pulse.Peak;
        while (first > foot && spectrum.Values[first - 1] >= start * top)
            first--;

        // The tail is smoothed over a rise time, and over at least two channels to either side.
        DecayEnd end = spectrum.Features.EndOf(pulse);
        int radius = Math.Max(2, (int)(pulse.Rise / 2));
        int last = pulse.Peak;
        while (last < end.Index && sums.Around(last, radius) > stop * top)
            last++;
        return Ended(spectrum, first, last, end, "where the counts have fallen to stop_fraction of the peak");
    }

    /// <summary>The end that no window of the spectrum's pulse may pass.</summary>
    public static DecayEnd Limit(PalsSpectrum spectrum) => spectrum.Features.EndOf(Require(spectrum));

    /// <summary>What ends a pulse's decay, as the end of a sentence.</summary>
    public static string Ending(DecayEnd end, Pulse pulse)
    {
        if (end.Step is not { } step)
            return "where the converter's range ends";
        if (pulse.Shoulder is { } shoulder)
            return Invariant($"before the shoulder near channel {shoulder + 1}");
        return step.Rises
            ? Invariant($"before the counts rise again near channel {step.Index + 1}, as at another pulse")
            : Invariant($"before the counts drop near channel {step.Index + 1}, as at a gate");
    }

    /// <summary>
    /// The decay lasts for as long as a moving average stays above the level of the tail. Each average reaches over
    /// half the time since the peak, and the next starts an eighth of that time later.
    /// </summary>
    private static int DecayLength(RunningSums sums, Pulse pulse, int end)
    {
        int span = end - pulse.Peak;
        int tail = Math.Max(1, span / DecaysInWindow);
        double level = sums.Mean(end - tail, end);
        int length = 0;
        for (int age = (int)pulse.Rise + 1; age + age / 2 < span; age += Math.Max(1, age / 8))
        {
            int width = age / 2 + 1;
            double mean = sums.Mean(pulse.Peak + age, pulse.Peak + age + width);

            // Even with no background, one stray count is no decay.
            double variance = Math.Max(level, 1.0 / width) * (1.0 / width + 1.0 / tail);
            if (mean > level + VisibleDecay * Math.Sqrt(variance))
                length = age + width;
        }

        return length;
    }

    private static Pulse Require(PalsSpectrum spectrum)
    {
        if (spectrum.Prompt.Found)
            return spectrum.Prompt;
        throw PalsException.CannotFit(
            spectrum.Label,
            "no peak stands out from the noise, so this is no lifetime spectrum, or it has too few counts. "
                + "Check the file, or give -Window."
        );
    }

    /// <summary>The live channels from one index up to another, unless the decay ends before that.</summary>
    private static FoundWindow Ended(PalsSpectrum spectrum, int from, int wanted, DecayEnd end, string reason)
    {
        int first = Math.Max(from, spectrum.Features.Live.From) + 1;
        int last = Math.Clamp(Math.Min(wanted, end.Index), first, spectrum.Channels);
        return new FoundWindow(
            new ChannelRange(first, last),
            wanted < end.Index ? reason : Ending(end, spectrum.Prompt)
        );
    }
}
