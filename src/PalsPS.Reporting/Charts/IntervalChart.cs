using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using PalsPS.Analysis.Intervals;
using PalsPS.Common;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Charts;

/// <summary>One fit's intervals: their profile curves, or a corner plot of their samples.</summary>
internal static class IntervalChart
{
    private const int MostProfilesInRow = 3;
    private const double ProfileHeight = 0.5;

    private const int Bins = 24;
    private const double Headroom = 1.1;

    /// <summary>More dots than this only blacken a panel.</summary>
    private const int MostDots = 800;

    /// <summary>The part of the samples at either end that the view leaves out.</summary>
    private const double FarTail = 0.002;

    public static Chart Of(IReadOnlyList<PalsInterval> intervals)
    {
        PalsInterval first = intervals[0];
        bool together = intervals.All(one =>
            (one.Fit, one.Method, one.Samples.Length) == (first.Fit, first.Method, first.Samples.Length)
        );
        if (!together || intervals.DistinctBy(one => one.Name).Count() < intervals.Count)
        {
            throw PalsException.CannotAnalyse(
                first.Fit,
                "a picture shows the intervals of one fit, by one method. Pick those with Where-Object, or draw "
                    + "a trend with -X and -Y."
            );
        }

        string[] Row(PalsInterval one) =>
            [
                Symbols.Of(one.Name).ToString(),
                .. new[] { one.Value, one.Lower, one.Upper }.Select(value => Numbers.RoundedTo(value, one.Error)),
            ];
        return (first.Samples.IsEmpty ? Profiles(intervals) : Corner(intervals)) with
        {
            IsWide = intervals.Count > (first.Samples.IsEmpty ? 1 : 2),
            Table =
            [
                ["Parameter", "Value", "Lower", "Upper"],
                .. intervals.Select(Row),
            ],
            Remarks = [Invariant($"{first.Fit}: {first.Method}, at a level of {first.Level:F3}")],
            Warnings = [.. intervals.SelectMany(one => one.Warnings).Distinct().Select(warning => warning.ToString())],
        };
    }

    private static Chart Profiles(IReadOnlyList<PalsInterval> intervals)
    {
        int columns = intervals.Count == 4 ? 2 : Math.Min(intervals.Count, MostProfilesInRow);
        double level = ChiSquared.InvCDF(1, intervals[0].Level);
        double[] rises = [0, Headroom * 2 * level];
        Panel PanelOf(PalsInterval interval, int index)
        {
            ProfilePoint[] curve = interval.Profile!.Value;
            double[] values = [.. curve.Select(point => point.Value)];
            var y = new Axis(index % columns == 0 ? "Rise of the statistic" : "", View: rises);
            Series[] series =
            [
                new(
                    "",
                    [interval.Lower, interval.Lower, interval.Upper, interval.Upper],
                    [0, level, level, 0],
                    Mark.Dashed,
                    Palette.Background
                ),
                new("", values, [.. curve.Select(point => point.Rise)], Mark.Line, Palette.Nth(0)),
            ];
            return new Panel(y, series, intervals.Count > 1 ? ProfileHeight : 1)
            {
                X = Axis.Of(Symbols.Of(interval.Name)),
            };
        }

        return new Chart("", new Axis(""), [.. intervals.Select(PanelOf)]) { Columns = columns };
    }

    /// <summary>
    /// Each parameter's histogram is on the diagonal, with its interval, and below it are the samples of each pair.
    /// </summary>
    private static Chart Corner(IReadOnlyList<PalsInterval> intervals)
    {
        int size = intervals.Count;
        Axis[] axes = [.. intervals.Select(AxisOf)];
        Panel? PanelAt(int row, int column)
        {
            if (column > row)
                return null;
            Panel panel =
                row == column
                    ? Histogram(intervals[row], axes[row].View!)
                    : new Panel(
                        column == 0 ? axes[row] : axes[row] with { Label = "" },
                        [Cloud(intervals[column], intervals[row])]
                    );
            return panel with { X = row == size - 1 ? axes[column] : axes[column] with { Label = "" }, Height = 0 };
        }

        return new Chart(
            "",
            new Axis(""),
            [.. Enumerable.Range(0, size * size).Select(k => PanelAt(k / size, k % size))]
        )
        {
            Columns = size,
        };
    }

    private static Axis AxisOf(PalsInterval interval)
    {
        double least = interval.Samples.Quantile(FarTail);
        double most = interval.Samples.Quantile(1 - FarTail);
        double margin = (Headroom - 1) * (most > least ? most - least : Math.Max(Math.Abs(most), 1));
        return Axis.Of(Symbols.Of(interval.Name), view: [least - margin, most + margin]);
    }

    private static Series Cloud(PalsInterval x, PalsInterval y)
    {
        int stride = (x.Samples.Length + MostDots - 1) / MostDots;
        double[] Thinned(PalsInterval interval) => [.. interval.Samples.Where((_, i) => i % stride == 0)];
        return new Series("", Thinned(x), Thinned(y), Mark.Dots, Palette.Nth(0));
    }

    private static Panel Histogram(PalsInterval interval, double[] view)
    {
        double width = (view[1] - view[0]) / Bins;
        double[] counts = new double[Bins];
        foreach (double sample in interval.Samples.Where(sample => sample >= view[0] && sample < view[1]))
            counts[Math.Min((int)((sample - view[0]) / width), Bins - 1)]++;

        double top = Headroom * Math.Max(counts.Max(), 1);
        double[] edges = [.. Enumerable.Range(0, 2 * Bins).Select(k => view[0] + (k + 1) / 2 * width)];
        Series End(double value) => new("", [value, value], [0, top], Mark.Dashed, Palette.Background);
        var outline = new Series(
            "",
            edges,
            [.. counts.SelectMany(count => new[] { count, count })],
            Mark.Line,
            Palette.Nth(0)
        );
        return new Panel(
            new Axis("", View: [0, top]) { Categories = [] },
            [End(interval.Lower), End(interval.Upper), outline]
        );
    }
}
