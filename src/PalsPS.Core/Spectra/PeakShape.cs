using PalsPS.Common;

namespace PalsPS.Spectra;

/// <summary>
/// Tells a lifetime spectrum from others by its peak, which a decay makes wider after its top than before it. The skew
/// is the ratio of those two widths at the peak's foot.
/// </summary>
internal static class PeakShape
{
    /// <summary>This part of the height is low enough for a decay to show, and above the background's ripple.</summary>
    private const double Foot = 0.03;

    /// <summary>The top is taken midway between the flanks at this part of the height, where they are steep.</summary>
    private const double Shoulder = 0.7;

    /// <summary>In standard deviations of the foot. The flanks of a lower peak are too noisy to compare.</summary>
    private const double LeastHeight = 20;

    // A lifetime of half the FWHM already gives a skew well over 1.2, and so one of under 0.8 when reversed. Between
    // those the peak is suspect, and within 2% of symmetry it has no decay at all.
    private const double ReversedSkew = 0.8;
    private const double DecaySkew = 1.2;
    private const double SymmetricSkew = 1.02;

    // An energy spectrum's Compton continuum makes the level before its peak far higher than after it, where a
    // lifetime spectrum's backgrounds differ by a few percent.
    private const double ComptonStep = 1.3;
    private const double SignificantStep = 5;

    /// <summary>The levels are measured from one to three of the peak's widths away from it.</summary>
    private const int LevelReach = 3;

    /// <summary>Each width includes half of the top's own channel.</summary>
    private const double HalfChannel = 0.5;

    public static PalsWarning? Judge(Prompt prompt, Flanks flanks, RunningSums sums)
    {
        if (!prompt.Found)
        {
            return new(
                WarningCodes.NotLifetime,
                "No peak stands out from the noise, so this may not be a lifetime spectrum. "
                    + "Check the file, and -Curve if it has several columns."
            );
        }

        double noise = Math.Sqrt(Math.Max(prompt.Floor + Foot * prompt.Height, 1));
        if (prompt.Height < LeastHeight * noise)
            return null;

        double foot = prompt.Floor + Math.Max(Foot * prompt.Height, noise);
        double shoulder = prompt.Floor + Shoulder * prompt.Height;
        double left = flanks.Rising(foot);
        double right = flanks.Falling(foot);
        double top = (flanks.Rising(shoulder) + flanks.Falling(shoulder)) / 2;
        double skew = (right - top + HalfChannel) / (top - left + HalfChannel);
        if (skew < ReversedSkew)
        {
            return new(
                WarningCodes.Reversed,
                "The peak rises slowly and falls fast, so time seems to run backwards. "
                    + "Pass -Reverse, or set spectrum.reverse = yes."
            );
        }

        bool lacksDecay = skew < SymmetricSkew || (skew < DecaySkew && StepsDown(sums, left, right));
        if (!lacksDecay)
            return null;
        return new(
            WarningCodes.NotLifetime,
            "No decay follows the peak, so this looks like an energy spectrum or a prompt curve and not a "
                + "lifetime spectrum. Check the file."
        );
    }

    private static bool StepsDown(RunningSums sums, double left, double right)
    {
        int width = (int)(right - left) + 1;
        int reach = LevelReach * width;
        if (left <= reach || right + reach >= sums.Length)
            return false;

        double before = sums.Mean(Math.Max((int)left - reach, Prompt.Bookkeeping), (int)left - width);
        double after = sums.Mean((int)right + width, (int)right + reach);
        return before > ComptonStep * after + SignificantStep * Math.Sqrt(before / width);
    }
}
