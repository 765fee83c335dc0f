namespace PalsPS;

/// <summary>Sums runs of one sample. Runs are only ever moved by whole channels, so the sum stays Poisson.</summary>
internal static class SpectrumMerger
{
    public static PalsSpectrum Merge(IReadOnlyList<PalsSpectrum> runs, bool align, string? name)
    {
        PalsSpectrum first = runs[0];
        foreach (PalsSpectrum run in runs)
        {
            if (
                run.ChannelWidth.HasValue != first.ChannelWidth.HasValue
                || Math.Abs((run.ChannelWidth / first.ChannelWidth ?? 1) - 1) > 1e-6
            )
            {
                throw PalsException.CannotAnalyse(
                    run.Label,
                    $"its channel width ({Width(run)}) differs from that of {first.Label} ({Width(first)}), "
                        + "so their channels cannot be added. Fit them together with Invoke-PalsJointFit instead."
                );
            }
        }

        int[] drifts = [.. runs.Select(run => Drift(first, run))];
        int[] shifts = align ? drifts : new int[runs.Count];

        // Only channels that every run covers are kept; those before them stay as zeros, so that channel numbers hold.
        int from = -shifts.Min();
        int to = runs.Select((run, r) => run.Channels - shifts[r]).Min();
        double[] sum = new double[Math.Max(to, 0)];
        for (int r = 0; r < runs.Count; r++)
        {
            for (int i = from; i < to; i++)
                sum[i] += runs[r].Values[i + shifts[r]];
        }

        var merged = new PalsSpectrum(name ?? $"{first.Name}_sum", "merged", sum)
        {
            Title = Invariant($"Sum of {runs.Count} runs"),
            ChannelWidth = first.ChannelWidth,
            Fwhm = first.Fwhm,
            Notices = [.. runs.SelectMany(run => run.Notices).Distinct()],
        };
        merged = merged
            .WithMetadata("Runs", string.Join(", ", runs.Select(run => run.Name)))
            .WithMetadata("Shifts", string.Join(", ", shifts.Select(shift => Numbers.Exact(-shift))));
        if (runs.Any(run => run.Channels != first.Channels))
        {
            merged = merged.Noting(
                "ChannelCount",
                $"The runs differ in length, so the sum ends at channel {to}. Check that they come from one set-up."
            );
        }
        int spread = drifts.Max() - drifts.Min();
        return !align && spread > Math.Max(1, 0.2 * first.Prompt.Rise)
            ? merged.Noting(
                "Drift",
                $"The runs' peaks differ by up to {spread} channels, which widens the resolution of their sum. "
                    + "Pass -Align."
            )
            : merged;
    }

    private static string Width(PalsSpectrum spectrum) =>
        spectrum.ChannelWidth is { } width ? $"{Numbers.Exact(width)} ns" : "unknown";

    /// <summary>
    /// The whole number of channels by which a run lags the reference: the best match of their peaks, in χ².
    /// </summary>
    private static int Drift(PalsSpectrum reference, PalsSpectrum run)
    {
        Prompt prompt = reference.Prompt;
        if (!prompt.Found || !run.Prompt.Found)
            return 0;
        int guess = (int)Math.Round(run.Prompt.Edge - prompt.Edge);
        int reach = (int)Math.Min(prompt.Rise, 200) + 2;
        int from = Math.Max((int)prompt.Edge - 2 * reach, Math.Max(0, reach - guess));
        int to = Math.Min(prompt.Peak + 4 * reach, Math.Min(reference.Channels, run.Channels - guess - reach));
        if (to - from < 3)
            return guess;

        double Mismatch(int shift)
        {
            double[] a = reference.Values[from..to];
            double[] b = run.Values[(from + shift)..(to + shift)];
            double ratio = Math.Max(b.Sum(), 1) / Math.Max(a.Sum(), 1);
            return a.Zip(b, (x, y) => (y - ratio * x) * (y - ratio * x) / (ratio * (x + y + 1))).Sum();
        }
        return Enumerable.Range(guess - reach, 2 * reach + 1).MinBy(Mismatch);
    }
}
