using PalsPS.Common;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;
using PalsPS.Spectra.Features;

namespace PalsPS.Fitting.Checks;

/// <summary>
/// The warnings that follow from how the fitted resolution lies in the window, and beside the lifetimes.
/// </summary>
internal static class WindowChecks
{
    /// <summary>
    /// A detector's own exponential tail reaches about a quarter of the FWHM. A shorter decay could be just that.
    /// </summary>
    private const double ShortestDecayPerFwhm = 0.25;

    /// <summary>A lighter Gaussian, wherever it lies, changes no result.</summary>
    private const double LeastWeight = 1e-3;

    public static IEnumerable<PalsWarning> Run(PalsFit fit, FitWindow window)
    {
        if (window.Spikes.Length > 0)
            yield return Spikes.Warning(window.Spikes, "left out of the window");

        ModelLayout layout = fit.Model.Layout;
        double[] centres = ResolutionStart.Centres(layout, fit.State);
        double start = window.Time(window.Whole.First);
        double fwhm = 0;
        for (int p = 0; p < layout.Gaussians; p++)
        {
            double weight = fit.State[layout[Quantity.Weight, p]] / layout.Total(fit.State, Family.Weights);
            fwhm += weight * fit.State[layout[Quantity.Fwhm, p]];
            if (fit.Model[Quantity.Fwhm, p].Free && weight > LeastWeight && centres[p] < start)
            {
                yield return new PalsWarning(
                    WarningCodes.OutsideWindow,
                    $"Most of the Gaussian with {fit.Find(fit.Model[Quantity.Fwhm, p].Name)} ns lies before the "
                        + "window, where nothing measures it. Start the window at the foot of the peak, fit "
                        + "fewer Gaussians, or fix the resolution."
                );
            }
        }

        bool isFree = layout.Indices(Quantity.Fwhm).Any(i => fit.Model.All[i].Free);
        if (isFree && fit.Spectrum.Prompt.Warning is null && fit.MeanLifetime < ShortestDecayPerFwhm * fwhm)
        {
            yield return new PalsWarning(
                WarningCodes.NotLifetime,
                $"The mean lifetime, {Numbers.Short(fit.MeanLifetime, 3)} ns, is so short beside the FWHM of "
                    + $"{Numbers.Short(fwhm, 3)} ns that it may be the detectors' own tail, as in a prompt curve. "
                    + "Check the file, or measure the resolution on its own."
            );
        }
    }
}
