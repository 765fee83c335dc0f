using MathNet.Numerics.Distributions;
using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Analysis.Intervals;

/// <summary>
/// Parametric bootstrap: draws Poisson counts from the fitted curve, refits each set, and takes the central quantiles.
/// Priors, a background's range and the other spectra of a joint fit are measurements too, and are drawn anew. The
/// refits are always by Poisson likelihood: χ² would move each of them by its bias once more.
/// </summary>
internal sealed class BootstrapStudy(PalsFit fit, IntervalOptions options, CancellationToken cancellation)
    : IntervalStudy(fit, options, cancellation)
{
    /// <summary>The ends of a one-error interval are then known to 5% of an error.</summary>
    private const int UsualSamples = 1000;

    /// <summary>Fewer odd refits than this part cannot move a quantile by more than its own noise.</summary>
    private const double HarmlessPart = 0.01;

    protected override int TotalSteps => Options.Samples ?? UsualSamples;

    public override PalsInterval[] Run()
    {
        double inRange = Fit.Curve[0].Background * (Fit.Model.BackgroundRange?.Count ?? 0);
        if (inRange > Limits.NoisyCount || Fit.Curve.Any(point => point.Fit > Limits.NoisyCount))
        {
            throw PalsException.CannotAnalyse(
                Fit.Name,
                "noise can be drawn for up to 1e9 counts in a channel. Use -Method Profile."
            );
        }

        (double[] State, bool Converged)[] refits = Workers.Map(TotalSteps, Options.Threads, Refit, Cancellation);
        PalsWarning[] warnings = [.. Warnings(refits)];
        double[] Samples(IntervalTarget target) =>
            Array.ConvertAll(refits, refit => target.ValueIn(refit.State, Fit.Model.Layout));
        return Array.ConvertAll(Targets, target =>
            Central(target.Parameter, Samples(target)) with
            {
                Warnings = warnings,
            }
        );
    }

    private IEnumerable<PalsWarning> Warnings((double[] State, bool Converged)[] refits)
    {
        int failed = refits.Count(refit => !refit.Converged);
        if (failed > HarmlessPart * refits.Length)
        {
            yield return new PalsWarning(
                WarningCodes.NotConverged,
                $"{failed} of {refits.Length} refits did not converge, so the model is barely determined. "
                    + "Use -Method Profile, or fit fewer parameters."
            );
        }

        int crossed = refits.Count(refit => Order.Renumbered(refit.State).Count > 0);
        if (crossed > 0)
        {
            yield return new PalsWarning(
                WarningCodes.Renumbered,
                $"In {crossed} of {refits.Length} refits, components with different settings changed places. "
                    + "Their samples stay under the names that have those settings. "
                    + "Bound the lifetimes to keep them apart."
            );
        }
    }

    private (double[], bool) Refit(int index)
    {
        Random random = Seeds.Stream(Options.Seed, index);
        double[] counts = [.. Fit.Spectrum.Values];
        double[] start = [.. Fit.State];
        int background = Fit.Model.Layout[Quantity.Background];
        if (Fit.Model.BackgroundRange is { } range)
            start[background] = Simulator.Count(random, start[background] * range.Count) / range.Count;
        foreach (PalsCurvePoint point in Fit.Curve)
            counts[point.Channel - 1] = Simulator.Count(random, point.Fit);

        FitWindow window = Data.Window with { Spectrum = Fit.Spectrum with { Values = counts } };
        double Deviate() => Normal.Sample(random, 0, 1);
        PalsModel model = Priors.Redrawn(Fit.Model, Fit.State, Deviate);
        SpectrumObjective objective = SpectrumObjective.Of(model, BinnedCounts.Of(window, poisson: true));
        Solution solution = LocalFit.Run(objective, start, new Budget(null, Cancellation));
        Step();
        return (Order.WithAlikeSorted(solution.State), solution.Converged);
    }
}
