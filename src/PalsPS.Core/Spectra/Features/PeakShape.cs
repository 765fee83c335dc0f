using PalsPS.Common;

namespace PalsPS.Spectra.Features;

internal enum Shape
{
    /// <summary>Its counts are too few to tell, or its flanks are alike and neither is Gaussian.</summary>
    Open,
    Decay,
    Reversed,

    /// <summary>It falls like a Gaussian, or faster than it rose, as a prompt curve or an energy line does.</summary>
    NoDecay,

    /// <summary>Nothing stands out.</summary>
    Noise,
}

/// <summary>Tells a lifetime spectrum from others by the flanks of its peak.</summary>
internal static class PeakShape
{
    /// <summary>This part of the height is low enough for a decay to show, and above the background's ripple.</summary>
    public const double Foot = 0.03;

    /// <summary>A lifetime of half the FWHM already makes the late flank this much longer than the early one.</summary>
    private const double ClearSkew = 1.25;

    /// <summary>
    /// A Gaussian's foot lies 2.25 times as far from its top as its half height does. The detectors' own tails, of up
    /// to a quarter of the FWHM, make that 2.43. A flank beyond this holds a decay, even if a left tail mirrors it.
    /// </summary>
    private const double GaussianFoot = 2.5;

    /// <summary>The pulse with its shape, and with its shoulder if it has one before the index where it ends.</summary>
    public static Pulse Judged(Pulse pulse, Flanks flanks, RunningSums sums, int end)
    {
        var foot = new Stretch(pulse.Floor + Foot * pulse.Height, Channels: pulse.Rise);
        if (!foot.IsAbove(Stretch.Level(pulse.Floor)))
            return pulse;

        // The top is taken midway between the flanks, where they are steep.
        double high = pulse.Floor + (1 - PulseMeasure.RiseFrom) * pulse.Height;
        double top = (flanks.Rising(high) + flanks.Falling(high)) / 2;
        double early = top - flanks.Rising(foot.Mean);
        double late = flanks.Falling(foot.Mean) - top;
        double lateHalf = pulse.Edge + pulse.Width - top;
        bool comesDown = top + late < end - 1;
        if (late > ClearSkew * early)
        {
            int? shoulder = comesDown ? DecayEnd.Shoulder(sums, pulse, before: (int)(top + late), end) : null;
            return pulse with { Shape = Shape.Decay, Shoulder = shoulder };
        }

        if (!comesDown)
            return pulse;
        if (early > ClearSkew * late)
            return pulse with { Shape = Shape.Reversed };

        // A crossing is known to a rise time, divided by the root of the foot's counts in it.
        double noise = pulse.Rise / Math.Sqrt(Foot * pulse.Height * pulse.Rise);
        double margin = Math.Max(2 * noise, Stretch.ChannelRipple * early);
        bool fallsFaster = late < early - margin;
        bool isGaussian = late < early + margin && late < GaussianFoot * lateHalf;
        return fallsFaster || isGaussian ? pulse with { Shape = Shape.NoDecay } : pulse;
    }

    public static PalsWarning? Warning(Shape shape) =>
        shape switch
        {
            Shape.Noise => new(
                WarningCodes.NotLifetime,
                "No peak stands out from the noise, so this may not be a lifetime spectrum. "
                    + "Check the file, and -Curve if it has several columns."
            ),
            Shape.Reversed => new(
                WarningCodes.Reversed,
                "The peak rises slowly and falls fast, so time seems to run backwards. "
                    + "Pass -Reverse, or set spectrum.reverse = yes."
            ),
            Shape.NoDecay => new(
                WarningCodes.NotLifetime,
                "No decay follows the peak, so this looks like an energy spectrum or a prompt curve and not a "
                    + "lifetime spectrum. Check the file."
            ),
            _ => null,
        };
}
