namespace PalsPS.Reporting.Charts;

/// <summary>What the user changes about a chart. A null leaves it as it is.</summary>
internal sealed record ChartOptions(
    string? Title,
    string? XLabel,
    string? YLabel,
    double[]? XRange,
    double[]? YRange,
    bool? IsWide
)
{
    public Chart ApplyTo(Chart chart)
    {
        if (chart.Panels[0]!.X is not null && (XLabel ?? YLabel ?? (object?)XRange ?? YRange) is not null)
            throw PalsException.BadConfig(
                "Export-PalsPlot",
                "each interval has axes of its own, so labels and ranges cannot be set. Leave them out."
            );
        if (YRange is not null && (YRange.Length % 2 != 0 || YRange.Length > 2 * chart.Panels.Count))
            throw PalsException.BadConfig(
                "-YRange",
                $"give two ends for each of up to {chart.Panels.Count} panel(s), from the top. Write it as "
                    + "-YRange 0.5, 10."
            );

        Panel? Adjusted(Panel? panel, int p) =>
            panel is null
                ? null
                : panel with
                {
                    Y = Changed(panel.Y, p == 0 ? YLabel : null, YRange?.Chunk(2).ElementAtOrDefault(p), "-YRange"),
                };
        return chart with
        {
            Title = Title ?? chart.Title,
            IsWide = IsWide ?? chart.IsWide,
            X = Changed(chart.X, XLabel, XRange, "-XRange"),
            Panels = [.. chart.Panels.Select(Adjusted)],
        };
    }

    public static void RequireRising(double[]? view, bool logarithmic, string parameter)
    {
        if (
            view is [double from, double to]
            && !(from < to && double.IsFinite(to - from) && (from > 0 || !logarithmic))
        )
            throw PalsException.BadConfig(
                parameter,
                $"the range must rise, and on a logarithmic axis start above 0. Write it as {parameter} 0.5, 10."
            );
    }

    /// <summary>An axis without any label would lose its numbers too, so an empty one is a space.</summary>
    private static Axis Changed(Axis axis, string? label, double[]? view, string parameter)
    {
        RequireRising(view, axis.Logarithmic, parameter);
        return axis with { Label = label?.PadRight(1) ?? axis.Label, View = view ?? axis.View };
    }
}
