namespace PalsPS.Reporting.Charts;

/// <summary>Gives points at zero, such as an unirradiated sample, a place to the left of a logarithmic axis.</summary>
internal static class BrokenAxis
{
    /// <summary>
    /// The gap is this part of the decades that are shown, which leaves room for the mark of the break.
    /// </summary>
    private const double GapShare = 0.5;

    public static Chart WithZero(Chart chart)
    {
        static bool IsCurve(Series series) => series.IsLine || series.Mark == Mark.Band;
        double[] places =
        [
            .. chart
                .Panels.SelectMany(panel => panel?.Series ?? [])
                .Where(series => !IsCurve(series))
                .SelectMany(series => series.X),
        ];
        if (!chart.X.Logarithmic || !places.Contains(0))
            return chart;

        double start = Math.Pow(10, Math.Floor(Math.Log10(places.Where(x => x > 0).Min())));
        double zero = start / Math.Pow(10, GapShare * Math.Max(1, Math.Log10(places.Max() / start)));
        Series Moved(Series series)
        {
            // A curve ends at the break. The line of zero residuals has only its two ends, and goes on.
            if (!IsCurve(series) || series.X.Length <= 2)
                return series with { X = Array.ConvertAll(series.X, x => x == 0 ? zero : x) };
            double[] Kept(double[] all) => [.. all.Where((_, i) => series.X[i] >= start)];
            return series with
            {
                X = Kept(series.X),
                Y = Kept(series.Y),
                Errors = series.Errors is null ? null : Kept(series.Errors),
            };
        }

        return chart with
        {
            X = chart.X with { Break = [zero, start] },
            Panels = [.. chart.Panels.Select(panel => panel! with { Series = [.. panel.Series.Select(Moved)] })],
        };
    }
}
