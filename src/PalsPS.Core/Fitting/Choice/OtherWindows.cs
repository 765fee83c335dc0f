using PalsPS.Configuration;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Results;

namespace PalsPS.Fitting.Choice;

/// <summary>
/// The windows that another careful analyst might have taken. Both lie within the fit's own, so they hold no artefact
/// that it left out.
/// </summary>
internal static class OtherWindows
{
    /// <summary>With fewer channels for each unknown, a shortened window determines nothing.</summary>
    private const int LeastChannelsPerUnknown = 3;

    /// <summary>
    /// One that starts at half the height of the rising edge, and one that ends halfway along the decay.
    /// </summary>
    public static IEnumerable<ChannelRange> Of(PalsFit fit)
    {
        int halfHeight = (int)fit.Spectrum.Prompt.Edge + 1;
        int halfway = (Math.Max(fit.Spectrum.PeakChannel, fit.FirstChannel) + fit.LastChannel) / 2;
        ChannelRange[] windows = [new(halfHeight, fit.LastChannel), new(fit.FirstChannel, halfway)];
        int excluded = fit.Config.Exclude.Sum(range => range.Count);
        bool IsUsable(ChannelRange window) =>
            window.First >= fit.FirstChannel && window.Count - excluded > LeastChannelsPerUnknown * fit.Unknowns;
        return fit.Spectrum.PeakChannel < halfway ? windows.Where(IsUsable) : [];
    }

    public static IEnumerable<PalsFit> Fit(PalsFit fit, CancellationToken cancellation)
    {
        foreach (ChannelRange window in Of(fit))
        {
            PalsConfig config = fit.Config with
            {
                FirstChannel = window.First,
                LastChannel = window.Last,
                Method = Methods.Trf,
            };
            yield return SingleFit.Run(new FitData(fit.Spectrum, config), fit.Model, cancellation);
        }
    }
}
