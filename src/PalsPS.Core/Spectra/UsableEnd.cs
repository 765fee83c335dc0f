namespace PalsPS.Spectra;

/// <summary>
/// Finds where a spectrum stops being a decay. A sum of exponentials on a flat background never rises, and never falls
/// faster than it did before; the first stretch that does either, at any scale, ends it.
/// </summary>
internal static class UsableEnd
{
    /// <summary>In rise times after the peak. The resolution has no part in the shape from here on.</summary>
    private const double RisesPastPrompt = 4;

    /// <summary>
    /// A stray peak is as wide as the prompt, so its foot begins this many rise times before it shows.
    /// </summary>
    private const double RisesBeforeFault = 3;

    /// <summary>
    /// Trailing zeros are dead channels if the last quarter of the rest would have put this many counts in them. Chance
    /// leaves them empty once in a thousand spectra, and then only empty channels are lost.
    /// </summary>
    private const double MissedCounts = 7;
    private const int LevelParts = 4;

    // The last half percent of a converter's range is rarely sound, and its last channels may hold bookkeeping. But
    // no more than a quarter of a short decay is given up.
    private const int UnsoundParts = 200;
    private const int LeastUnsound = Prompt.Bookkeeping + 1;
    private const int MostLostParts = 4;

    /// <summary>A shorter stretch would follow the odd-even pattern of a converter's channels.</summary>
    private const int ShortestStretch = 4;

    /// <summary>
    /// A stretch is compared with up to this many of its own length before it, whose noise then hardly counts.
    /// </summary>
    private const int StretchesBack = 4;

    /// <summary>A converter's channels differ in width by a few percent, which is no rise.</summary>
    public const double ChannelRipple = 0.03;

    /// <summary>A gate cuts off far more than this, and an extrapolation errs by less.</summary>
    private const double LeastFall = 0.2;

    /// <summary>Thousands of stretches are tested in each spectrum, so chance must not reach this.</summary>
    private const double SignificantStep = 5.5;

    /// <summary>before² / earlier has 2² + 1² times the variance of either mean.</summary>
    private const double ExtrapolationVariance = 5;

    /// <summary>The index after the last channel that belongs to the decay.</summary>
    public static int Find(double[] counts, RunningSums sums, Prompt prompt) =>
        After(prompt.Peak + (int)(RisesPastPrompt * prompt.Rise) + 1, counts, sums, prompt);

    /// <summary>The same, judging only the channels from an index on.</summary>
    public static int After(int start, double[] counts, RunningSums sums, Prompt prompt)
    {
        int end = SoundEnd(counts, sums, start);
        int searched = end;
        for (int width = ShortestStretch; start + 3 * width < searched; width *= 2)
        {
            if (FirstFault(sums, start, searched, width) is not { } fault)
                continue;
            searched = fault + width;
            int clear = fault - width / 2 - (int)(RisesBeforeFault * prompt.Rise);
            end = Math.Min(end, Math.Max(start, clear));
        }

        return end;
    }

    /// <summary>True if the decay ends before the converter's range does, at something that is no decay.</summary>
    public static bool IsInterrupted(int end, double[] counts, RunningSums sums, Prompt prompt) =>
        end < SoundEnd(counts, sums, prompt.Peak);

    private static int SoundEnd(double[] counts, RunningSums sums, int start)
    {
        int live = counts.Length;
        while (live > start && counts[live - 1] == 0)
            live--;
        double level = sums.Mean(live - (live - start) / LevelParts, live);
        if (level * (counts.Length - live) < MissedCounts)
            live = counts.Length;

        int unsound = Math.Max(LeastUnsound, live / UnsoundParts);
        return live - Math.Min(unsound, Math.Max(0, live - start) / MostLostParts);
    }

    /// <summary>Where the first stretch of this width begins that does not continue the two before it.</summary>
    private static int? FirstFault(RunningSums sums, int start, int end, int width)
    {
        for (int at = start + 2 * width; at + width <= end; at += width / 2)
        {
            int back = Math.Min(StretchesBack * width, (at - start) / 2);
            var stretch = new Stretch(sums.Mean(at, at + width), width);
            var previous = new Stretch(sums.Mean(at - back, at), back);
            double earlier = sums.Mean(at - 2 * back, at - back);
            double continued = earlier > previous.Mean ? previous.Mean * previous.Mean / earlier : previous.Mean;
            var expected = new Stretch(continued, back / ExtrapolationVariance);

            bool rises =
                stretch.Mean > (1 + ChannelRipple) * previous.Mean && stretch.SigmasAbove(previous) > SignificantStep;
            bool falls =
                stretch.Mean < (1 - LeastFall) * expected.Mean && expected.SigmasAbove(stretch) > SignificantStep;
            if (rises || falls)
                return at;
        }

        return null;
    }

    /// <summary>The mean count of some channels.</summary>
    private readonly record struct Stretch(double Mean, double Channels)
    {
        /// <summary>
        /// Twice the root of a Poisson count has a variance of one. Half a count keeps an empty stretch from being
        /// certain.
        /// </summary>
        public double SigmasAbove(Stretch lower)
        {
            double difference = 2 * (Math.Sqrt(Mean) - Math.Sqrt(lower.Mean + 0.5 / lower.Channels));
            return difference / Math.Sqrt(1 / Channels + 1 / lower.Channels);
        }
    }
}
