using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;

namespace PalsPS.Fitting.Doubts;

/// <summary>
/// The windows that another careful analyst might have taken. They lie within the fit's own, so they hold no artefact
/// that it left out.
/// </summary>
internal static class OtherWindows
{
    /// <summary>With fewer channels for each unknown, a shortened window determines nothing.</summary>
    private const int LeastChannelsPerUnknown = 3;

    /// <summary>One starts at half the height of the rising edge, and one ends halfway along the decay.</summary>
    public static readonly Func<PalsFit, ChannelRange>[] Rules =
    [
        fit => new((int)fit.Spectrum.Prompt.Edge + 1, fit.LastChannel),
        fit => new(fit.FirstChannel, (Math.Max(fit.Spectrum.PeakChannel, fit.FirstChannel) + fit.LastChannel) / 2),
    ];

    /// <summary>The fit's counts in another window, for one local fit. Null if that window leaves too little.</summary>
    public static FitData? Data(PalsFit fit, Func<PalsFit, ChannelRange> rule)
    {
        ChannelRange window = rule(fit);
        int channels = window.Count - fit.Config.Exclude.Sum(range => range.Count);
        bool isUsable =
            window.First >= fit.FirstChannel
            && window.Last > fit.Spectrum.PeakChannel
            && channels > LeastChannelsPerUnknown * fit.Model.FreeCount;
        PalsConfig config = fit.Config with
        {
            FirstChannel = window.First,
            LastChannel = window.Last,
            Method = Methods.Trf,
        };
        return isUsable ? new FitData(fit.Spectrum, config) : null;
    }
}
