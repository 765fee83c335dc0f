using MathNet.Numerics.Statistics;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;
using PalsPS.Spectra;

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

        (int Last, bool Interrupted)[] limits = work.Each(own.Length, b => WindowFinder.Limit(own[b].Window.Spectrum));
        double start = own.Select(data => SinceEdge(data, data.Window.Whole.First)).Median();
        double wanted = own.Max(data => SinceEdge(data, data.Window.Whole.Last));
        double end = Math.Min(wanted, own.Select((data, b) => SinceEdge(data, limits[b].Last)).Median());

        return work.Each<(FitData?, string?)>(own.Length, b =>
        {
            FitData data = own[b];
            bool isCut =
                configs[b].LastChannel is null
                && limits[b].Interrupted
                && SinceEdge(data, limits[b].Last) < LeastPart * end;
            if (isCut)
            {
                return (
                    null,
                    Invariant($"its decay is interrupted near channel {limits[b].Last}, as by a stray bunch")
                );
            }

            // A start before the spectrum's own could reach into its dead channels.
            bool isCramped = data.Window.Spectrum.Values[Math.Max(data.Window.Whole.First - 2, 0)] == 0;
            int first = Math.Max(ChannelAt(data, start), isCramped ? data.Window.Whole.First : 1);
            int last = Math.Min(ChannelAt(data, end), limits[b].Last);
            PalsConfig config = configs[b] with { FirstChannel = configs[b].FirstChannel ?? first };
            if (config.LastChannel is null)
                config = config with { LastChannel = Math.Min(last, LastInPeriod(data, config.FirstChannel.Value)) };
            return (members[b].Attempt(() => new FitData(data.Window.Spectrum, config)), null);
        });
    }

    private static double SinceEdge(FitData data, int channel) =>
        (channel - data.Window.Spectrum.Prompt.Edge) * data.Window.Width;

    private static int ChannelAt(FitData data, double sinceEdge) =>
        (int)Math.Round(data.Window.Spectrum.Prompt.Edge + sinceEdge / data.Window.Width);

    private static int LastInPeriod(FitData data, int first) =>
        data.Config.Model.Period is { } period ? first + (int)Math.Round(period / data.Window.Width) - 1 : int.MaxValue;
}
