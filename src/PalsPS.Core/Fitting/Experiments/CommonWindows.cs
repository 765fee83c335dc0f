using MathNet.Numerics.Statistics;
using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;
using PalsPS.Spectra;
using PalsPS.Spectra.Features;

namespace PalsPS.Fitting.Experiments;

/// <summary>
/// Gives the spectra of a set-up the same window in time, counted from each one's own rising edge. What the user has
/// set of the window stays.
/// </summary>
internal static class CommonWindows
{
    /// <summary>A decay that ends before this part of the others' window holds something that theirs do not.</summary>
    private const double LeastPart = 0.5;

    /// <summary>A window with fewer channels for each parameter is no better than the spectrum's own.</summary>
    private const int LeastChannelsPerParameter = 3;

    public static Member[] Of(Member[] setup, JointWork work)
    {
        if (setup[0].Given.WindowMode != WindowModes.Auto)
            return setup;

        DecayEnd[] limits = work.Each(setup, member => WindowFinder.Limit(member.Spectrum));
        double start = setup.Select(member => SinceEdge(member, member.Data.Window.Whole.First)).Median();
        double wanted = setup.Max(member => SinceEdge(member, member.Data.Window.Whole.Last));
        double[] reaches = [.. setup.Zip(limits, (member, limit) => SinceEdge(member, limit.Index)).Order()];
        double end = Math.Min(wanted, reaches[reaches.Length / 2]);
        return work.Each(setup.Length, b => Within(setup[b], limits[b], start, end));
    }

    private static Member Within(Member member, DecayEnd limit, double start, double end)
    {
        PalsSpectrum spectrum = member.Spectrum;
        PalsConfig given = member.Given;
        bool isInterrupted =
            given.LastChannel is null && limit.Step is not null && SinceEdge(member, limit.Index) < LeastPart * end;
        Interruption decay = isInterrupted ? Interruption.Of(spectrum, ChannelAt(member, end)) : new(Gap: null, limit);
        int first = given.FirstChannel ?? Math.Max(ChannelAt(member, start), spectrum.Features.Live.From + 1);
        (int Last, string Reason)[] ends =
        [
            (decay.End.Index, WindowFinder.Ending(decay.End, spectrum.Prompt)),
            (LastInPeriod(member, first), "after one period of the beam"),
            (ChannelAt(member, end), "at the same time as those of the series' other spectra"),
        ];
        (int last, string? ending) = given.LastChannel is { } set ? (set, null!) : ends.MinBy(one => one.Last);
        if (last - first < LeastChannelsPerParameter * given.Model.FreeCount)
            return member;

        ChannelRange[] gaps = decay.Gap is { } gap && gap.First < last ? [gap] : [];
        PalsConfig config = given with
        {
            FirstChannel = first,
            LastChannel = last,
            Exclude = [.. given.Exclude, .. gaps],
        };
        string lost = gaps is [var left]
            ? $"in channels {left}"
            : Invariant($"in channels {last + 1}-{Math.Min(ChannelAt(member, end), spectrum.Channels)}");
        return member with
        {
            Data = new FitData(spectrum, config, ending),
            Interruption = isInterrupted ? Warning(spectrum, lost) : null,
        };
    }

    private static PalsWarning Warning(PalsSpectrum spectrum, string where) =>
        new(
            WarningCodes.Interrupted,
            $"The decay of {spectrum.Name} is interrupted, as by an echo or a stray bunch. Its counts {where} "
                + "were left out of the fit."
        );

    private static double SinceEdge(Member member, int channel) =>
        (channel - member.Spectrum.Prompt.Edge) * member.Data.Window.Width;

    private static int ChannelAt(Member member, double sinceEdge) =>
        (int)Math.Round(member.Spectrum.Prompt.Edge + sinceEdge / member.Data.Window.Width);

    private static int LastInPeriod(Member member, int first) =>
        member.Given.Model.Period is { } period
            ? first + (int)Math.Round(period / member.Data.Window.Width) - 1
            : int.MaxValue;
}
