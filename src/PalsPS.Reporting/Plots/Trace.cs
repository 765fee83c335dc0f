using PalsPS.Reporting.Charts;
using SkiaSharp;

namespace PalsPS.Reporting.Plots;

/// <summary>
/// The points of a series that can be seen, in the picture's units. A long spectrum has a hundred times more.
/// </summary>
/// <param name="Bars">The top and the bottom of each point's error bar, if the series has them.</param>
internal sealed record Trace(Series Series, SKPoint[] Points, (float Top, float Bottom)[]? Bars)
{
    public const float DotSize = 3;

    /// <summary>Dots that lie closer than this cover each other.</summary>
    private const float DotCell = 0.6f;

    /// <summary>A line is drawn to this precision, an eighth of a pixel on a page.</summary>
    private const float LinePrecision = 0.05f;

    /// <summary>Room for a symbol, and a little more.</summary>
    private const float Clearance = 7;

    public static Trace Of(Series series, Frame frame)
    {
        SKRect near = SKRect.Inflate(frame.Area, Clearance, Clearance);
        List<SKPoint> points = [];
        List<(float, float)> bars = [];
        HashSet<(int, int)> taken = [];
        for (int i = 0; i < series.X.Length; i++)
        {
            // On a logarithmic axis a line goes down to zero, and a point at zero has no place.
            double y = frame.Y.Logarithmic && series.IsLine ? Math.Max(series.Y[i], 0) : series.Y[i];
            var point = new SKPoint(frame.Across(frame.X.Place(series.X[i])), frame.Down(frame.Y.Place(y)));
            bool isHidden = !series.IsLine && series.Errors is null && !near.Contains(point);
            if (isHidden || !float.IsFinite(point.X + point.Y))
                continue;
            if (series.Mark == Mark.Dots && !taken.Add(((int)(point.X / DotCell), (int)(point.Y / DotCell))))
                continue;
            points.Add(series.IsLine ? point with { Y = Math.Min(point.Y, near.Bottom + frame.Area.Height) } : point);
            if (series.Errors is not { } errors)
                continue;
            // A bar that reaches zero leaves a logarithmic panel through its floor, and shows no end.
            double lowest = frame.Y.Logarithmic ? Math.Max(y - errors[i], 0) : y - errors[i];
            bars.Add((frame.Down(frame.Y.Place(y + errors[i])), frame.Down(frame.Y.Place(lowest))));
        }

        SKPoint[] shown = series.IsLine ? Simplified([.. points]) : [.. points];
        return new Trace(series, shown, series.Errors is null ? null : [.. bars]);
    }

    /// <summary>True if a point, an error bar or a piece of the line comes near the box.</summary>
    public bool Touches(SKRect box)
    {
        box.Inflate(Clearance, Clearance);
        for (int i = 0; i < Points.Length; i++)
        {
            (SKPoint from, SKPoint to) = Bars is null
                ? (Points[i], Points[Series.IsLine ? Math.Max(i - 1, 0) : i])
                : (Points[i] with { Y = Bars[i].Top }, Points[i] with { Y = Bars[i].Bottom });
            int steps = 1 + (int)(SKPoint.Distance(from, to) / DotSize);
            for (float step = 0; step <= steps; step++)
            {
                if (box.Contains(float.Lerp(from.X, to.X, step / steps), float.Lerp(from.Y, to.Y, step / steps)))
                    return true;
            }
        }

        return false;
    }

    /// <summary>A point's signed distance from the line through a and b, times their distance.</summary>
    private static float Side(SKPoint a, SKPoint b, SKPoint point) =>
        (b.X - a.X) * (point.Y - a.Y) - (b.Y - a.Y) * (point.X - a.X);

    /// <summary>
    /// Douglas and Peucker's rule: a stretch keeps its farthest point from the chord, until none is far.
    /// </summary>
    private static SKPoint[] Simplified(SKPoint[] points)
    {
        if (points.Length <= 2)
            return points;
        List<SKPoint> kept = [points[0]];
        var stretches = new Stack<(int From, int To)>([(0, points.Length - 1)]);
        while (stretches.TryPop(out (int From, int To) stretch))
        {
            (SKPoint a, SKPoint b) = (points[stretch.From], points[stretch.To]);
            int farthest = -1;
            float most = LinePrecision * SKPoint.Distance(a, b);
            for (int i = stretch.From + 1; i < stretch.To; i++)
            {
                float distance = Math.Abs(Side(a, b, points[i]));
                if (distance > most)
                    (farthest, most) = (i, distance);
            }

            if (farthest < 0)
            {
                kept.Add(b);
                continue;
            }

            stretches.Push((farthest, stretch.To));
            stretches.Push((stretch.From, farthest));
        }

        return [.. kept];
    }
}
