using PalsPS.Common;
using PalsPS.Spectra.Features;

namespace PalsPS.Spectra;

/// <summary>Sums runs of one sample. Runs are only ever moved by whole channels, so the sum stays Poisson.</summary>
internal static class SpectrumMerger
{
    /// <summary>In rise times. A drift of this widens the sum's resolution by under a percent.</summary>
    private const double HarmlessDrift = 0.2;

    /// <summary>
    /// In channels. A match is sought within a rise time of the edges' distance, and two channels more.
    /// </summary>
    private const int MostReach = 200;
    private const int LeastReach = 2;

    // In reaches: the peaks are compared from the edge's foot to where the decay no longer depends on the position.
    private const int BeforeEdge = 2;
    private const int AfterPeak = 4;

    /// <summary>In standard deviations of χ². Few counts match a little better at some shift by chance.</summary>
    private const double ClearDrift = 3;

    /// <summary>A scale and a shift need at least one more channel.</summary>
    private const int LeastCompared = 3;

    public static PalsSpectrum Merge(IReadOnlyList<PalsSpectrum> runs, bool align, string? name)
    {
        PalsSpectrum first = runs[0];
        foreach (PalsSpectrum run in runs)
            RequireSameWidth(first, run);

        int[] drifts = [.. runs.Select(run => Drift(first, run))];

        // Runs are moved onto the one with the earliest peak, so that each has counts for every channel of the sum.
        int[] shifts = Array.ConvertAll(drifts, drift => align ? drift - drifts.Min() : 0);
        var merged = new PalsSpectrum(name ?? $"{first.Name}_sum", "merged", Sum(runs, shifts))
        {
            Title = Invariant($"Sum of {runs.Count} runs"),
            ChannelWidth = first.ChannelWidth,
            Fwhm = first.Fwhm,
            Applied = Applied(runs),
            Notices = [.. runs.SelectMany(run => run.Notices).Union(SameRun.Among(runs).OfType<PalsWarning>())],
        };
        merged = merged
            .WithMetadata("Runs", string.Join(", ", runs.Select(run => run.Name)))
            .WithMetadata("Shifts", string.Join(", ", shifts.Select(shift => Numbers.Exact(-shift))));

        if (runs.Any(run => run.Channels != first.Channels))
        {
            merged = merged.Noting(
                WarningCodes.ChannelCount,
                $"The runs differ in length, so the sum ends at channel {merged.Channels}. "
                    + "Check that they come from one set-up."
            );
        }

        if (runs.Any(run => run.Control is not null))
        {
            merged = merged.Noting(
                WarningCodes.UnusedSetting,
                "The analysis in a control file does not hold for a sum, and was left behind. "
                    + "Pass it with -Config if you want it."
            );
        }

        int spread = drifts.Max() - drifts.Min();
        if (align || spread <= Math.Max(1, HarmlessDrift * first.Prompt.Rise))
            return merged;
        return merged.Noting(
            WarningCodes.Drift,
            $"The runs' peaks differ by up to {spread} channels, which widens the resolution of their sum. "
                + "Pass -Align."
        );
    }

    private static void RequireSameWidth(PalsSpectrum first, PalsSpectrum run)
    {
        bool rebinnedAlike = run.ChannelWidth is not null || run.Applied.Rebin == first.Applied.Rebin;
        if (rebinnedAlike && CountRules.AreSameWidth(first.ChannelWidth, run.ChannelWidth))
            return;
        throw PalsException.CannotAnalyse(
            run.Label,
            $"its channel width ({Width(run)}) differs from that of {first.Label} ({Width(first)}), "
                + "so their channels cannot be added. Fit them together with Invoke-PalsJointFit instead."
        );
    }

    private static string Width(PalsSpectrum spectrum)
    {
        if (spectrum.ChannelWidth is { } width)
            return $"{Numbers.Exact(width)} ns";
        return spectrum.Applied.Rebin == 1 ? "unknown" : $"unknown, rebinned by {spectrum.Applied.Rebin}";
    }

    /// <summary>
    /// What was done to the runs has been done to their sum, and must not be done again. Runs that were rebinned
    /// differently to reach one known width have no factor in common.
    /// </summary>
    private static ReadOptions Applied(IReadOnlyList<PalsSpectrum> runs)
    {
        int rebin = runs[0].Applied.Rebin;
        return new ReadOptions(
            Rebin: runs.All(run => run.Applied.Rebin == rebin) ? rebin : 1,
            Reverse: runs.Any(run => run.Applied.Reverse)
        );
    }

    /// <summary>
    /// Only channels that every run covers are kept.
    /// </summary>
    private static double[] Sum(IReadOnlyList<PalsSpectrum> runs, int[] shifts)
    {
        int to = runs.Select((run, r) => run.Channels - shifts[r]).Min();
        double[] sum = new double[Math.Max(to, 0)];
        for (int r = 0; r < runs.Count; r++)
        {
            for (int i = 0; i < to; i++)
                sum[i] += runs[r].Values[i + shifts[r]];
        }

        return sum;
    }

    /// <summary>
    /// The whole number of channels by which a run lags the reference: the best match of their peaks.
    /// </summary>
    private static int Drift(PalsSpectrum reference, PalsSpectrum run)
    {
        Pulse prompt = reference.Prompt;
        if (!prompt.Found || !run.Prompt.Found)
            return 0;

        int guess = (int)Math.Round(run.Prompt.Edge - prompt.Edge);
        int reach = (int)Math.Min(prompt.Rise, MostReach) + LeastReach;
        int firstInBoth = Math.Max(0, reach - guess);
        int endInBoth = Math.Min(reference.Channels, run.Channels - guess - reach);
        int from = Math.Max((int)prompt.Edge - BeforeEdge * reach, firstInBoth);
        int to = Math.Min(prompt.Peak + AfterPeak * reach, endInBoth);
        if (to - from < LeastCompared)
            return guess;

        IEnumerable<int> shifts = Enumerable.Range(guess - reach, 2 * reach + 1);
        double MismatchAt(int shift) => Mismatch(reference.Values[from..to], run.Values[(from + shift)..(to + shift)]);

        int best = shifts.MinBy(MismatchAt);
        bool isChance =
            to <= run.Channels && MismatchAt(0) < MismatchAt(best) + ClearDrift * Math.Sqrt(2.0 * (to - from));
        return isChance ? 0 : best;
    }

    /// <summary>The χ² of two histograms against a common shape.</summary>
    private static double Mismatch(double[] a, double[] b)
    {
        double ratio = Math.Max(b.Sum(), 1) / Math.Max(a.Sum(), 1);
        return a.Zip(b, (x, y) => Math.Pow(y - ratio * x, 2) / (ratio * (x + y + 1))).Sum();
    }
}
