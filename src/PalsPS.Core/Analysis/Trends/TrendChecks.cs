using PalsPS.Analysis.Laws;
using PalsPS.Common;

namespace PalsPS.Analysis.Trends;

/// <summary>The warnings that follow from a fitted law.</summary>
internal sealed class TrendChecks(LawFit fit, PalsEstimate[] estimates, Observation[] points)
{
    /// <summary>
    /// A kink must gain this much in χ² over a line. By chance the best of all its places does so in 1% of short
    /// series, and in 3% of those with a thousand points.
    /// </summary>
    private const double RealKink = 10;

    // As parts of the step between a law's two levels. Within the first, the data have reached a level. Beyond the
    // second, the level rests more on the law than on the data.
    private const double Reached = 0.1;
    private const double Extrapolated = 0.25;

    public IEnumerable<PalsWarning> Run() =>
        [.. PoorFit(), .. LostCovariance(), .. OfKink(), .. Undetermined(), .. Plateaus()];

    private string ChiSquare =>
        Invariant($"χ² is {Numbers.Fixed(fit.ChiSquare, 2)} on {fit.DegreesOfFreedom} degrees of freedom");

    private IEnumerable<PalsWarning> PoorFit()
    {
        if (!fit.IsPoor)
            yield break;
        yield return new(
            WarningCodes.PoorFit,
            $"The law {fit.Law.Name} does not describe the points: {ChiSquare}. Its total errors allow for a "
                + $"scatter {Numbers.Short(Math.Sqrt(fit.Scatter), 2)} times too large, but not for a wrong law. "
                + "Look at the residuals with "
                + "Export-PalsPlot, and try another law or a narrower -XRange."
        );
    }

    private IEnumerable<PalsWarning> LostCovariance()
    {
        bool scattersTooLittle =
            points.All(point => point.Dependence is null)
            && fit.DegreesOfFreedom > 0
            && PalsFit.UpperTail(fit.ChiSquare, fit.DegreesOfFreedom) > 1 - LawFit.Unlikely;
        bool areOfSeries = points.Count(point => point.LostItsSeries) > 1;
        if (!areOfSeries && !scattersTooLittle)
            yield break;

        string finding = areOfSeries
            ? "These rows come from fits, but do not hold what their errors have in common."
            : $"The points scatter far less than their errors say: {ChiSquare}.";
        var warning = new PalsWarning(
            WarningCodes.LostCovariance,
            $"{finding} They were taken as independent. A common error then makes a level's error too small, and a "
                + "slope's too large. If you have the fits, pipe in those; Import-PalsFit reads them from run folders."
        );
        yield return warning.SeriousIf(areOfSeries);
    }

    private IEnumerable<PalsWarning> OfKink()
    {
        if (fit.Law is not Kink)
            yield break;
        double ofLine = new LawSearch(new Line(), fit.X, fit.Y, fit.Covariance, [null, null]).Solve().ChiSquare;
        if (ofLine - fit.ChiSquare < RealKink * fit.Scatter)
        {
            yield return new(
                WarningCodes.NoKink,
                $"A straight line fits about as well as the kink, with a χ² of {Numbers.Short(ofLine, 3)} against "
                    + $"{Numbers.Short(fit.ChiSquare, 3)}. So the data show no transition. Use -Law Line."
            );
        }
        else if (!double.IsFinite(estimates[Kink.Transition].Error))
        {
            yield return new(
                WarningCodes.KinkAtEnd,
                "The kink lies at an end of the data, with too few points beyond it to give a slope there or to place "
                    + "the Transition. Measure further on that side."
            );
        }
    }

    private IEnumerable<PalsWarning> Undetermined()
    {
        string[] names = [.. estimates.Where(one => !double.IsFinite(one.Error)).Select(one => one.Name)];
        if (names.Length == 0)
            yield break;
        yield return new(
            WarningCodes.Undetermined,
            $"The data leave {string.Join(", ", names)} undetermined: very different values fit about as well. Measure "
                + "over a wider range, or hold what you know with -Fix."
        );
    }

    private IEnumerable<PalsWarning> Plateaus()
    {
        if (fit.Law.Plateaus is not (int low, int high))
            yield break;
        foreach (
            (int level, int other, double x, string end) in new[]
            {
                (low, high, fit.X.Min(), "first"),
                (high, low, fit.X.Max(), "last"),
            }
        )
        {
            // With this level at zero and the other at one, the law gives the part of the step that is left.
            double[] step = [.. fit.Values];
            (step[level], step[other]) = (0, 1);
            double left = fit.Law.At(x, step);
            if (!fit.IsFree(level) || left <= Reached)
                continue;

            string name = estimates[level].Name;
            var warning = new PalsWarning(
                WarningCodes.NoPlateau,
                Invariant(
                    $"The data do not reach the plateau {name}: at the {end} point, {100 * left:F0}% of the step "
                ) + $"is still left. So {name} rests on the law's shape. Measure further, or hold it with -Fix."
            );
            yield return warning.SeriousIf(left > Extrapolated);
        }
    }
}
