using PalsPS.Common;
using PalsPS.Fitting.Data;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Checks;

/// <summary>The warnings that follow from a fit's residuals.</summary>
internal sealed class ResidualChecks(FitData data, ResidualPools pools)
{
    /// <summary>One good fit in a thousand is called poor.</summary>
    private const double PoorBelow = 1e-3;

    /// <summary>
    /// No χ² within three standard deviations of its mean is that unlikely, so its tail need not be computed.
    /// </summary>
    private const double SurelyFine = 3;

    /// <summary>Thousands of runs are tested in each fit, so chance must not reach this.</summary>
    private const double StructureSigmas = 5;

    /// <summary>In percent: a converter's channels differ in width by about this much.</summary>
    private const double NonLinearity = 1;

    /// <summary>
    /// With more than this part of the channels sparse, χ²'s bias of the background begins to pass its error.
    /// </summary>
    private const double MostSparse = 0.1;

    /// <summary>The resolution shapes the spectrum for about two FWHMs after its peak.</summary>
    private const double PromptWidths = 2;

    /// <summary>Up to here the excess scatter widens the errors by no more than a tenth.</summary>
    private const double MostReducedChiSquare = 1.2;

    /// <summary>After five lifetimes under 1% of a component is left.</summary>
    private const double LifetimesInDecay = 5;

    public IEnumerable<PalsWarning> Run(PalsFit fit)
    {
        // The modes of a measured curve's noise, and those of a calibration, are paid for by their priors.
        int paidFor = fit.Model.Layout.Sizes.CurveModes + (fit.Model.Calibrated?.Modes.Length ?? 0);
        int unknowns = Math.Max(0, fit.Unknowns - paidFor);
        int degrees = Math.Max(1, pools.Count - unknowns);
        bool mayBePoor = pools.ChiSquare > degrees + SurelyFine * Math.Sqrt(2.0 * degrees);
        (int from, int to, double sigmas) = StrongestRun();
        bool hasStructure = Math.Abs(sigmas) > StructureSigmas;
        if (mayBePoor && PalsFit.UpperTail(pools.ChiSquare, degrees) < PoorBelow)
            yield return PoorFit(fit, degrees, hasStructure);
        if (hasStructure)
            yield return Structure(fit, from, to, sigmas);

        if (!data.Full.Poisson && pools.SparseChannels > MostSparse * data.Full.Channels)
        {
            yield return new PalsWarning(
                WarningCodes.LowCounts,
                $"{pools.SparseChannels} channels expect under ten counts, where chi2 biases the background and long "
                    + "lifetimes. Use objective = poisson."
            );
        }
    }

    /// <summary>
    /// A surplus is judged by its square root, which makes Poisson counts close to normal. That would overstate a
    /// shortfall, which is judged as it is.
    /// </summary>
    private static double Sigmas(double excess, double expected) =>
        excess < 0 ? excess / Math.Sqrt(expected) : 2 * (Math.Sqrt(expected + excess) - Math.Sqrt(expected));

    /// <param name="doubted">The fit, if the finding puts its numbers in doubt.</param>
    private static PalsWarning Judged(string code, string finding, string remedy, PalsFit? doubted)
    {
        string doubt = doubted is null
            ? ""
            : $" So {doubted.Mean} and each component may be wrong beyond their errors.";
        return new PalsWarning(code, $"{finding}{doubt} {remedy}").SeriousIf(doubted is not null);
    }

    private PalsWarning PoorFit(PalsFit fit, int degrees, bool hasStructure)
    {
        double misfit = 100 * Math.Sqrt((pools.ChiSquare - degrees) / Math.Max(pools.Expected(0, pools.Count), 1));
        string reduced = Numbers.Fixed(pools.ChiSquare / degrees, 3);
        string pooled = pools.SparseChannels > 0 ? " over pooled channels" : "";
        string remedy =
            misfit < NonLinearity
                ? "With many counts a spectrometer's own non-linearity can do that; the errors are "
                    + "then too small. Try another Gaussian."
                : "Try another component or Gaussian, a source term, or a narrower window.";
        if (hasStructure)
            remedy = $"The warning {WarningCodes.ResidualStructure} says where the misfit is largest, and what to try.";
        string finding =
            $"The model does not describe the counts: reduced chi-square {reduced}{pooled}, "
            + $"a misfit of {Numbers.Short(misfit, 2)}% rms beyond the noise.";
        bool isSerious = misfit >= NonLinearity || pools.ChiSquare > MostReducedChiSquare * degrees;
        return Judged(WarningCodes.PoorFit, finding, remedy, isSerious ? fit : null);
    }

    /// <summary>The run of pools, of any power-of-two length, whose summed residual is most significant.</summary>
    private (int From, int To, double Sigmas) StrongestRun()
    {
        (int From, int To, double Sigmas) strongest = (0, 0, 0);
        List<int> starts = [];
        for (int width = 1; width <= pools.Count; width *= 2)
        {
            starts.Clear();
            pools.FindOutliers(width, StructureSigmas, starts);
            foreach (int from in starts)
            {
                double sigmas = Sigmas(pools.Excess(from, from + width), pools.Expected(from, from + width));
                if (Math.Abs(sigmas) > Math.Abs(strongest.Sigmas))
                    strongest = (from, from + width, sigmas);
            }
        }

        return strongest;
    }

    private PalsWarning Structure(PalsFit fit, int from, int to, double sigmas)
    {
        ChannelRange range = pools.Channels(from, to);
        double start = data.Window.Time(range.First);
        double end = data.Window.Time(range.Last + 1);
        double percent = 100 * Math.Abs(pools.Excess(from, to)) / pools.Expected(from, to);
        double fwhm = fit.State[fit.Model.Layout[Quantity.Fwhm]];
        bool atPrompt = (start + end) / 2 < data.Window.Time(fit.Spectrum.PeakChannel) + PromptWidths * fwhm;

        string times = $"{Numbers.Fixed(start, 2)} to {Numbers.Fixed(end, 2)} ns";
        string side = sigmas > 0 ? "above" : "below";
        string finding =
            $"Channels {range} ({times}) lie {Numbers.Short(percent, 2)}% {side} the fit, "
            + $"by {Numbers.Fixed(Math.Abs(sigmas), 1)} standard deviations.";

        // Before the peak only the resolution is measured, and long after it only the background.
        double peak = data.Window.Time(fit.Spectrum.PeakChannel);
        double decayEnd = peak + LifetimesInDecay * fit.All(Quantity.Tau).Max(tau => tau.Value);
        bool isSerious = percent >= NonLinearity && end > peak && start < decayEnd;
        string inTail = start < decayEnd ? "another component" : "a longer component or a sloping background";
        string remedy = atPrompt
            ? "That is at the peak: try another Gaussian, or start the window later."
            : $"That is in the tail: try {inTail}, or exclude the range if it is an artefact.";
        return Judged(WarningCodes.ResidualStructure, finding, remedy, isSerious ? fit : null);
    }
}
