namespace PalsPS;

/// <summary>
/// Parametric bootstrap: draws Poisson counts from the fitted curve, refits each set, and takes the central quantiles.
/// </summary>
internal sealed class BootstrapStudy(PalsFit fit, IntervalOptions options, CancellationToken cancellation)
    : IntervalStudy(fit, options, cancellation)
{
    protected override int TotalSteps => Options.Samples ?? 1000;

    public override PalsInterval[] Run()
    {
        if (Fit.Curve.Any(point => point.Fit > 1e9))
        {
            throw PalsException.CannotAnalyse(
                Fit.Name,
                "noise can be drawn for up to 1e9 counts in a channel. Use -Method Profile."
            );
        }
        (double[] State, bool Converged)[] refits = Workers.Map(TotalSteps, Options.Threads, Refit, Cancellation);
        int failed = refits.Count(refit => !refit.Converged);
        PalsWarning[] warnings =
            failed > 0.01 * refits.Length
                ?
                [
                    new(
                        "NotConverged",
                        $"{failed} of {refits.Length} refits did not converge, so the model is barely determined. "
                            + "Use -Method Profile, or fit fewer parameters."
                    ),
                ]
                : [];
        return
        [
            .. Targets.Select(target =>
                Central(target.Parameter, [.. refits.Select(refit => refit.State[target.Index])]) with
                {
                    Warnings = warnings,
                }
            ),
        ];
    }

    private (double[], bool) Refit(int index)
    {
        Random random = Seeds.Stream(Options.Seed, index);
        double[] counts = [.. Fit.Spectrum.Values];
        foreach (PalsCurvePoint point in Fit.Curve)
            counts[point.Channel - 1] = Simulator.Count(random, point.Fit);
        var data = BinnedCounts.Of(
            Data.Window with
            {
                Spectrum = Fit.Spectrum with { Values = counts },
            },
            Data.Full.Poisson
        );
        Solution solution = LocalFit.Run(
            SpectrumObjective.Of(Fit.Model, data),
            Fit.State,
            new Budget(null, Cancellation)
        );
        Step();
        return (Sorted(solution.State), solution.Converged);
    }
}
