namespace PalsPS;

/// <summary>Chooses the channels to fit.</summary>
internal static class WindowFinder
{
    /// <summary>
    /// From the foot of the rising edge to well into the flat tail, and short of anything that is not the decay.
    /// </summary>
    public static ChannelRange Auto(PalsSpectrum spectrum)
    {
        Prompt prompt = Require(spectrum);
        using var sums = new RunningSums(spectrum.Values);
        int end = UsableEnd(spectrum.Values, sums, prompt);
        int span = end - prompt.Peak;

        // The decay lasts for as long as a moving average, widening with time, stays above the last quarter's level.
        int tail = Math.Max(1, span / 4);
        int decay = 0;
        double level = sums.Mean(end - tail, end);
        for (int at = (int)prompt.Rise + 1; at + at / 2 < span; at += Math.Max(1, at / 8))
        {
            int width = at / 2 + 1;
            if (
                sums.Mean(prompt.Peak + at, prompt.Peak + at + width)
                > level + 3 * Math.Sqrt(Math.Max(level, 1.0 / width) * (1.0 / width + 1.0 / tail))
            )
            {
                decay = at + width;
            }
        }
        int first = (int)Math.Floor(prompt.Edge - 1.25 * prompt.Rise);
        return Range(spectrum, first, Math.Min(end, prompt.Peak + Math.Max(4 * decay, (int)(100 * prompt.Rise))));
    }

    /// <summary>
    /// From where the rising edge passes one fraction of the peak's height to where the smoothed tail falls to another.
    /// </summary>
    public static ChannelRange Fraction(PalsSpectrum spectrum, double start, double stop)
    {
        Prompt prompt = Require(spectrum);
        using var sums = new RunningSums(spectrum.Values);
        double top = prompt.Floor + prompt.Height;
        int first = prompt.Peak;
        int last = prompt.Peak;
        int end = UsableEnd(spectrum.Values, sums, prompt);
        int radius = Math.Max(2, (int)(prompt.Rise / 2));

        // A fraction below the background is never passed; the window then starts where the edge is lost in it.
        while (first > 0 && spectrum.Values[first - 1] >= start * top && first > prompt.Edge - 4 * prompt.Rise)
            first--;
        while (last < end && sums.Mean(last - radius, last + radius + 1) > stop * top)
            last++;
        return Range(spectrum, first, last);
    }

    private static Prompt Require(PalsSpectrum spectrum) =>
        spectrum.Prompt.Found
            ? spectrum.Prompt
            : throw PalsException.CannotFit(
                spectrum.Label,
                "no peak stands out from the noise, so this is no lifetime spectrum, or it has too few counts. "
                    + "Check the file, or give -Window."
            );

    private static ChannelRange Range(PalsSpectrum spectrum, int from, int to) =>
        new(Math.Max(from, 0) + 1, Math.Clamp(to, Math.Max(from, 0) + 1, spectrum.Channels));

    /// <summary>
    /// The index after the last channel that belongs to the decay. A sum of exponentials on a flat background never
    /// rises, and never falls faster than it did before; the first stretch that does either, at any scale, ends it.
    /// </summary>
    private static int UsableEnd(double[] counts, RunningSums sums, Prompt prompt)
    {
        int start = prompt.Peak + (int)(4 * prompt.Rise) + 1;
        int live = counts.Length;
        while (live > start && counts[live - 1] == 0)
            live--;
        if (sums.Mean(live - (live - start) / 8, live) * (counts.Length - live) < 15)
            live = counts.Length;

        // The last channels of a converter's range are rarely sound, and may hold bookkeeping.
        int end = live - Math.Min(Math.Max(5, live / 200), Math.Max(0, live - start) / 4);
        int seen = end;
        for (int width = 4; start + 3 * width < seen; width *= 2)
        {
            for (int at = start + 2 * width; at + width <= seen; at += width / 2)
            {
                int back = Math.Min(4 * width, (at - start) / 2);
                double now = sums.Mean(at, at + width);
                double before = sums.Mean(at - back, at);
                double earlier = sums.Mean(at - 2 * back, at - back);
                double expected = earlier > before ? before * before / earlier : before;
                bool rises = now > 1.03 * before && Contrast(now, width, before, back) > 5.5;
                bool falls = now < 0.8 * expected && Contrast(expected, back / 5.0, now, width) > 5.5;
                if (!rises && !falls)
                    continue;
                seen = at + width;
                end = Math.Min(end, Math.Max(start, at - width / 2 - (int)(3 * prompt.Rise)));
                break;
            }
        }
        return end;
    }

    /// <summary>
    /// How many standard deviations one Poisson mean lies above another, each over its own number of channels.
    /// </summary>
    private static double Contrast(double high, double highChannels, double low, double lowChannels) =>
        2 * (Math.Sqrt(high) - Math.Sqrt(low + 0.5 / lowChannels)) / Math.Sqrt(1 / highChannels + 1 / lowChannels);
}
