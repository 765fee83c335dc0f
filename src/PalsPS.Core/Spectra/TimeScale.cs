using PalsPS.Common;
using PalsPS.Spectra.Features;

namespace PalsPS.Spectra;

/// <summary>
/// Judges a channel width by the time that it gives the prompt to rise. That is about half the resolution's FWHM, so
/// from 0.05 to 0.5 ns, and a width in picoseconds makes it a thousand times that.
/// </summary>
internal static class TimeScale
{
    // In ns: five times faster and slower than any spectrometer that times single positrons.
    private const double FastestRise = 0.01;
    private const double SlowestRise = 2.5;

    /// <summary>
    /// In ns: beyond even a pulsed source read out by one slow detector, and short of the picosecond mistake.
    /// </summary>
    private const double ImpossibleRise = 30;

    public static PalsWarning? Doubt(Pulse prompt, double? channelWidth)
    {
        if (channelWidth is not { } width)
            return null;

        // A peak of the wrong shape has no rise to judge by, but a channel that is wider than any rise is suspect
        // anyway.
        bool wrongRise = prompt.Warning is null && prompt.Rise * width is < FastestRise or > SlowestRise;
        if (!wrongRise && width <= SlowestRise)
            return null;
        return new PalsWarning(WarningCodes.ImplausibleTime, $"With {Cause(prompt, width)}");
    }

    public static void RequirePossible(string label, Pulse prompt, double width)
    {
        if (prompt.Found && prompt.Rise * width > ImpossibleRise)
            throw PalsException.CannotFit(label, $"with {Cause(prompt, width)}");
    }

    private static string Cause(Pulse prompt, double width) =>
        $"channels of {Numbers.Short(width)} ns, the peak takes {Numbers.Short(prompt.Rise * width, 2)} ns to rise, "
        + "where a spectrometer needs about 0.1 ns. The channel width is in ns: write 25 ps as 0.025.";
}
