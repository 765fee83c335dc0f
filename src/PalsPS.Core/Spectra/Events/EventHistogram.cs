using PalsPS.Common;

namespace PalsPS.Spectra.Events;

/// <summary>
/// Counts times into channels of one width, whose edges lie at whole multiples of it. It grows with the range of the
/// times, and not with their number.
/// </summary>
/// <param name="printed">By how much printing may have lowered a time that lies on a channel's edge.</param>
internal sealed class EventHistogram(double width, double printed)
{
    /// <summary>
    /// In channels. A time such as 0.075 belongs to the channel that begins there, though 0.075 / 0.025 comes out a
    /// little below 3 in binary arithmetic.
    /// </summary>
    private const double Rounding = 1e-9;

    /// <summary>In channels. Times that are printed more coarsely than this must not move to another channel.</summary>
    private const double MostPrinted = 0.25;

    private readonly double _allowance = Rounding + Math.Min(printed / width, MostPrinted);
    private double[] _counts = [];

    // Channels are numbered from time zero. These are the first one of the array, and the ends of those with counts.
    private double _origin;
    private double _least = double.PositiveInfinity;
    private double _most = double.NegativeInfinity;

    /// <summary>The time at which the first channel begins.</summary>
    public double Start => _least * width;

    /// <summary>False if the time lies too far from the others for the limit on channels.</summary>
    public bool TryAdd(double time)
    {
        double channel = Math.Floor(time / width + _allowance);
        if (!(channel >= _least && channel <= _most) && !TryReach(channel))
            return false;
        _counts[(int)(channel - _origin)]++;
        return true;
    }

    /// <summary>From the first channel with a count to the last.</summary>
    public double[] ToCounts() => _counts[(int)(_least - _origin)..((int)(_most - _origin) + 1)];

    private bool TryReach(double channel)
    {
        double least = Math.Min(_least, channel);
        double most = Math.Max(_most, channel);
        if (!(most - least < Limits.Channels))
            return false;

        // Room for as much again on either side makes the moves rare.
        if (_counts.Length == 0 || least < _origin || most >= _origin + _counts.Length)
        {
            int span = (int)(most - least) + 1;
            double[] wider = new double[3 * span];
            if (_counts.Length > 0)
                ToCounts().CopyTo(wider, (int)(_least - least) + span);
            (_counts, _origin) = (wider, least - span);
        }

        (_least, _most) = (least, most);
        return true;
    }
}
