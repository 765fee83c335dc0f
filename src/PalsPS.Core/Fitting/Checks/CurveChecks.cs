using PalsPS.Common;
using PalsPS.Models.Curves;
using PalsPS.Optimizers;
using PalsPS.Spectra.Features;

namespace PalsPS.Fitting.Checks;

/// <summary>Holds a measured curve against its own counts.</summary>
internal static class CurveChecks
{
    /// <summary>
    /// Two FWHMs from its middle, a resolution with usual tails has about a thousandth left on each side.
    /// </summary>
    private const double WingFrom = 2;

    /// <summary>A smaller excess of late counts moves a lifetime by well under a picosecond.</summary>
    private const double LeastLateExcess = 2e-3;

    /// <summary>A lifetime that is stated a picosecond too long takes about this much from the late wing.</summary>
    private const double LeastLateLack = 3e-4;

    private const double ClearErrors = 3;

    public static IEnumerable<PalsWarning> Run(PalsFit fit)
    {
        if (fit.Model.Curve is not { } curve)
            return [];
        string? fault = Unsmooth(curve) ?? (curve.Tau > 0 ? OtherLifetime(curve) : null);
        return fault is null ? [] : [new PalsWarning(WarningCodes.PoorReference, fault)];
    }

    /// <summary>Pearson's χ² of the smooth curve, with room for the converter's uneven channels.</summary>
    private static string? Unsmooth(MeasuredCurve curve)
    {
        double excess = 0;
        double variance = 0;
        foreach ((double counts, double expected) in curve.Smooth.Counts.Zip(curve.Smooth.Expected))
        {
            double allowed = 1 + expected + Math.Pow(Stretch.ChannelRipple * expected, 2);
            excess += Math.Pow(counts - expected, 2) / allowed - 1;
            variance += 2;
        }

        return excess > Stretch.Significant * Math.Sqrt(variance)
            ? $"No smooth curve follows the counts of {curve.Name}, so the resolution is not what was measured. Look "
                + "at them for a step, a gap or a spike."
            : null;
    }

    /// <summary>With the right lifetime taken out of a reference, its late wing is like its early one.</summary>
    private static string? OtherLifetime(MeasuredCurve curve)
    {
        string tau = Numbers.Exact(curve.Tau);
        if (
            Wings(curve.Cells, ofEarly: 0) is var (late, lateError)
            && -late > Math.Max(LeastLateLack, ClearErrors * lateError)
        )
        {
            return $"{curve.Name} decays faster than its stated lifetime of {tau} ns allows, which makes all lifetimes "
                + "too long. Correct -ResolutionTau.";
        }

        (double excess, double error) = Wings(curve.Cells, ofEarly: -1);
        if (excess <= Math.Max(LeastLateExcess, ClearErrors * error))
            return null;
        return $"{curve.Name} has {Numbers.Short(100 * excess, 2)}% more late counts than one lifetime of {tau} ns "
            + "explains. It probably holds a source term, which then counts as resolution and distorts the lifetimes. "
            + $"Fit it together with the samples, with -Reference @{{ '{curve.Name}' = {tau} }} in place of "
            + "-Resolution.";
    }

    /// <summary>The resolution's share in its late wing, plus a multiple of that in its early wing.</summary>
    private static (double Share, double Error) Wings(CurveCells cells, double ofEarly)
    {
        double share = 0;
        double[] byMode = new double[cells.Modes[0].Length];
        for (int cell = 0; cell < cells.Shares.Length; cell++)
        {
            double time = cells.Start + (cell + 0.5) * cells.Width;
            if (Math.Abs(time) < WingFrom * cells.Fwhm)
                continue;
            double factor = time > 0 ? 1 : ofEarly;
            share += factor * cells.Shares[cell];
            Vectors.AddTo(byMode, factor, cells.Modes[cell]);
        }

        return (share, Math.Sqrt(Vectors.Dot(byMode, byMode)));
    }
}
