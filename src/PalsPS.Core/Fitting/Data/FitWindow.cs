using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;
using PalsPS.Spectra;
using PalsPS.Spectra.Features;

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

    /// <summary>Why it ends where it does, as the end of a sentence. Null if its last channel was given.</summary>
    public string? Ending { get; private init; }

    /// <summary>The time from the prompt's peak to the end of the window.</summary>
    public double End => (Whole.Last + 1 - Spectrum.PeakChannel) * Width;

    /// <summary>The time at which a channel begins.</summary>
    public double Time(double channel) => (channel - ZeroChannel) * Width;

    public static FitWindow Of(PalsSpectrum spectrum, PalsConfig config)
    {
        double width = spectrum.RequireWidth();
        spectrum = Aimed(spectrum, config);
        FoundWindow? found = config.WindowMode switch
        {
            WindowModes.Manual => null,
            WindowModes.Fraction => WindowFinder.Fraction(spectrum, config.StartFraction, config.StopFraction),
            _ => WindowFinder.Auto(spectrum, StartsAtFoot(config)),
        };
        var whole = new ChannelRange(
            config.FirstChannel ?? found!.Channels.First,
            config.LastChannel ?? found!.Channels.Last
        );
        string? ending = config.LastChannel is null ? found!.Ending : null;
        RequireInside(spectrum, whole, "window");
        if (config.Model.Period is { } period && whole.Count > (int)Math.Round(period / width))
        {
            whole = OnePeriod(spectrum, whole, (int)Math.Round(period / width), mayCut: config.LastChannel is null);
            ending = "after one period of the beam";
        }

        // The edge is an index from 0, and a channel's number is that of its end.
        double edgeChannel = spectrum.Prompt.Edge + 2;
        double peak = Math.Min(spectrum.PeakChannel, Math.Ceiling(edgeChannel + LatestZero / width));
        ChannelRange[] spikes = config.WindowMode == WindowModes.Auto ? SpikesIn(spectrum, whole, config) : [];
        ChannelRange[] ranges = Without(whole, [.. config.Exclude, .. spikes]);
        return new FitWindow(spectrum, width, config.ZeroChannel ?? peak, whole, ranges)
        {
            Spikes = spikes,
            Ending = ending,
        };
    }

    /// <summary>The spectrum with the pulse that the user's window and zero channel point at as its peak.</summary>
    public static PalsSpectrum Aimed(PalsSpectrum spectrum, PalsConfig config)
    {
        if (spectrum.Features is { Pulses.Length: <= 1, Spikes: [] })
            return spectrum;

        double delay = (config.Model[Quantity.TimeZero].Value ?? 0) + (config.Model[Quantity.Shift].Value ?? 0);
        double? timeZero = config.ZeroChannel - 1 + delay / spectrum.ChannelWidth;
        int first = config.FirstChannel - 1 ?? 0;
        return spectrum with { Prompt = spectrum.Features.Meant(first, config.LastChannel ?? int.MaxValue, timeZero) };
    }

    /// <summary>The spikes in a window that the user has not excluded already.</summary>
    private static ChannelRange[] SpikesIn(PalsSpectrum spectrum, ChannelRange window, PalsConfig config)
    {
        bool IsInWindow(ChannelRange spike) => spike.Last >= window.First && spike.First <= window.Last;
        bool IsExcluded(ChannelRange spike) =>
            config.Exclude.Any(gap => gap.First <= spike.First + 1 && gap.Last >= spike.Last - 1);

        IEnumerable<Spike> spikes = spectrum.Features.Spikes.Where(spike => spike.Pulse != spectrum.Prompt);
        return [.. spikes.Select(spike => spike.Channels).Where(spike => IsInWindow(spike) && !IsExcluded(spike))];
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

    private static ChannelRange OnePeriod(PalsSpectrum spectrum, ChannelRange window, int channels, bool mayCut)
    {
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
