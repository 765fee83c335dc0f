using PalsPS.Reporting.Charts;
using ScottPlot;
using SkiaSharp;
using Tick = PalsPS.Reporting.Charts.Tick;

namespace PalsPS.Reporting.Plots;

/// <summary>Draws a chart with ScottPlot's lines, symbols and labels, at the places that its layout gives.</summary>
internal sealed class ChartPainter(Picture picture, SKCanvas canvas)
{
    // In the picture's units.
    private const float LongTick = 4;
    private const float ShortTick = 2;
    private const float HalfCap = 3;

    private static readonly LineStyle Rule = new() { Width = 1, Color = Colors.Black };

    private Lettering Lettering => picture.Lettering;

    public static void Write(Chart chart, Stream stream, string format)
    {
        var picture = new Picture(format);
        var layout = new ChartLayout(chart, picture.Lettering);
        picture.Write(stream, layout.Sheet, canvas => new ChartPainter(picture, canvas).PaintAll(chart.Title, layout));
    }

    /// <summary>Everything but the legend, which a test holds against this.</summary>
    public void PaintPanels(ChartLayout layout)
    {
        using var paint = Paint.NewDisposablePaint();
        foreach (Frame frame in layout.Frames)
        {
            IEnumerable<Trace> traces = frame.Series.Select(series => Trace.Of(series, frame));
            foreach (Trace trace in traces.Where(trace => trace.Points.Length > 0))
                PaintTrace(trace, frame.Area, paint);
            PaintAxes(frame, paint);
            WriteLeft(frame);
            WriteBelow(frame);
        }

        WriteSecondScale(layout.Frames[0]);
    }

    private static IEnumerable<PixelLine> BarAt(Pixel point, (float Top, float Bottom) bar) =>
        [
            new(point.X, bar.Top, point.X, bar.Bottom),
            new(point.X - HalfCap, bar.Top, point.X + HalfCap, bar.Top),
            new(point.X - HalfCap, bar.Bottom, point.X + HalfCap, bar.Bottom),
        ];

    private void PaintAll(string title, ChartLayout layout)
    {
        PaintPanels(layout);
        layout.Legend?.Draw(canvas, layout.LegendArea);
        float left = layout.Frames[0].Area.Left;
        float right = layout.Frames.Max(frame => frame.Area.Right);
        var middle = new Pixel((left + right) / 2, ChartLayout.TitleRoom / 2);
        Lettering.Write(canvas, Lettering.Fitted(title, Lettering.Title, right - left), Lettering.Title, middle);
    }

    private void PaintTrace(Trace trace, SKRect area, Paint paint)
    {
        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.ClipRect(area);
        Series series = trace.Series;
        if (series.Mark == Mark.Dots)
        {
            PaintDots(trace);
            return;
        }

        var colour = Color.FromHex(series.Colour);
        Pixel[] points = Array.ConvertAll(trace.Points, point => new Pixel(point.X, point.Y));
        if (series.Mark == Mark.Band)
        {
            IEnumerable<Pixel> upper = points.Zip(trace.Bars!, (point, bar) => new Pixel(point.X, bar.Top));
            IEnumerable<Pixel> lower = points.Zip(trace.Bars!, (point, bar) => new Pixel(point.X, bar.Bottom));
            var fill = new FillStyle { Color = colour.WithAlpha(Styles.BandOpacity) };
            Drawing.FillPath(canvas, paint, [.. upper, .. lower.Reverse()], fill);
        }
        else
        {
            IEnumerable<PixelLine> bars = points.Zip(trace.Bars ?? [], BarAt).SelectMany(lines => lines);
            Drawing.DrawLines(canvas, paint, bars, new LineStyle { Width = 1.2f, Color = colour });
            Drawing.DrawLines(canvas, paint, points, Styles.Line(series));
            Drawing.DrawMarkers(canvas, paint, points, Styles.Marker(series));
        }
    }

    private void PaintAxes(Frame frame, Paint paint)
    {
        SKRect area = frame.Area;
        static float Length(Tick tick) => tick.Label is null ? ShortTick : LongTick;
        PixelLine Upright(Tick tick, float edge, int outwards) =>
            new(frame.Across(tick.Place), edge, frame.Across(tick.Place), edge + outwards * Length(tick));
        PixelLine Level(Tick tick) =>
            new(area.Left, frame.Down(tick.Place), area.Left - Length(tick), frame.Down(tick.Place));

        Drawing.DrawRectangle(canvas, new PixelRect(area.Left, area.Right, area.Bottom, area.Top), paint, Rule);
        Drawing.DrawLines(canvas, paint, frame.XTicks.Select(tick => Upright(tick, area.Bottom, 1)), Rule);
        Drawing.DrawLines(canvas, paint, frame.TopTicks.Select(tick => Upright(tick, area.Top, -1)), Rule);
        Drawing.DrawLines(canvas, paint, frame.YTicks.Select(Level), Rule);
    }

    /// <summary>
    /// Thousands of dots are the round ends of strokes without length, which is far quicker and smaller than circles.
    /// </summary>
    private void PaintDots(Trace trace)
    {
        using var paint = new SKPaint
        {
            Color = SKColor.Parse(trace.Series.Colour),
            IsAntialias = true,
            IsStroke = true,
            StrokeWidth = Trace.DotSize,
            StrokeCap = SKStrokeCap.Round,
        };
        if (!picture.IsVector)
        {
            canvas.DrawPoints(SKPointMode.Points, trace.Points, paint);
            return;
        }

        // Some viewers skip a stroke without any length.
        const float Stroke = 0.01f;
        using var path = new SKPath();
        foreach (SKPoint point in trace.Points)
        {
            var rounded = new SKPoint(MathF.Round(point.X, 2), MathF.Round(point.Y, 2));
            path.MoveTo(rounded);
            path.LineTo(rounded.X + Stroke, rounded.Y);
        }

        canvas.DrawPath(path, paint);
    }

    private void WriteLeft(Frame frame)
    {
        if (frame.Y.Label.Length == 0)
            return;
        SKRect area = frame.Area;
        foreach (Tick tick in frame.YTicks.Where(tick => tick.Label is not null))
        {
            var at = new Pixel(area.Left - ChartLayout.TickRoom, frame.Down(tick.Place));
            Lettering.Write(canvas, tick.Label!, Lettering.TickLabel, at, Alignment.MiddleRight);
        }

        WriteLabel(frame.Y.Label, new Pixel(ChartLayout.LabelRoom / 2 + 2, area.MidY), area.Height, isUpright: true);
    }

    private void WriteBelow(Frame frame)
    {
        if (frame.X.Label.Length == 0)
            return;
        SKRect area = frame.Area;
        float top = area.Bottom + ChartLayout.TickRoom - (frame.SlantsLabels ? 0 : 3);
        (Alignment alignment, float rotation) = frame.SlantsLabels
            ? (Alignment.MiddleRight, -45)
            : (Alignment.UpperCenter, 0);
        foreach (Tick tick in frame.XTicks.Where(tick => tick.Label is not null))
        {
            var at = new Pixel(frame.Across(tick.Place), top);
            Lettering.Write(canvas, tick.Label!, Lettering.TickLabel, at, alignment, rotation);
        }

        var middle = new Pixel(area.MidX, area.Bottom + frame.Below - ChartLayout.LabelRoom / 2 - 4);
        WriteLabel(frame.X.Label, middle, area.Width, isUpright: false);
    }

    private void WriteSecondScale(Frame frame)
    {
        if (frame.X.Above is not { } scale)
            return;
        SKRect area = frame.Area;
        float numbers = area.Top - ChartLayout.NumberRoom / 2 - ChartLayout.TickRoom / 2;
        foreach (Tick tick in frame.TopTicks)
            Lettering.Write(canvas, tick.Label!, Lettering.TickLabel, new Pixel(frame.Across(tick.Place), numbers));

        var middle = new Pixel(area.MidX, area.Top - ChartLayout.NumberRoom - ChartLayout.LabelRoom / 2 - 2);
        WriteLabel(scale.Label, middle, area.Width, isUpright: false);
    }

    private void WriteLabel(string label, Pixel middle, float side, bool isUpright)
    {
        // A label may reach a little past its panel.
        const float Overhang = 10;
        (string[] lines, float size) = Lettering.Label(label, side + Overhang);
        foreach ((int i, string line) in lines.Index())
        {
            float aside = (i - (lines.Length - 1) / 2f) * Lettering.LineHeight * size;
            Pixel at = isUpright ? middle.WithOffset(aside, 0) : middle.WithOffset(0, aside);
            Lettering.Write(canvas, line, size, at, Alignment.MiddleCenter, isUpright ? -90 : 0);
        }
    }
}
