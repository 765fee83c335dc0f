namespace PalsPS.Reporting.Plots;

internal enum Mark
{
    Line,
    Dashed,
    Dots,
    ErrorBars,
}

/// <summary>One curve or set of points. An empty name keeps it out of the legend.</summary>
internal sealed record Series(string Name, double[] X, double[] Y, Mark Mark, string Colour, double[]? Errors = null);

/// <summary>
/// <paramref name="View"/> is the range shown at first; null fits the data. <paramref name="Step"/> spaces the ticks of
/// an axis too short to choose its own.
/// </summary>
internal sealed record Axis(string Label, bool Logarithmic = false, double[]? View = null, double? Step = null);

internal sealed record Panel(Axis Y, IReadOnlyList<Series> Series);

/// <summary>
/// A picture, described once and then drawn as PNG, SVG, PDF or HTML. A second panel lies below the first and shares
/// its x axis.
/// </summary>
internal sealed record Chart(string Title, Axis X, IReadOnlyList<Panel> Panels)
{
    /// <summary>Shown beside the picture on a page. The first row is the heading.</summary>
    public IReadOnlyList<string[]> Table { get; init; } = [];

    public IReadOnlyList<string> Remarks { get; init; } = [];
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Chart Adjusted(string? title, string? x, string? y, double[]? view) =>
        this with
        {
            Title = title ?? Title,
            X = X with { Label = x ?? X.Label, View = view ?? X.View },
            Panels = [Panels[0] with { Y = Panels[0].Y with { Label = y ?? Panels[0].Y.Label } }, .. Panels.Skip(1)],
        };
}
