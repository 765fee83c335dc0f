using System.Runtime.CompilerServices;

namespace PalsPS.Spectra.Features;

/// <summary>Finds where the counts cross a level on either side of a peak.</summary>
/// <param name="room">The indices that belong to this pulse.</param>
/// <param name="radius">The counts are averaged over this many channels to either side.</param>
internal readonly struct Flanks(RunningSums sums, (int From, int To) room, int peak, int radius)
{
    public double Rising(double level) => Crossing(level, direction: -1);

    public double Falling(double level) => Crossing(level, direction: 1);

    /// <summary>
    /// The place at which the sum of (counts − level) from the peak is largest, which noise cannot trip as it would the
    /// first channel below the level.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Crossing(double level, int direction)
    {
        int step = direction * (1 + radius / Pulse.Reach);
        double sum = 0;
        double best = 0;
        int at = peak;

        // The search goes on past its best place for as far again, so that it does not stop in a dip of the noise.
        int leastPatience = Pulse.Reach * (radius + 2);
        for (int i = peak + step; IsInRoom(i) && Math.Abs(i - at) < Math.Abs(at - peak) + leastPatience; i += step)
        {
            sum += sums.Around(i, radius) - level;
            if (sum > best)
                (best, at) = (sum, i);
        }

        double here = sums.Around(at, radius);
        double next = sums.Around(at + step, radius);
        bool crossesHere = IsInRoom(at + step) && here > level && next <= level;
        return crossesHere ? at + step * (here - level) / (here - next) : at;
    }

    private bool IsInRoom(int index) => index >= room.From && index < room.To;
}
