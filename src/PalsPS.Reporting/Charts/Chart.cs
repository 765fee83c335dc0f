using System.Text.Json.Serialization;
using PalsPS.Analysis.Laws;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Charts;

internal enum Mark
{
    Line,
    Dashed,
    Dots,
    ErrorBars,
    Symbols,

    /// <summary>Around a point of another series.</summary>
    Ring,
    Box,

    /// <summary>A line over the whole height at each X, for a value that could be anything.</summary>
    Upright,

    /// <summary>The area between Y − error and Y + error.</summary>
    Band,

    /// <summary>A line of text in the legend, without any points.</summary>
    Note,

    /// <summary>A triangle that points up from a lower limit.</summary>
    Limit,
}

/// <summary>One curve or set of points. An empty name keeps it out of the legend.</summary>
internal sealed record Series(string Name, double[] X, double[] Y, Mark Mark, string Colour, double[]? Errors = null)
{
    /// <summary>Its number among its kind, which picks the shape of its symbols or the pattern of its line.</summary>
    public int Style { get; init; }

    public bool IsLine => Mark is Mark.Line or Mark.Dashed;
}

internal sealed record Axis(string Label, bool Logarithmic = false, double[]? View = null)
{
    /// <summary>The names of the places 0, 1, 2 and so on, where the axis has no numbers.</summary>
    [JsonIgnore]
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>What it shows, if other units can be asked for.</summary>
    [JsonIgnore]
    public Symbol? Symbol { get; init; }

    /// <summary>A second scale along the top of the first panel.</summary>
    [JsonIgnore]
    public SecondScale? Above { get; init; }

    /// <summary>On a broken logarithmic axis: where zero is drawn, and where the true scale begins.</summary>
    [JsonIgnore]
    public double[]? Break { get; init; }

    public static Axis Of(Symbol symbol, bool logarithmic = false, double[]? view = null) =>
        new(symbol.ToString(), logarithmic, view) { Symbol = symbol };

    /// <summary>Where a value lies: a logarithmic axis is drawn as the logarithm.</summary>
    public double Place(double value) => Logarithmic ? Math.Log10(value) : value;
}

/// <summary>Another quantity along an axis, such as T along 1000/T.</summary>
/// <param name="FromAxis">Its value at a value of the axis.</param>
/// <param name="SpansDecades">True if its numbers go 1, 2, 5, 10, and false if they go in equal steps.</param>
internal sealed record SecondScale(
    string Label,
    Func<double, double> FromAxis,
    Func<double, double> ToAxis,
    bool SpansDecades
);

/// <paramref name="Height"/> is relative to that of a panel that stands alone, and 0 for a square.
internal sealed record Panel(Axis Y, IReadOnlyList<Series> Series, double Height = 1)
{
    /// <summary>Null for the chart's, which only the lowest panel labels.</summary>
    public Axis? X { get; init; }
}

/// <summary>
/// A picture, described once and then drawn as PNG, SVG, PDF or HTML. Its panels fill rows from the top, and a null
/// leaves a place empty.
/// </summary>
internal sealed record Chart(string Title, Axis X, IReadOnlyList<Panel?> Panels)
{
    public int Columns { get; init; } = 1;

    /// <summary>True for the width of a page, and false for one column of a journal.</summary>
    public bool IsWide { get; init; }

    /// <summary>Shown beside the picture on a page. The first row is the heading.</summary>
    public IReadOnlyList<string[]> Table { get; init; } = [];

    public IReadOnlyList<string> Remarks { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The series of the legend: those that have a name, and of those that look alike only one.</summary>
    public Series[] Named =>
        [
            .. Panels
                .SelectMany(panel => panel?.Series ?? [])
                .Where(series => series.Name.Length > 0)
                .DistinctBy(series => (series.Name, series.Colour, series.Style)),
        ];
}
