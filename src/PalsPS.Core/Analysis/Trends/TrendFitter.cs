using PalsPS.Analysis.Laws;
using PalsPS.Common;

namespace PalsPS.Analysis.Trends;

/// <summary>Fits a law along a series, and puts the result together.</summary>
internal sealed class TrendFitter(TrendRequest request)
{
    /// <summary>A curve of this many pieces looks smooth on a page.</summary>
    private const int CurveSteps = 200;

    private Law Law => request.Law;

    private int FreeParameters => request.Held.Count(value => value is null);

    /// <summary>The values of -Fix, each at its parameter's place.</summary>
    public static double?[] Held(Law law, IEnumerable<(string Name, double Value)> values)
    {
        var held = new double?[law.Parameters.Length];
        foreach ((string name, double value) in values)
        {
            int j = Array.FindIndex(law.Parameters, one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            if (j < 0)
            {
                string suggestion = Spelling.Suggest(name, law.Parameters.Select(one => one.Name));
                throw PalsException.BadConfig(
                    "-Fix",
                    $"the law {law.Name} has no parameter {Lines.Quote(name)}. {suggestion}"
                );
            }

            if (law.Parameters[j].IsPositive && value <= 0)
                throw PalsException.BadConfig(
                    "-Fix",
                    $"{law.Parameters[j].Name} must be above 0 {law.Parameters[j].Unit}. Correct it."
                );
            held[j] = value;
        }

        return held;
    }

    public PalsTrend Fit(IEnumerable<Observation> observations)
    {
        // One order for any input, so that the result does not depend on how the files were listed.
        Observation[] points = [.. observations.OrderBy(point => point.X).ThenBy(point => point.Y)];
        if (!AreEnough(points))
        {
            throw PalsException.CannotAnalyse(
                request.Name,
                $"the law {Law.Name} has {FreeParameters} free parameter(s), and there are points at only "
                    + $"{points.DistinctBy(point => point.X).Count()} value(s) of {request.X}. Give more points, or "
                    + "hold parameters with -Fix."
            );
        }

        LawFit fit = Fitted(points);
        PalsEstimate[] estimates = [.. fit.Estimates().Zip([.. Law.Parameters, .. Law.Derived], WithUnit)];
        PalsWarning[] warnings =
        [
            .. new TrendChecks(fit, estimates, points).Run(),
            .. MarkedPoints(points, estimates),
            .. request.Warnings,
        ];
        return new PalsTrend(
            request.Name,
            Law.Name,
            request.X,
            request.XUnit,
            request.Y,
            request.YUnit,
            request.YSymbol,
            estimates,
            fit.ChiSquare,
            fit.DegreesOfFreedom,
            PointsOf(fit, points),
            CurveOf(fit, points[0].X, points[^1].X),
            PalsWarning.AllOf(request.Name, warnings),
            Lists.Of(request.Notes.Append(ErrorsInWords(fit)))
        )
        {
            Density = (Law as Depth)?.Density,
            DepthFactor = (Law as Depth)?.Factor,
            DepthExponent = (Law as Depth)?.Exponent,
        };
    }

    private static string ErrorsInWords(LawFit fit) =>
        fit.Covariance.Causes > 0
            ? Invariant($"Fitted {fit.X.Length} points with the covariance that their series or calibration gives.")
            : Invariant($"Fitted {fit.X.Length} points as independent.");

    private bool AreEnough(Observation[] points) =>
        points.DistinctBy(point => point.X).Count() >= Math.Max(FreeParameters, 1);

    private double Variable(double x, string place) => Law.Variable(x, request.XUnit, place);

    private LawFit Fitted(Observation[] points)
    {
        var covariance = new PointCovariance(points);
        if (!covariance.HasOwnErrors)
        {
            throw PalsException.CannotAnalyse(
                request.Name,
                $"all spectra share one {request.Y}, so it has no trend. Choose another -Y, or fit without sharing it."
            );
        }

        double[] x = Array.ConvertAll(points, point => Variable(point.X, point.Name));
        return new LawFit(Law, x, Array.ConvertAll(points, point => point.Y), covariance, request.Held);
    }

    private PalsEstimate WithUnit(PalsEstimate estimate, LawParameter parameter) =>
        estimate with
        {
            Unit = parameter.UnitFor(request.X, request.XUnit, request.YUnit),
        };

    private PalsTrendPoint[] PointsOf(LawFit fit, Observation[] points)
    {
        double[] law = Array.ConvertAll(fit.X, x => Law.At(x, fit.Values));
        double[] weighted = fit.Covariance.Weighted([.. fit.Y.Zip(law, (y, expected) => y - expected)]);
        PalsTrendPoint PointOf(Observation point, int i)
        {
            double own = Math.Sqrt(fit.Covariance.Own[i]);
            double? depth = Law is Depth ? fit.X[i] : null;
            bool isMarked = point.Marks.Length > 0;
            return new(point.Name, point.X, point.Y, point.Error, own, law[i], weighted[i] * own, isMarked, depth);
        }

        return [.. points.Select(PointOf)];
    }

    private PalsLawPoint[] CurveOf(LawFit fit, double from, double to)
    {
        IEnumerable<double> places = new SearchRange(from, to, CurveSteps).Scan();

        // A corner is drawn sharp only if the curve has a point in it.
        IEnumerable<double> corners = fit.Values.Where(
            (value, j) => Law.Parameters[j].HasCorners && value > from && value < to
        );
        PalsLawPoint PointAt(double x)
        {
            double variable = Variable(x, request.Name);
            PalsEstimate y = fit.At(variable);
            return new PalsLawPoint(x, y.Value, y.Error, y.TotalError, Law is Depth ? variable : null);
        }

        return [.. places.Union(corners).Order().Select(PointAt)];
    }

    /// <summary>Marked fits are kept. That is serious unless the result is the same without them.</summary>
    private IEnumerable<PalsWarning> MarkedPoints(Observation[] points, PalsEstimate[] estimates)
    {
        Observation[] marked = Array.FindAll(points, point => point.Marks.Length > 0);
        if (marked.Length == 0)
            yield break;

        Observation[] sound = Array.FindAll(points, point => point.Marks.Length == 0);
        bool IsMoved(PalsEstimate with, PalsEstimate without) => Math.Abs(without.Value - with.Value) > with.TotalError;
        PalsEstimate? moved = AreEnough(sound)
            ? Fitted(sound).Estimates().Where((one, j) => IsMoved(estimates[j], one)).FirstOrDefault()
            : null;
        string effect = (AreEnough(sound), moved) switch
        {
            (false, _) => "Too few points would be left without them, so every parameter is in doubt.",
            (_, null) => "Without them, no parameter moves by more than its error.",
            _ => $"Without them, {moved}. To leave them out, filter them with Where-Object.",
        };
        string codes = string.Join(", ", marked.SelectMany(point => point.Marks).Distinct());
        var warning = new PalsWarning(
            WarningCodes.MarkedPoints,
            $"Kept {marked.Length} point(s) with serious warnings ({codes}): "
                + $"{Spelling.Some(marked.Select(point => point.Name))}. {effect}"
        );
        yield return warning.SeriousIf(moved is not null || !AreEnough(sound));
    }
}
