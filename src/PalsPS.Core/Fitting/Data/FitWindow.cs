using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;
using PalsPS.Spectra;

namespace PalsPS.Fitting.Data;

/// <summary>The channels of a spectrum that are fitted, and their time scale.</summary>
internal sealed record FitWindow(
    PalsSpectrum Spectrum,
    double Width,
    double ZeroChannel,
    ChannelRange Whole,
    ChannelRange[] Ranges
)
{
    /// <summary>
    /// In ns. Under one long lifetime the highest channel can lie far down the decay, beyond the reach of a shift. So
    /// the zero channel is taken no further than this after the edge.
    /// </summary>
    private const double LatestZero = 1;

    /// <summary>The spikes that were left out of a chosen window.</summary>
    public ChannelRange[] Spikes { get; private init; } = [];

    /// <summary>The time from the prompt's peak to the end of the window.</summary>
    public double End => (Whole.Last + 1 - Spectrum.PeakChannel) * Width;

    /// <summary>The time at which a channel begins.</summary>
    public double Time(double channel) => (channel - ZeroChannel) * Width;

    public static FitWindow Of(PalsSpectrum spectrum, PalsConfig config)
    {
        double width = spectrum.RequireWidth();
        List<ChannelRange> spikes = [];
        ChannelRange found = config.WindowMode switch
        {
            WindowModes.Manual => default,
            WindowModes.Fraction => WindowFinder.Fraction(spectrum, config.StartFraction, config.StopFraction),
            _ => WindowFinder.Auto(spectrum, StartsAtFoot(config), out spikes),
        };
        var whole = new ChannelRange(config.FirstChannel ?? found.First, config.LastChannel ?? found.Last);
        RequireInside(spectrum, whole, "window");
        if (config.Model.Period is { } period)
            whole = WithinPeriod(spectrum, whole, (int)Math.Round(period / width), mayCut: config.LastChannel is null);

        // The edge is an index from 0, and a channel's number is that of its end.
        double edgeChannel = spectrum.Prompt.Edge + 2;
        double peak = Math.Min(spectrum.PeakChannel, Math.Ceiling(edgeChannel + LatestZero / width));
        bool IsExcluded(ChannelRange spike) =>
            config.Exclude.Any(gap => gap.First <= spike.First + 1 && gap.Last >= spike.Last - 1);
        spikes.RemoveAll(spike => spike.Last < whole.First || spike.First > whole.Last || IsExcluded(spike));
        ChannelRange[] ranges = Without(whole, [.. config.Exclude, .. spikes]);
        return new FitWindow(spectrum, width, config.ZeroChannel ?? peak, whole, ranges) { Spikes = [.. spikes] };
    }

    /// <summary>
    /// Only the foot of the peak can pin a resolution whose shape is free. One plain Gaussian could not describe it.
    /// </summary>
    private static bool StartsAtFoot(PalsConfig config)
    {
        static bool IsShape(PalsModelParameter parameter) =>
            parameter.Quantity == Quantity.Fwhm || parameter.Quantity.Dimension == Dimension.Tail;
        bool chosen = config.ChoosesModel && config.Model.ChoosesGaussians;
        bool shapeIsFree = chosen || config.Model.All.Count(parameter => parameter.Free && IsShape(parameter)) > 1;
        return shapeIsFree && config is { WindowMode: WindowModes.Auto, FirstChannel: null };
    }

    /// <summary>The mean count of a range of channels.</summary>
    public double Mean(ChannelRange range) => Spectrum.Values.Skip(range.First - 1).Take(range.Count).Average();

    /// <summary>
    /// The counting error of <see cref="Mean"/>. A range without counts is as uncertain as one with a single count.
    /// </summary>
    public double ErrorOfMean(ChannelRange range) => Math.Sqrt(Math.Max(Mean(range) * range.Count, 1)) / range.Count;

    private static ChannelRange WithinPeriod(PalsSpectrum spectrum, ChannelRange window, int channels, bool mayCut)
    {
        if (window.Count <= channels)
            return window;
        if (mayCut)
            return window with { Last = window.First + Math.Max(channels, 1) - 1 };
        throw PalsException.CannotFit(
            spectrum.Label,
            $"the period is {channels} channels, shorter than the window {window}. "
                + "Shorten the window to one period, or correct period under [spectrum]; it is in ns."
        );
    }

    private static ChannelRange[] Without(ChannelRange whole, IReadOnlyList<ChannelRange> gaps)
    {
        if (gaps.Count == 0)
            return [whole];

        List<ChannelRange> ranges = [];
        int next = whole.First;
        foreach (ChannelRange gap in gaps.OrderBy(gap => gap.First))
        {
            if (gap.First > next && next <= whole.Last)
                ranges.Add(new ChannelRange(next, Math.Min(gap.First - 1, whole.Last)));
            next = Math.Max(next, Math.Min(gap.Last, whole.Last) + 1);
        }

        if (next <= whole.Last)
            ranges.Add(new ChannelRange(next, whole.Last));
        return [.. ranges];
    }

    public static void RequireInside(PalsSpectrum spectrum, ChannelRange range, string what)
    {
        if (range.Last > spectrum.Channels || range.First > range.Last)
        {
            throw PalsException.CannotFit(
                spectrum.Label,
                $"the {what} {range} does not lie within its {spectrum.Channels} channels. "
                    + $"Choose channels from 1 to {spectrum.Channels}."
            );
        }
    }
}
