using MathNet.Numerics.Statistics;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;
using PalsPS.Spectra;
using PalsPS.Spectra.Features;

namespace PalsPS.Fitting.Series;

/// <summary>
/// Gives all spectra of a series the same window in time, counted from each one's own rising edge. What the user has
/// set of the window stays.
/// </summary>
internal static class SeriesWindows
{
    /// <summary>
    /// A spectrum whose decay is cut off before this part of the others' window holds something that they do not.
    /// </summary>
    private const double LeastPart = 0.5;

    /// <summary>
    /// Takes each spectrum in its own window. Gives it in the common one, or else why it cannot have that.
    /// </summary>
    public static (FitData? Data, string? Cause)[] Common(SeriesMember[] members, JointWork work)
    {
        FitData[] own = Array.ConvertAll(members, member => member.Data);
        PalsConfig[] configs = Array.ConvertAll(members, member => member.Given);
        if (configs[0].WindowMode != WindowModes.Auto)
            return Array.ConvertAll(own, data => ((FitData?)data, (string?)null));

        DecayEnd[] limits = work.Each(own.Length, b => WindowFinder.Limit(own[b].Window.Spectrum));
        double start = own.Select(data => SinceEdge(data, data.Window.Whole.First)).Median();
        double wanted = own.Max(data => SinceEdge(data, data.Window.Whole.Last));
        double end = Math.Min(wanted, own.Select((data, b) => SinceEdge(data, limits[b].Index)).Median());

        return work.Each<(FitData?, string?)>(own.Length, b =>
        {
            FitData data = own[b];
            bool isCut =
                configs[b].LastChannel is null
                && limits[b].Step is not null
                && SinceEdge(data, limits[b].Index) < LeastPart * end;
            if (isCut)
            {
                return (
                    null,
                    Invariant($"its decay is interrupted near channel {limits[b].Index}, as by a stray bunch")
                );
            }

            PalsSpectrum spectrum = data.Window.Spectrum;
            int first = configs[b].FirstChannel ?? Math.Max(ChannelAt(data, start), spectrum.Features.Live.From + 1);
            (int Last, string Reason)[] ends =
            [
                (limits[b].Index, WindowFinder.Ending(limits[b], spectrum.Prompt)),
                (LastInPeriod(data, first), "after one period of the beam"),
                (ChannelAt(data, end), "at the same time as those of the series' other spectra"),
            ];
            (int last, string ending) = ends.MinBy(one => one.Last);
            PalsConfig config = configs[b] with { FirstChannel = first, LastChannel = configs[b].LastChannel ?? last };
            return (
                members[b].Attempt(() => new FitData(spectrum, config, configs[b].LastChannel is null ? ending : null)),
                null
            );
        });
    }

    private static double SinceEdge(FitData data, int channel) =>
        (channel - data.Window.Spectrum.Prompt.Edge) * data.Window.Width;

    private static int ChannelAt(FitData data, double sinceEdge) =>
        (int)Math.Round(data.Window.Spectrum.Prompt.Edge + sinceEdge / data.Window.Width);

    private static int LastInPeriod(FitData data, int first) =>
        data.Config.Model.Period is { } period ? first + (int)Math.Round(period / data.Window.Width) - 1 : int.MaxValue;
}
