namespace PalsPS.Reporting.Charts;

/// <summary>Gives every axis of a chart the range that shows its data.</summary>
internal static class Views
{
    /// <summary>The part of the data's range that is left empty on either side.</summary>
    private const double Margin = 0.07;

    /// <summary>
    /// An undetermined value's bar is followed for this many usual errors, so that it does not flatten all others.
    /// </summary>
    private const double LongestBar = 5;

    /// <summary>On a logarithmic axis the view follows a bar down to this factor below its point.</summary>
    private const double LongestLogBar = 10;

    public static Chart Resolved(Chart chart)
    {
        static IEnumerable<double> Xs(Panel? panel) => panel?.Series.SelectMany(series => series.X) ?? [];
        Panel? Resolve(Panel? panel)
        {
            if (panel is null)
                return null;
            Axis y = Showing(panel.Y, Ends(panel));
            Axis? x = panel.X is { } own ? Showing(own, Xs(panel)) : null;
            return panel with { X = x, Y = y, Series = [.. panel.Series.SelectMany(series => AsLines(series, y))] };
        }
        return chart with
        {
            X = Showing(chart.X, chart.Panels.SelectMany(Xs)),
            Panels = [.. chart.Panels.Select(Resolve)],
        };
    }

    /// <summary>Upright lines get their ends from the view. Any other series stays as it is.</summary>
    private static IEnumerable<Series> AsLines(Series series, Axis y) =>
        series.Mark == Mark.Upright
            ? series.X.Select(x => series with { X = [x, x], Y = y.View!, Mark = Mark.Dashed })
            : [series];

    private static double LowerEnd(Axis axis, double value, double error) =>
        axis.Logarithmic ? Math.Max(value - error, value / LongestLogBar) : value - error;

    private static IEnumerable<double> Ends(Panel panel)
    {
        IEnumerable<Series> points = panel.Series.Where(series => series.Mark != Mark.Band);
        double[] errors = [.. points.SelectMany(series => series.Errors ?? []).Where(error => error > 0).Order()];
        double longest = errors.Length > 0 ? LongestBar * errors[(errors.Length - 1) / 2] : 0;
        foreach (Series series in panel.Series.Where(series => series.Mark != Mark.Upright))
        {
            for (int i = 0; i < series.Y.Length; i++)
            {
                double error = Math.Min(series.Errors?[i] ?? 0, longest);
                yield return LowerEnd(panel.Y, series.Y[i], error);
                yield return series.Y[i] + error;
            }
        }
    }

    private static Axis Showing(Axis axis, IEnumerable<double> values)
    {
        if (axis.View is not null)
            return axis;
        if (axis.Categories is { } names)
            return axis with { View = [-0.5, names.Count - 0.5] };

        double[] places = [.. values.Select(axis.Place).Where(double.IsFinite).DefaultIfEmpty()];
        double least = places.Min();
        double most = places.Max();

        // A single value is shown against its own size.
        double span = most > least ? most - least : Math.Abs(most);
        double margin = Margin * (span > 0 ? span : 1);
        double Value(double place) => axis.Logarithmic ? Math.Pow(10, place) : place;
        return axis with { View = [Value(least - margin), Value(most + margin)] };
    }
}
