using MathNet.Numerics.Statistics;
using PalsPS.Analysis.Laws;
using PalsPS.Fitting.Joint;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Trends;

/// <summary>
/// Fits a law to the counts of all spectra. Least squares on the fitted values is biased where a value's error depends
/// on the value. So the spectra are fitted with their values on the law, which gives new points and errors that hold
/// there, and the law is fitted to those. Where that has settled, the law has the least statistic over all counts.
/// </summary>
/// <param name="x">The law's variable at each point.</param>
internal sealed class LawOnCounts(Law law, double[] x, Observation[] points, double?[] held, JointWork work)
{
    /// <summary>Least squares is biased by about the relative error times √(points), in errors of the result.</summary>
    private const double HarmlessBias = 0.05;

    /// <summary>In own errors. A spring this soft leaves a value 4% of its residual away from the law.</summary>
    private const double Slack = 0.2;

    /// <summary>An error of more than this part of the value says nothing of how the counts resist a move.</summary>
    private const double LargestRelativeError = 0.25;

    /// <summary>
    /// In χ². The law is then a tenth of an error from where its points were made, and far nearer its end.
    /// </summary>
    private const double Settled = 0.01;

    /// <summary>Most fits settle in three to five rounds.</summary>
    private const int MostRounds = 40;

    /// <summary>The first rounds can move the points enough for another minimum of the law to win.</summary>
    private const int RoundsWithScan = 2;

    /// <summary>A step that fails is tried again this many times shorter.</summary>
    private const double Shortening = 4;

    /// <summary>After a step that holds, the next is a little longer.</summary>
    private const double Lengthening = 1.3;

    /// <summary>A law that cannot go this share of its step stays where it is.</summary>
    private const double LeastShare = 0.01;

    /// <summary>The springs change from round to round, which moves the statistic by up to this much.</summary>
    private const double Harmless = 1;

    /// <summary>The points that were fitted together, by their places.</summary>
    private readonly int[][] _groups =
    [
        .. Enumerable
            .Range(0, points.Length)
            .Where(i => points[i].Counted is not null)
            .GroupBy(i => points[i].Counted!.Fit.Joint is null ? (object)i : points[i].Counted!.Fit.SeriesId!)
            .Select(group => group.ToArray()),
    ];

    private JointCounts[] Counts => field ??= work.Each(_groups, group => new JointCounts(Of(group, points), work));

    /// <summary>
    /// False where no point holds its counts, or where all are so well known that they cannot matter.
    /// </summary>
    public static bool Matters(Observation[] points)
    {
        static double RelativeError(Observation point)
        {
            PalsFit fit = point.Counted!.Fit;
            bool IsCurved(PalsParameter one) => Quantity.Of(one.Name) is { IsLifetime: true, Part: Part.Sample };
            IEnumerable<double> ofLifetimes = fit.Parameters.Where(IsCurved).Select(one => one.Error / one.Value);
            return point.IsDetermined
                ? ofLifetimes.Append(Math.Abs(point.Error / point.Y)).Max()
                : double.PositiveInfinity;
        }

        return points.Any(point =>
            point.Counted is not null && RelativeError(point) * Math.Sqrt(points.Length) > HarmlessBias
        );
    }

    /// <summary>The points that stand for the counts, and the law's values. Null if they do not settle.</summary>
    public (Observation[] Points, double[] Values)? From(double[] values)
    {
        if (At(values, before: null, scans: true) is not { } best)
            return null;

        double share = 1;
        for (int round = 1; round < MostRounds; round++)
        {
            if (best.Step < Settled && round > 1)
                return (best.Points, best.Next);

            // Where even a tiny step gains nothing, the counts are at their minimum, and a bound feigns the step.
            if (share < LeastShare)
                return (WithoutStep(best, share), best.Values);

            Round? next = At(Towards(best, share), best, scans: round < RoundsWithScan);
            if (next is null || (next.Statistic > best.Statistic + Harmless && next.Step > best.Step / 2))
            {
                share /= Shortening;
                continue;
            }

            // A law that swings to and fro is followed only a part of the way.
            share = next.Step < best.Step ? Math.Min(1, Lengthening * share) : share / 2;
            best = next;
        }

        // Within one error of its end, a slow descent is nearer than least squares would be.
        return best.Step < 1 ? (best.Points, best.Next) : null;
    }

    /// <summary>Fits the spectra with their values on the law. Null if a fit ends where it has no errors.</summary>
    private Round? At(double[] values, Round? before, bool scans)
    {
        double[] targets = OnLaw(values);
        double[] slacks = Slacks(
            before is null ? FirstErrors() : Array.ConvertAll(before.Covariance.Own, Math.Sqrt),
            targets
        );
        double[] reachable = [.. targets.Select((target, i) => WithinBounds(i, target, slacks[i]))];
        JointCounts[] counts = Counts;
        Pulled?[] fits = work.Each(_groups.Length, g =>
            counts[g].Near(Of(_groups[g], reachable), Of(_groups[g], slacks), before?.Fits[g])
        );
        if (fits.Contains(null))
            return null;

        Observation[] near = [.. points];
        foreach (
            (int i, Observation point) in _groups.Zip(fits).SelectMany(pair => pair.First.Zip(pair.Second!.Points))
        )
            near[i] = point;
        var covariance = new PointCovariance(near);
        var search = new LawSearch(law, x, Array.ConvertAll(near, point => point.Y), covariance, held);
        LawSolution[] solutions = scans ? [search.From(values), search.Solve()] : [search.From(values)];
        double[] next = solutions.MinBy(solution => solution.ChiSquare)!.Values;
        double[] move = [.. OnLaw(next).Zip(targets, (after, now) => after - now)];
        double step = Vectors.Dot(move, covariance.Weighted(move));
        return covariance.HasOwnErrors && double.IsFinite(step)
            ? new Round(values, fits!, near, covariance, next, step)
            : null;
    }

    /// <summary>The law through points that have moved only a share of the way from it.</summary>
    private double[] Towards(Round round, double share)
    {
        if (share == 1)
            return round.Next;
        double[] y = [.. OnLaw(round.Values).Zip(round.Points, (target, point) => target + share * (point.Y - target))];
        return new LawSearch(law, x, y, round.Covariance, held).From(round.Values).Values;
    }

    /// <summary>The points without that part of their distance from the law which would move it.</summary>
    private Observation[] WithoutStep(Round round, double share)
    {
        double[] now = OnLaw(round.Values);
        double[] moved = OnLaw(Towards(round, share));
        return [.. round.Points.Select((point, i) => point with { Y = point.Y - (moved[i] - now[i]) / share })];
    }

    private static T[] Of<T>(int[] group, T[] all) => Array.ConvertAll(group, i => all[i]);

    private static double[] Slacks(double[] errors, double[] targets)
    {
        double usual = errors.Where(double.IsFinite).Median();
        double Largest(double target) => Math.Max(usual, LargestRelativeError * Math.Abs(target));
        return [.. errors.Zip(targets, (error, target) => Slack * Math.Min(error, Largest(target)))];
    }

    private double[] OnLaw(double[] values) => Array.ConvertAll(x, at => law.At(at, values));

    private double[] FirstErrors()
    {
        var own = new Queue<double>(new PointCovariance(Array.FindAll(points, point => point.IsDetermined)).Own);
        return Array.ConvertAll(points, point =>
            point.IsDetermined ? Math.Sqrt(own.Dequeue()) : double.PositiveInfinity
        );
    }

    /// <summary>A spring that pulled against a bound would pass for a pull of the counts.</summary>
    private double WithinBounds(int point, double target, double slack) =>
        points[point].Counted is { } value ? Math.Min(Math.Max(target, value.Min + slack), value.Max - slack) : target;

    /// <param name="Values">The law's, with which the spectra were fitted.</param>
    /// <param name="Next">The law's values through the new points.</param>
    /// <param name="Step">What those promise to gain, in χ².</param>
    private sealed record Round(
        double[] Values,
        Pulled[] Fits,
        Observation[] Points,
        PointCovariance Covariance,
        double[] Next,
        double Step
    )
    {
        public double Statistic => Fits.Sum(fit => fit.Statistic);
    }
}
