namespace PalsPS.Spectra;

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

    /// <summary>In standard deviations: a channel this far below half the background is dead.</summary>
    private const double DeadSigmas = 4;

    /// <summary>A Gaussian edge has vanished this far before its middle.</summary>
    private const double RisesToFoot = 4;

    /// <summary>
    /// The window lasts for this many times the visible decay, which leaves enough level to fix the background.
    /// </summary>
    private const int DecaysInWindow = 4;

    /// <summary>
    /// Some 12 ns with a usual resolution, so that a weak long component is not cut off for being invisible.
    /// </summary>
    private const double LeastRisesInWindow = 100;

    /// <summary>The last quarter gives the level that the decay sinks into.</summary>
    private const int TailParts = 4;

    /// <summary>In standard deviations. A false alarm only makes the window longer.</summary>
    private const double VisibleDecay = 3;

    /// <summary>Averages reach over half the time since the peak, and move on by an eighth of it.</summary>
    private const int StepsPerAge = 8;

    /// <summary>The tail is smoothed over a rise time, and over at least five channels.</summary>
    private const int LeastRadius = 2;

    /// <summary>
    /// From the foot of the rising edge to well into the flat tail, and short of anything that is not the decay.
    /// </summary>
    public static ChannelRange Auto(PalsSpectrum spectrum, bool fromFoot = false) => Auto(spectrum, fromFoot, out _);

    /// <summary>Also gives the spikes, which do not end the window.</summary>
    public static ChannelRange Auto(PalsSpectrum spectrum, bool fromFoot, out List<ChannelRange> spikes)
    {
        Prompt prompt = Require(spectrum);
        spikes = Spikes.In(spectrum.Values, prompt);
        double[] counts = Spikes.Bridged(spectrum.Values, spikes);
        using var sums = new RunningSums(counts);
        int end = UsableEnd.Find(counts, sums, prompt);
        int length = Math.Max(DecaysInWindow * DecayLength(sums, prompt, end), (int)(LeastRisesInWindow * prompt.Rise));
        end = Math.Min(end, prompt.Peak + length);

        int first = (int)Math.Floor(prompt.Edge - RisesBeforeEdge * prompt.Rise);
        if (fromFoot)
        {
            first = Foot(
                counts,
                prompt,
                first,
                level: sums.Mean(end - Math.Max(1, (end - prompt.Peak) / TailParts), end)
            );
        }

        return Range(spectrum, first, end);
    }

    /// <summary>
    /// From where the rising edge passes one fraction of the peak's height to where the smoothed tail falls to another.
    /// </summary>
    public static ChannelRange Fraction(PalsSpectrum spectrum, double start, double stop)
    {
        Prompt prompt = Require(spectrum);
        using var sums = new RunningSums(spectrum.Values);
        double top = prompt.Floor + prompt.Height;

        // A fraction below the background is never passed; the window then starts where the edge is lost in it.
        double foot = Math.Max(0, prompt.Edge - RisesToFoot * prompt.Rise);
        int first = prompt.Peak;
        while (first > foot && spectrum.Values[first - 1] >= start * top)
            first--;

        int end = UsableEnd.Find(spectrum.Values, sums, prompt);
        int radius = Math.Max(LeastRadius, (int)(prompt.Rise / 2));
        int last = prompt.Peak;
        while (last < end && sums.Around(last, radius) > stop * top)
            last++;
        return Range(spectrum, first, last);
    }

    /// <summary>
    /// Goes back from an index to the foot of the peak, unless the converter's range ends before that.
    /// </summary>
    private static int Foot(double[] counts, Prompt prompt, int first, double level)
    {
        double foot = Math.Max(Math.Floor(prompt.Edge - RisesToWings * prompt.Rise), Prompt.Bookkeeping);
        double dead = level / 2 - DeadSigmas * Math.Sqrt(level / 2);
        while (first > foot && counts[first - 1] >= dead)
            first--;
        return first;
    }

    /// <summary>
    /// The decay lasts for as long as a moving average, widening with time, stays above the tail's level.
    /// </summary>
    private static int DecayLength(RunningSums sums, Prompt prompt, int end)
    {
        int span = end - prompt.Peak;
        int tail = Math.Max(1, span / TailParts);
        double level = sums.Mean(end - tail, end);
        int length = 0;
        for (int age = (int)prompt.Rise + 1; age + age / 2 < span; age += Math.Max(1, age / StepsPerAge))
        {
            int width = age / 2 + 1;
            double mean = sums.Mean(prompt.Peak + age, prompt.Peak + age + width);

            // Even with no background, one stray count is no decay.
            double variance = Math.Max(level, 1.0 / width) * (1.0 / width + 1.0 / tail);
            if (mean > level + VisibleDecay * Math.Sqrt(variance))
                length = age + width;
        }

        return length;
    }

    private static Prompt Require(PalsSpectrum spectrum)
    {
        if (spectrum.Prompt.Found)
            return spectrum.Prompt;
        throw PalsException.CannotFit(
            spectrum.Label,
            "no peak stands out from the noise, so this is no lifetime spectrum, or it has too few counts. "
                + "Check the file, or give -Window."
        );
    }

    /// <summary>The channels from one index up to another, which is left out.</summary>
    private static ChannelRange Range(PalsSpectrum spectrum, int from, int to)
    {
        int first = Math.Max(from, 0) + 1;
        return new ChannelRange(first, Math.Clamp(to, first, spectrum.Channels));
    }

    /// <summary>
    /// The last channel that any window could have, and whether something other than the converter's end sets it.
    /// </summary>
    public static (int Last, bool Interrupted) Limit(PalsSpectrum spectrum)
    {
        Prompt prompt = Require(spectrum);
        double[] counts = Spikes.Bridged(spectrum.Values, Spikes.In(spectrum.Values, prompt));
        using var sums = new RunningSums(counts);
        int end = UsableEnd.Find(counts, sums, prompt);
        return (end, UsableEnd.IsInterrupted(end, counts, sums, prompt));
    }
}
