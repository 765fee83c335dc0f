using PalsPS.Models.Parameters;
using PalsPS.Reporting.Charts;
using SkiaSharp;

namespace PalsPS.Reporting.Plots;

/// <summary>One panel in its place on a picture.</summary>
internal sealed record Frame(SKRect Area, Axis X, Axis Y, IReadOnlyList<Series> Series, Tick[] XTicks, Tick[] YTicks)
{
    /// <summary>True if the numbers or names along the x axis are too wide to stand side by side.</summary>
    public bool SlantsLabels { get; init; }

    /// <summary>The room that the x axis takes below the panel.</summary>
    public float Below { get; init; }

    /// <summary>Those of the second scale, which only the first panel has.</summary>
    public Tick[] TopTicks { get; init; } = [];

    public float Across(double place) => (float)(Area.Left + Area.Width * Part(X, place));

    public float Down(double place) => (float)(Area.Bottom - Area.Height * Part(Y, place));

    /// <summary>What lies far outside is drawn at this distance, in widths or heights of the panel.</summary>
    private static double Part(Axis axis, double place)
    {
        const double Farthest = 100;
        double from = axis.Place(axis.View![0]);
        return Math.Clamp((place - from) / (axis.Place(axis.View[1]) - from), -Farthest, Farthest);
    }
}
