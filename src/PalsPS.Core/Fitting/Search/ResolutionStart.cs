using PalsPS.Fitting.Data;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Search;

/// <summary>Start values of the resolution, from the spectrum's rising edge.</summary>
internal static class ResolutionStart
{
    /// <summary>
    /// The edge is the integral of the resolution, and its measured rise time is a little over half the FWHM.
    /// </summary>
    private const double FwhmPerRise = 1.8;

    // In ns: sharper and wider than any spectrometer, so an edge that says otherwise was misjudged.
    private const double LeastFwhm = 0.05;
    private const double MostFwhm = 1;

    /// <summary>Each further Gaussian starts this much wider, since equal ones could not be told apart.</summary>
    private const double Widening = 0.3;

    /// <summary>
    /// Time zero lies at the half-height of the edge for a long lifetime, and about σ = 0.42 FWHM later for a short
    /// one.
    /// </summary>
    private const double DelayPerFwhm = 0.25;

    /// <summary>From an index that counts from 0 to the middle of a channel that counts from 1.</summary>
    private const double IndexToChannel = 1.5;

    /// <summary>
    /// Near zero a tail only moves its Gaussian, and a fit could not tell it from a shift. This is about half of σ.
    /// </summary>
    private const double TailPerFwhm = 0.2;

    public static double Tail(double fwhm) => TailPerFwhm * fwhm;

    public static double Fwhm(FitWindow window) =>
        Math.Clamp(FwhmPerRise * window.Spectrum.Prompt.Rise * window.Width, LeastFwhm, MostFwhm);

    public static double Widened(double firstFwhm, int gaussian) => firstFwhm * (1 + Widening * gaussian);

    public static double Centre(FitWindow window) =>
        window.Time(window.Spectrum.Prompt.Edge + IndexToChannel) + DelayPerFwhm * Fwhm(window);

    /// <summary>time_zero + shift of each Gaussian.</summary>
    public static double[] Centres(ModelLayout layout, double[] state) =>
        Array.ConvertAll(layout.Indices(Quantity.Shift), shift => state[layout[Quantity.TimeZero]] + state[shift]);

    /// <summary>Moves the Gaussians towards these centres, by whichever of time zero and the shifts may move.</summary>
    public static void Place(ModelLayout layout, bool[] movable, double[] state, double[] centres)
    {
        int zero = layout[Quantity.TimeZero];
        int[] shifts = layout.Indices(Quantity.Shift);
        int anchor = Math.Max(0, Array.FindIndex(shifts, shift => !movable[shift]));
        if (movable[zero])
            state[zero] = centres[anchor] - state[shifts[anchor]];
        for (int p = 0; p < shifts.Length; p++)
        {
            if (movable[shifts[p]])
                state[shifts[p]] = centres[p] - state[zero];
        }
    }
}
