using PalsPS.Common;
using PalsPS.Models.Curves;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Checks;

/// <summary>Warns of a source term that cannot be one, and of one that hides in a reference curve.</summary>
internal static class SourceChecks
{
    /// <summary>In ns. No solid has a shorter lifetime, so such a component belongs to the resolution.</summary>
    private const double ShortestSource = 0.1;

    /// <summary>
    /// Two FWHMs from its middle, a resolution with usual tails has about a thousandth left on each side.
    /// </summary>
    private const double WingFrom = 2;

    /// <summary>A smaller excess of late counts moves a lifetime by well under a picosecond.</summary>
    private const double LeastLateExcess = 2e-3;

    private const double ClearErrors = 3;

    public static IEnumerable<PalsWarning> Run(PalsFit fit)
    {
        foreach (
            PalsParameter tau in fit.All(Quantity.SourceTau)
                .Where(tau => tau is { Free: true, Value: < ShortestSource })
        )
        {
            yield return new PalsWarning(
                WarningCodes.ImplausibleSource,
                $"{tau} ns is shorter than any solid's, so it stands in for the resolution, and the source fraction "
                    + "means nothing. Use -Reference, which keeps the source term physical, or raise source.tau.min."
            );
        }

        if (fit.Model.Curve is { Tau: > 0 } curve && LateExcess(curve.Cells) is { } excess)
        {
            yield return new PalsWarning(
                WarningCodes.PoorReference,
                $"{curve.Name} has {Numbers.Short(100 * excess, 2)}% more late counts than one lifetime of "
                    + $"{Numbers.Exact(curve.Tau)} ns explains. It probably holds a source term, which then counts as "
                    + "resolution and distorts the lifetimes. Fit it together with the samples, with -Reference "
                    + $"@{{ '{curve.Name}' = {Numbers.Exact(curve.Tau)} }} in place of -Resolution."
            );
        }
    }

    /// <summary>
    /// The resolution's share in its late wing, less that in its early wing. Null if that is too small to matter or is
    /// lost in the curve's noise.
    /// </summary>
    private static double? LateExcess(CurveCells cells)
    {
        double excess = 0;
        double[] byMode = new double[cells.Modes[0].Length];
        for (int cell = 0; cell < cells.Shares.Length; cell++)
        {
            double time = cells.Start + (cell + 0.5) * cells.Width;
            if (Math.Abs(time) < WingFrom * cells.Fwhm)
                continue;
            excess += Math.Sign(time) * cells.Shares[cell];
            Vectors.AddTo(byMode, Math.Sign(time), cells.Modes[cell]);
        }

        double error = Math.Sqrt(Vectors.Dot(byMode, byMode));
        return excess > Math.Max(LeastLateExcess, ClearErrors * error) ? excess : null;
    }
}
