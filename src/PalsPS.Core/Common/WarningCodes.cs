namespace PalsPS.Common;

/// <summary>The code of every warning, with its meaning. Scripts rely on these names.</summary>
internal static class WarningCodes
{
    // Of a spectrum.

    /// <summary>The channel width that was given overrides a different one in the file.</summary>
    public const string ChannelWidth = nameof(ChannelWidth);

    /// <summary>A file's length differs from its header's, or merged runs differ in length.</summary>
    public const string ChannelCount = nameof(ChannelCount);

    /// <summary>A line that may hold counts was taken as a title, a footer, a length or a time.</summary>
    public const string SkippedLine = nameof(SkippedLine);

    /// <summary>Only the first of a workbook's filled sheets was read.</summary>
    public const string SeveralSheets = nameof(SeveralSheets);

    /// <summary>Merged runs have their peaks in different channels.</summary>
    public const string Drift = nameof(Drift);

    /// <summary>Time seems to run backwards.</summary>
    public const string Reversed = nameof(Reversed);

    /// <summary>A burst of noise was passed over in finding the peak, or left out of a chosen window.</summary>
    public const string Spike = nameof(Spike);

    /// <summary>The decay bends in a way that no sum of lifetimes does, before it has come down.</summary>
    public const string Shoulder = nameof(Shoulder);

    /// <summary>The times of a list of events are too coarse for its channels to be equally wide.</summary>
    public const string UnevenChannels = nameof(UnevenChannels);

    /// <summary>There is no peak, or no decay follows it.</summary>
    public const string NotLifetime = nameof(NotLifetime);

    /// <summary>
    /// A time, or the channel width, is far from any that a spectrometer sees, as if it were in picoseconds.
    /// </summary>
    public const string NotCounts = nameof(NotCounts);
    public const string ImplausibleTime = nameof(ImplausibleTime);

    /// <summary>A setting, or the analysis that came with a spectrum, had no effect.</summary>
    public const string UnusedSetting = nameof(UnusedSetting);

    // Of a fit.

    /// <summary>A search, a bootstrap or the MCMC chains did not settle.</summary>
    public const string NotConverged = nameof(NotConverged);

    /// <summary>The window holds no decay.</summary>
    public const string NoSignal = nameof(NoSignal);

    /// <summary>A parameter is at a bound, where its error does not hold.</summary>
    public const string AtBound = nameof(AtBound);

    /// <summary>An error is as large as the parameter's whole sensible range.</summary>
    public const string Degenerate = nameof(Degenerate);

    /// <summary>Two lifetimes are hard to separate, so their errors may be far too small.</summary>
    public const string Unresolved = nameof(Unresolved);

    /// <summary>A clearly different solution fits about as well.</summary>
    public const string Ambiguous = nameof(Ambiguous);

    /// <summary>
    /// Another model or window, which fits about as well as the chosen one, gives clearly other values.
    /// </summary>
    public const string ModelDependent = nameof(ModelDependent);

    /// <summary>Most of a fitted Gaussian lies outside the window, where nothing measures it.</summary>
    public const string OutsideWindow = nameof(OutsideWindow);

    /// <summary>A component with settings of its own has another number than the one that they named.</summary>
    public const string Renumbered = nameof(Renumbered);

    /// <summary>The settings would fit clearly better on other components than those that they name.</summary>
    public const string BetterOrder = nameof(BetterOrder);

    /// <summary>The counts disagree with a prior.</summary>
    public const string PriorConflict = nameof(PriorConflict);

    /// <summary>A fitted lifetime of the source is too short to be one.</summary>
    public const string ImplausibleSource = nameof(ImplausibleSource);

    /// <summary>Nobody has named the sample's material, so its source fraction is known only roughly.</summary>
    public const string UnknownMaterial = nameof(UnknownMaterial);

    /// <summary>The reference shows no foil, but could hide one whose lifetime is near its own.</summary>
    public const string NoFoil = nameof(NoFoil);

    /// <summary>An intensity cannot be told from zero.</summary>
    public const string ZeroIntensity = nameof(ZeroIntensity);

    /// <summary>The trapping model gives a negative intensity.</summary>
    public const string NegativeIntensity = nameof(NegativeIntensity);

    /// <summary>A lifetime is long for the window, and trades against the background.</summary>
    public const string LongLifetime = nameof(LongLifetime);

    /// <summary>The counts outside the window contradict a pulsed beam's period.</summary>
    public const string WrongPeriod = nameof(WrongPeriod);

    /// <summary>The position in time is held, but counts from the highest channel.</summary>
    public const string PinnedToPeak = nameof(PinnedToPeak);

    /// <summary>χ² is too large for chance.</summary>
    public const string PoorFit = nameof(PoorFit);

    /// <summary>A run of channels lies far from the fit.</summary>
    public const string ResidualStructure = nameof(ResidualStructure);

    /// <summary>The chi2 objective was used on counts too few for it.</summary>
    public const string LowCounts = nameof(LowCounts);

    /// <summary>An area that a PALSfit control file holds was left free.</summary>
    public const string FreeArea = nameof(FreeArea);

    // Of several spectra.

    /// <summary>One run was saved twice, and both saves were summed or fitted together.</summary>
    public const string SameRun = nameof(SameRun);

    /// <summary>The spectra of a batch were given different models, so their values cannot be compared.</summary>
    public const string MixedModels = nameof(MixedModels);

    /// <summary>
    /// The resolution changes within a set-up, so some spectra have their own width or their own shape.
    /// </summary>
    public const string InstrumentDrift = nameof(InstrumentDrift);

    /// <summary>Something interrupts a spectrum's decay, so its window lacks channels that the others' have.</summary>
    public const string Interrupted = nameof(Interrupted);

    /// <summary>A spectrum shows no decay that could be fitted with the others, and was fitted alone.</summary>
    public const string Outlier = nameof(Outlier);

    /// <summary>A spectrum needs a component that its group lacks, and has been given it.</summary>
    public const string MissingComponent = nameof(MissingComponent);

    /// <summary>A reference, a measured curve or a calibration cannot be relied on.</summary>
    public const string PoorReference = nameof(PoorReference);

    // Of what is derived from a fit.

    /// <summary>A profile ended before the data ruled the value out.</summary>
    public const string OpenInterval = nameof(OpenInterval);

    /// <summary>A profile found a better fit than the one that it started from.</summary>
    public const string DeeperMinimum = nameof(DeeperMinimum);

    /// <summary>A distribution runs into an end of its grid.</summary>
    public const string EdgePeak = nameof(EdgePeak);

    /// <summary>A trapping rate is negative.</summary>
    public const string NegativeRate = nameof(NegativeRate);

    /// <summary>Nearly all positrons are trapped, so the rate has only a lower limit.</summary>
    public const string Saturated = nameof(Saturated);

    /// <summary>A lifetime that only positronium has was counted as a defect's.</summary>
    public const string NotADefect = nameof(NotADefect);

    /// <summary>A sphere is too large for Tao–Eldrup, or a concentration of defects is more than one.</summary>
    public const string OutsideModel = nameof(OutsideModel);

    // Of a trend.

    /// <summary>A parameter of the law could have almost any value.</summary>
    public const string Undetermined = nameof(Undetermined);

    /// <summary>A straight line fits about as well as the kink.</summary>
    public const string NoKink = nameof(NoKink);

    /// <summary>The kink may lie at or beyond an end of the data.</summary>
    public const string KinkAtEnd = nameof(KinkAtEnd);

    /// <summary>The data do not reach one of the law's two levels.</summary>
    public const string NoPlateau = nameof(NoPlateau);

    /// <summary>Some points come from fits with serious warnings.</summary>
    public const string MarkedPoints = nameof(MarkedPoints);

    /// <summary>Some points were left out, since their fits do not determine the value.</summary>
    public const string LeftOut = nameof(LeftOut);

    /// <summary>Rows were taken as independent, though their errors seem to have a common part.</summary>
    public const string LostCovariance = nameof(LostCovariance);

    /// <summary>
    /// The codes that put no number of the sample in doubt, unless the check that gives them says so. Warnings that
    /// were stored without a severity get it from here.
    /// </summary>
    public static bool IsUsuallyRemark(string code) =>
        code
            is InstrumentDrift
                or Interrupted
                or UnknownMaterial
                or NoFoil
                or Spike
                or ZeroIntensity
                or OutsideWindow
                or SeveralSheets
                or UnusedSetting
                or FreeArea
                or ChannelCount
                or SkippedLine
                or LeftOut;
}
