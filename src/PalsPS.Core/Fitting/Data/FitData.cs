using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Text;
using PalsPS.Spectra;

namespace PalsPS.Fitting.Data;

/// <summary>A spectrum made ready for fitting under one configuration. It can serve several models.</summary>
internal sealed class FitData
{
    /// <param name="ending">Why the window ends where it does, if a series has set that.</param>
    public FitData(PalsSpectrum spectrum, PalsConfig config, string? ending = null)
    {
        Window = FitWindow.Of(config.ReadOptions.ApplyTo(spectrum), config);
        spectrum = Window.Spectrum;
        if (config.Model.BackgroundRange is { } range)
            FitWindow.RequireInside(spectrum, range, "background range");
        if (config.Model is { Period: not null, BackgroundRange: { } underTail })
        {
            Notes.Add($"Channels {underTail} hold the tail of earlier pulses too, so the background was fitted.");
            config = WithFittedRange(config, Window, underTail);
            Window = FitWindow.Of(spectrum, config);
        }

        Full = BinnedCounts.Of(Window, config.Objective == Objectives.Poisson);
        if (Full.Total == 0)
        {
            throw PalsException.CannotFit(
                spectrum.Label,
                $"the window {Window.Whole} holds no counts. "
                    + $"Choose one around the peak, at channel {spectrum.PeakChannel}."
            );
        }

        int rebin = spectrum.Applied.Rebin;
        Config = config with
        {
            ChannelWidth = rebin == 1 ? Window.Width : Numbers.Tidy(Window.Width / rebin),
            ZeroChannel = Window.ZeroChannel,
            Format = spectrum.Applied.Format,
            Curve = spectrum.Applied.Curve,
            StartCurve = spectrum.Applied.StartCurve,
            TimeUnit = spectrum.Applied.TimeUnit,
            Rebin = rebin,
            Reverse = spectrum.Applied.Reverse,
            Series = false,
            Shared = [],
            References = [],
            SourceFractions = [],
            Setups = Sorting.BySetup,
            Groups = Sorting.ByGroup,
            Materials = Sorting.ByMaterial,
            Model = WithCurveFor(spectrum, SeriesRules.WithOwnFraction(config, spectrum)),
            WindowMode = WindowModes.Manual,
            StartFraction = PalsConfig.Defaults.StartFraction,
            StopFraction = PalsConfig.Defaults.StopFraction,
            FirstChannel = Window.Whole.First,
            LastChannel = Window.Whole.Last,
            Exclude = [.. config.Exclude, .. Window.Spikes],
        };

        if (config.WindowMode != WindowModes.Manual)
            Notes.Add($"Window {Window.Whole}, chosen by mode '{config.WindowMode}'.");
        if ((ending ?? Window.Ending) is { } reason)
            Notes.Add($"The window ends {reason}.");
        ZeroIsPeak = config.ZeroChannel is null;
        if (ZeroIsPeak)
            Notes.Add(Invariant($"Zero channel {Window.ZeroChannel}, the prompt peak."));
    }

    public FitWindow Window { get; }

    /// <summary>The configuration, with the time scale and the window spelled out.</summary>
    public PalsConfig Config { get; private set; }

    /// <summary>True if no zero channel was given, so that times count from the highest channel.</summary>
    public bool ZeroIsPeak { get; }

    /// <summary>A bin for each channel of the window, unless this is a <see cref="Pooled"/> copy.</summary>
    public BinnedCounts Full { get; private set; }

    public bool IsPooled => Full.Bins < Full.Channels;
    public BinnedCounts Coarse => field ??= BinnedCounts.Of(Window, new CoarseBinning(Window).At, poisson: true);

    public LevelBefore LevelBefore => field ??= LevelBefore.Of(Window);

    /// <summary>What was chosen for the user.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>
    /// The same counts in the coarse bins, for fits that are only compared with others. The chi2 objective depends on
    /// the channels, and keeps them.
    /// </summary>
    public FitData Pooled()
    {
        if (!Full.Poisson)
            return this;
        var copy = (FitData)MemberwiseClone();
        copy.Full = Coarse;
        return copy;
    }

    /// <summary>The same window with other counts, for one local fit.</summary>
    public FitData WithCounts(BinnedCounts counts)
    {
        var copy = (FitData)MemberwiseClone();
        copy.Full = counts;
        return copy;
    }

    /// <summary>The same counts, to be searched in another way.</summary>
    public FitData WithMethod(string method)
    {
        var copy = (FitData)MemberwiseClone();
        copy.Config = Config with { Method = method };
        return copy;
    }

    /// <summary>The same counts, for another model with the same curve.</summary>
    public FitData WithModel(PalsModel model)
    {
        var copy = (FitData)MemberwiseClone();
        copy.Config = Config with { Model = model };
        return copy;
    }

    /// <summary>
    /// Under a pulsed beam no channel shows the background alone. So a range before the window is fitted with it,
    /// as far as both lie within one period.
    /// </summary>
    private static PalsConfig WithFittedRange(PalsConfig config, FitWindow window, ChannelRange range)
    {
        config = config with { Model = config.Model.WithFittedBackground() };
        int period = (int)Math.Round(config.Model.Period!.Value / window.Width);
        int first = Math.Max(range.First, window.Whole.Last + 1 - period);
        if (first > range.Last || first >= window.Whole.First)
            return config;
        ChannelRange[] gap = range.Last + 1 < window.Whole.First ? [new(range.Last + 1, window.Whole.First - 1)] : [];
        return config with
        {
            FirstChannel = first,
            LastChannel = window.Whole.Last,
            Exclude = [.. config.Exclude, .. gap],
        };
    }

    /// <summary>
    /// A curve is measured with the spectrum's own converter, so it has the channels that the spectrum had in its file.
    /// </summary>
    private static PalsModel WithCurveFor(PalsSpectrum spectrum, PalsModel model)
    {
        double width = spectrum.RequireWidth();
        double asMeasured = width / spectrum.Applied.Rebin;
        if (model.Curve?.Width is not { } own)
            return model.WithCurveWidth(asMeasured);
        if (CountRules.AreSameWidth(own, asMeasured) || CountRules.AreSameWidth(own, width))
            return model.WithCurveWidth(own);
        throw PalsException.CannotFit(
            spectrum.Label,
            $"its channel width is {Numbers.Short(width, 6)} ns, and that of {model.Curve} is "
                + $"{Numbers.Short(own, 6)} ns. Use a curve that was measured with the same settings, or correct "
                + "the width."
        );
    }
}
