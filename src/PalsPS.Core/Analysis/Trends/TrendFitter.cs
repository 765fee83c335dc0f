using PalsPS.Analysis.Laws;
using PalsPS.Common;
using PalsPS.Fitting.Joint;

namespace PalsPS.Analysis.Trends;

/// <summary>Fits a law along a series, and puts the result together.</summary>
internal sealed class TrendFitter(TrendRequest request, JointWork? work = null)
{
    /// <summary>A curve of this many pieces looks smooth on a page.</summary>
    private const int CurveSteps = 200;

    private Law Law => request.Law;

    private int FreeParameters => request.Held.Count(value => value is null);

    /// <summary>
    /// The values of -Fix, and those that are held unless -Free names them, each at its parameter's place.
    /// </summary>
    public static double?[] Held(Law law, IEnumerable<(string Name, double Value)> values, string[]? freed = null)
    {
        int PlaceOf(string name, string parameter)
        {
            int j = Array.FindIndex(law.Parameters, one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
            string suggestion = Spelling.Suggest(name, law.Parameters.Select(one => one.Name));
            return j >= 0
                ? j
                : throw PalsException.BadConfig(
                    parameter,
                    $"the law {law.Name} has no parameter {Lines.Quote(name)}. {suggestion}"
                );
        }

        double?[] held = Array.ConvertAll(law.Parameters, one => one.Usual);
        int[] free = Array.ConvertAll(freed ?? [], name => PlaceOf(name, "-Free"));
        Array.ForEach(free, j => held[j] = null);
        foreach ((string name, double value) in values)
        {
            int j = PlaceOf(name, "-Fix");
            LawParameter parameter = law.Parameters[j];
            if (free.Contains(j))
                throw PalsException.BadConfig("-Fix", $"-Free names {parameter.Name} too. Leave out one of them.");
            if (parameter.IsPositive && value <= 0)
            {
                string zero = parameter.DependsOnData ? "0" : $"0 {parameter.Unit}".TrimEnd();
                throw PalsException.BadConfig("-Fix", $"{parameter.Name} must be above {zero}. Correct it.");
            }

            held[j] = value;
        }

        return held;
    }

    public PalsTrend Fit(IEnumerable<Observation> observations)
    {
        // One order for any input, so that the result does not depend on how the files were listed.
        Observation[] all = [.. observations.OrderBy(point => point.X).ThenBy(point => point.Y)];
        Observation[] measured = Array.FindAll(all, point => point.IsDetermined);
        RequireEnough(measured);

        // A spectrum that leaves its value undetermined can still speak against a law.
        Observation[] counted = Array.FindAll(all, point => point.IsDetermined || point.Counted is not null);
        bool needsCounts = LawOnCounts.Matters(counted);
        (Observation[] Points, double[] Values)? onCounts = needsCounts ? OnCounts(counted, measured) : null;
        if (onCounts is not null)
            measured = counted;
        Observation[] points = onCounts?.Points ?? measured;

        LawFit fit = Fitted(points, onCounts?.Values);
        PalsEstimate[] estimates = [.. fit.Estimates().Zip([.. Law.Parameters, .. Law.Derived], WithUnit)];
        PalsWarning[] warnings =
        [
            .. PointChecks.Run(measured, [.. all.Where(point => !point.IsDetermined).Except(measured)], request.Y),
            .. needsCounts && onCounts is null ? [Unsettled] : (PalsWarning[])[],
            .. new TrendChecks(fit, estimates, points).Run(),
            .. MarkedPoints(points, fit.Values, estimates),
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
            PointsOf(fit, measured, isOnCounts: onCounts is not null),
            CurveOf(fit, points[0].X, points[^1].X),
            PalsWarning.AllOf(request.Name, warnings),
            Lists.Of(request.Notes.Append(ErrorsInWords(fit, onCounts is not null)))
        )
        {
            Method = onCounts is null ? PalsTrend.LeastSquares : PalsTrend.Counts,
            Formula = (Law as OwnLaw)?.Text,
            Layers = Law is Layers layers ? string.Join("; ", layers.Stack.AsEnumerable()) : null,
            Quoted = Law.Quoted,
            Density = (Law as Depth)?.Density,
            DepthFactor = (Law as Depth)?.Factor,
            DepthExponent = (Law as Depth)?.Exponent,
        };
    }

    private static PalsWarning Unsettled =>
        new(
            WarningCodes.NotConverged,
            "The law could not be fitted to the counts, so it was fitted to the values alone, and may be biased. "
                + "Check the law, or share the lifetimes that are the same in all spectra with -Shared."
        );

    private static string ErrorsInWords(LawFit fit, bool isOnCounts) =>
        isOnCounts ? Invariant($"Fitted the law to the counts of {fit.X.Length} spectra.")
        : fit.Covariance.Causes > 0
            ? Invariant($"Fitted {fit.X.Length} points with the covariance that their series or calibration gives.")
        : Invariant($"Fitted {fit.X.Length} points as independent.");

    private void RequireEnough(Observation[] points)
    {
        if (AreEnough(points))
            return;
        throw PalsException.CannotAnalyse(
            request.Name,
            $"the law {Law.Name} has {FreeParameters} free parameter(s), and there are points at only "
                + $"{points.DistinctBy(point => point.X).Count()} value(s) of {request.X}. Give more points, or "
                + "hold parameters with -Fix."
        );
    }

    private (Observation[], double[])? OnCounts(Observation[] counted, Observation[] determined)
    {
        double[] y = Array.ConvertAll(determined, point => point.Y);
        var search = new LawSearch(Law, VariablesOf(determined), y, CovarianceOf(determined), request.Held);
        var onCounts = new LawOnCounts(Law, VariablesOf(counted), counted, request.Held, work ?? new(1, default));
        return onCounts.From(Usable(search.Solve()).Values);
    }

    /// <summary>A formula of the user's can divide by zero, or take the logarithm of a negative number.</summary>
    private LawSolution Usable(LawSolution solution) =>
        double.IsFinite(solution.ChiSquare)
            ? solution
            : throw PalsException.CannotAnalyse(
                request.Name,
                "the law gives no number at some of the points. Check the formula and -Start, or leave those points "
                    + "out with -XRange."
            );

    private bool AreEnough(Observation[] points) =>
        points.DistinctBy(point => point.X).Count() >= Math.Max(FreeParameters, 1);

    private double Variable(double x, string place) => Law.Variable(x, request.XUnit, place);

    private double[] VariablesOf(Observation[] points) =>
        Array.ConvertAll(points, point => Variable(point.X, point.Name));

    private PointCovariance CovarianceOf(Observation[] points) =>
        new PointCovariance(points) is { HasOwnErrors: true } covariance
            ? covariance
            : throw PalsException.CannotAnalyse(
                request.Name,
                $"all spectra share one {request.Y}, so it has no trend. Choose another -Y, or fit without sharing it."
            );

    private LawFit Fitted(Observation[] points, double[]? near)
    {
        double[] x = VariablesOf(points);
        double[] y = Array.ConvertAll(points, point => point.Y);
        PointCovariance covariance = CovarianceOf(points);
        near ??= Usable(new LawSearch(Law, x, y, covariance, request.Held).Solve()).Values;
        return new LawFit(Law, x, y, covariance, request.Held, near);
    }

    private PalsEstimate WithUnit(PalsEstimate estimate, LawParameter parameter) =>
        estimate with
        {
            Unit = parameter.UnitFor(request.X, request.XUnit, request.YUnit),
        };

    private PalsTrendPoint[] PointsOf(LawFit fit, Observation[] points, bool isOnCounts)
    {
        double[] law = Array.ConvertAll(fit.X, x => Law.At(x, fit.Values));
        double[] weighted = fit.Covariance.Weighted([.. fit.Y.Zip(law, (y, expected) => y - expected)]);
        PalsTrendPoint PointOf(Observation point, int i)
        {
            double own = Math.Sqrt(fit.Covariance.Own[i]);
            double? depth = Law is Depth ? fit.X[i] : null;
            bool isMarked = point.Marks.Length > 0;
            double residual = weighted[i] * own;
            return new(point.Name, point.X, point.Y, point.Error, own, law[i], residual, isMarked, depth)
            {
                AdjustedY = isOnCounts ? law[i] + residual * own : point.Y,
            };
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
    private IEnumerable<PalsWarning> MarkedPoints(Observation[] points, double[] values, PalsEstimate[] estimates)
    {
        Observation[] marked = Array.FindAll(points, point => point.Marks.Length > 0);
        if (marked.Length == 0)
            yield break;

        Observation[] sound = Array.FindAll(points, point => point.Marks.Length == 0);
        bool IsMoved(PalsEstimate with, PalsEstimate without) => Math.Abs(without.Value - with.Value) > with.TotalError;
        PalsEstimate? moved = AreEnough(sound)
            ? Fitted(sound, values).Estimates().Where((one, j) => IsMoved(estimates[j], one)).FirstOrDefault()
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
