using PalsPS.Analysis.Laws;
using PalsPS.Reporting.Charts;
using ScottPlot;

namespace PalsPS.Reporting.Plots;

/// <summary>
/// How a series looks. Series differ in shape or pattern as well as in colour, so that they survive printing in grey.
/// </summary>
internal static class Styles
{
    /// <summary>Light enough for points to be seen on it, and for two bands to overlap.</summary>
    public const double BandOpacity = 0.18;

    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledCircle,
        MarkerShape.FilledSquare,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledDiamond,
        MarkerShape.FilledTriangleDown,
        MarkerShape.OpenCircle,
        MarkerShape.OpenSquare,
        MarkerShape.OpenTriangleUp,
        MarkerShape.OpenDiamond,
        MarkerShape.OpenTriangleDown,
        MarkerShape.Eks,
        MarkerShape.Cross,
    ];

    /// <summary>The lengths of dashes and gaps.</summary>
    private static readonly float[][] Dashes =
    [
        [],
        [9, 3],
        [8, 3, 2, 3],
        [2, 2.5f],
        [8, 3, 2, 3, 2, 3],
        [15, 4],
    ];

    private static readonly float[] EvenDashes = [4, 4];

    public static MarkerStyle Marker(Series series)
    {
        float size = series.Mark switch
        {
            Mark.Dots => Trace.DotSize,
            Mark.Symbols => 4.5f,
            Mark.ErrorBars => 8,
            Mark.Limit => 11,
            Mark.Ring or Mark.Box => 16,
            _ => 0,
        };
        MarkerShape shape = series.Mark switch
        {
            Mark.Line or Mark.Dashed or Mark.Note => MarkerShape.None,
            Mark.Ring => MarkerShape.OpenCircle,
            Mark.Box => MarkerShape.OpenSquare,
            Mark.Limit => MarkerShape.OpenTriangleUp,
            _ => Shapes[series.Style % Shapes.Length],
        };
        return new MarkerStyle(shape, size, Color.FromHex(series.Colour))
        {
            LineWidth = series.Mark == Mark.Symbols ? 0.8f : 1.3f,
        };
    }

    public static LineStyle Line(Series series)
    {
        float[] dashes = series.Mark == Mark.Dashed ? EvenDashes : Dashes[series.Style % Dashes.Length];
        return new LineStyle
        {
            Width = series.IsLine ? 1.5f : 0,
            Color = Color.FromHex(series.Colour),
            Pattern = dashes.Length == 0 ? LinePattern.Solid : new LinePattern(dashes, 0, "Dashes"),
        };
    }
}
