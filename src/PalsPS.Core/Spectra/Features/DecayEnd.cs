namespace PalsPS.Spectra.Features;

/// <summary>A place where the counts stop being a decay.</summary>
/// <param name="Index">Where the stretch that shows it begins.</param>
/// <param name="Rises">True if the counts rise there, and false if they fall too fast.</param>
internal sealed record LevelStep(int Index, bool Rises);

/// <summary>
/// Where a pulse's decay ends. A sum of exponentials on a flat background never rises, and never falls faster than it
/// did before. The first stretch that does either, at any scale, ends it.
/// </summary>
/// <param name="Index">The index after its last channel.</param>
/// <param name="Step">What ends it. Null if the converter's range does.</param>
internal sealed record DecayEnd(int Index, LevelStep? Step)
{
    /// <summary>The last half percent of a converter's range is rarely sound.</summary>
    private const double UnsoundPart = 0.005;

    /// <summary>A shorter stretch would follow the odd-even pattern of a converter's channels.</summary>
    private const int ShortestStretch = 4;

    /// <summary>
    /// A stretch is compared with up to this many of its own length before it, whose noise then hardly counts.
    /// </summary>
    private const int StretchesBack = 4;

    /// <summary>A gate or a shoulder leaves the counts far more than this below their extrapolation.</summary>
    private const double LeastFall = 0.25;

    /// <summary>Judges the channels from one index up to where the converter's live range ends.</summary>
    public static DecayEnd Of(RunningSums sums, Pulse pulse, int start, int liveEnd)
    {
        // No more than a quarter of a short decay is given up.
        int unsound = Math.Max(PulseSearch.Bookkeeping + 1, (int)(UnsoundPart * liveEnd));
        int sound = liveEnd - Math.Min(unsound, Math.Max(0, liveEnd - start) / 4);

        return FirstStep(sums, pulse, (start, sound), before: sound, ShortestStretch)
            ?? new DecayEnd(sound, Step: null);
    }

    /// <summary>
    /// Where a shoulder begins, if one shows before some index. It has passed the resolution, so no stretch much
    /// shorter than the rise time is needed.
    /// </summary>
    public static int? Shoulder(RunningSums sums, Pulse pulse, int before, int end) =>
        FirstStep(
            sums,
            pulse,
            (pulse.DecayStart, end),
            before,
            Math.Max(ShortestStretch, 1 << Math.ILogB(pulse.Rise + 1))
        )?.Index;

    /// <summary>
    /// The earliest end that a step of any width sets, among the steps that begin before some index. Each width looks
    /// only as far as the narrower ones found none.
    /// </summary>
    private static DecayEnd? FirstStep(
        RunningSums sums,
        Pulse pulse,
        (int From, int To) range,
        int before,
        int shortest
    )
    {
        (int start, int end) = range;
        DecayEnd? earliest = null;
        for (int width = shortest; start + 3 * width < end; width *= 2)
        {
            if (FirstStep(sums, start, last: Math.Min(before, end - width), width) is not { } step)
                continue;
            end = step.Index + width;

            // What ends a decay has passed the resolution too, so its foot begins before it shows.
            int clear = Math.Max(start, step.Index - width / 2 - (int)((Pulse.Reach - 1) * pulse.Rise));
            if (earliest is null || clear < earliest.Index)
                earliest = new DecayEnd(clear, step);
        }

        return earliest;
    }

    /// <summary>The first stretch of this width that does not continue the two before it.</summary>
    private static LevelStep? FirstStep(RunningSums sums, int start, int last, int width)
    {
        for (int at = start + 2 * width; at <= last; at += width / 2)
        {
            int back = Math.Min(StretchesBack * width, (at - start) / 2);
            Stretch stretch = sums.Of(at, at + width);
            Stretch previous = sums.Of(at - back, at);
            if (stretch.IsAbove(previous))
                return new LevelStep(at, Rises: true);

            // An exponential goes on to previous² / earlier, which has 2² + 1² times the variance of either mean.
            double earlier = sums.Mean(at - 2 * back, at - back);
            double continued = earlier > previous.Mean ? previous.Mean * previous.Mean / earlier : previous.Mean;
            var expected = new Stretch(continued, back / (2.0 * 2 + 1));
            if (expected.IsAbove(stretch, LeastFall))
                return new LevelStep(at, Rises: false);
        }

        return null;
    }
}
