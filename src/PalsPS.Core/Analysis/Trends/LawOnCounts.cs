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
    private const int MostRounds = 25;

    /// <summary>The first rounds can move the points enough for another minimum of the law to win.</summary>
    private const int RoundsWithScan = 2;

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
        int[][] groups =
        [
            .. Enumerable
                .Range(0, points.Length)
                .Where(i => points[i].Counted is not null)
                .GroupBy(i => points[i].Counted!.Fit.Joint is null ? (object)i : points[i].Counted!.Fit.SeriesId!)
                .Select(group => group.ToArray()),
        ];
        JointCounts[] counts = work.Each(groups, group => new JointCounts(Of(group, points), work));

        double[] targets = OnLaw(values);
        double[] errors = FirstErrors();
        double share = 1;
        double lastStep = double.PositiveInfinity;
        for (int round = 0; round < MostRounds; round++)
        {
            double[] slacks = Slacks(errors, targets);
            double[] reachable = [.. targets.Select((target, i) => WithinBounds(i, target, slacks[i]))];
            Observation[]?[] found = work.Each(groups.Length, g =>
                counts[g].Near(Of(groups[g], reachable), Of(groups[g], slacks))
            );
            if (found.Contains(null))
                return null;

            Observation[] near = [.. points];
            foreach ((int i, Observation point) in groups.Zip(found).SelectMany(pair => pair.First.Zip(pair.Second!)))
                near[i] = point;
            var covariance = new PointCovariance(near);
            var search = new LawSearch(law, x, Array.ConvertAll(near, point => point.Y), covariance, held);
            LawSolution[] solutions =
                round < RoundsWithScan ? [search.From(values), search.Solve()] : [search.From(values)];
            values = solutions.MinBy(solution => solution.ChiSquare)!.Values;

            double[] move = [.. OnLaw(values).Zip(targets, (next, last) => next - last)];
            double step = Vectors.Dot(move, covariance.Weighted(move));
            if (step < Settled && round > 0)
                return (near, values);

            // A law that swings to and fro is followed only part of the way.
            share = step < lastStep ? Math.Min(1, 1.2 * share) : share / 2;
            lastStep = step;
            Vectors.AddTo(targets, share, move);
            errors = Array.ConvertAll(covariance.Own, Math.Sqrt);
        }

        return null;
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
}
