using System.Runtime.CompilerServices;

namespace PalsPS.Spectra.Features;

/// <summary>
/// One walk along a spectrum in stretches of one width, from valley to top to valley. Beyond the spectrum's ends the
/// counts are taken to be at the floor. All counts here are sums over a stretch.
/// </summary>
internal readonly struct PulseWalk(RunningSums sums, double floor, int width)
{
    /// <summary>
    /// In standard deviations. A top is compared with the lowest stretch beside it, so both are extremes among
    /// thousands, and chance reaches further than between two given stretches.
    /// </summary>
    private const double Prominent = 7;

    private readonly double _ground = floor * width;
    private readonly double _overFloor =
        width * Stretch.Level((1 + Stretch.ChannelRipple) * floor).Threshold(Prominent, width);

    /// <summary>No top with fewer counts stands out from anything, which spares most stretches a square root.</summary>
    private readonly double _overEmpty = width * new Stretch(0, width).Threshold(Prominent, width);

    /// <summary>The index at which the last stretch may begin.</summary>
    private readonly int _last = sums.Length - PulseSearch.Bookkeeping - width;

    /// <summary>Where each pulse has its top, and where the valley before it lies.</summary>
    public List<(int Valley, int Top)> Pulses()
    {
        List<(int Valley, int Top)> pulses = [];
        (int At, double Counts) valley = (PulseSearch.Bookkeeping, _ground);
        for (int at = NextRise(ref valley); at <= _last; at = NextRise(ref valley))
        {
            int fall = NextFall(at, out (int At, double Counts) top);
            if (fall <= _last || StandsOut(top.Counts, _ground))
                pulses.Add((valley.At, top.At));
            valley = (fall, sums.Sum(fall, fall + width));
        }

        return pulses;
    }

    /// <summary>
    /// True if a top stands at least twice as far above the floor as a valley does, and clearly above both.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool StandsOut(double top, double valley) =>
        top - _ground > 2 * (valley - _ground)
        && top > _overFloor
        && top > _overEmpty
        && top > width * new Stretch(valley / width, width).Threshold(Prominent, width);

    /// <summary>Follows a valley down to the floor, and gives the first stretch that stands out from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NextRise(ref (int At, double Counts) valley)
    {
        int at = valley.At;
        for (; at <= _last && valley.Counts > _ground; at += width)
        {
            double counts = sums.Sum(at, at + width);
            if (StandsOut(counts, valley.Counts))
                return at;
            if (counts < valley.Counts)
                valley = (at, counts);
        }

        return sums.FirstAbove(_overFloor, at, _last, width);
    }

    /// <summary>Follows a pulse up to its top, and gives the first stretch that the top stands out from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int NextFall(int at, out (int At, double Counts) top)
    {
        top = (at, 0);
        for (; at <= _last; at += width)
        {
            double counts = sums.Sum(at, at + width);
            if (counts > top.Counts)
                top = (at, counts);

            if (StandsOut(top.Counts, counts))
                break;
        }

        return at;
    }
}
