using PalsPS.Reporting.Charts;
using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;
using Tick = PalsPS.Reporting.Charts.Tick;

namespace PalsPS.Reporting.Plots;

/// <summary>
/// Draws a chart with ScottPlot. Each panel's plot has the picture's own units, in which its traces are given.
/// </summary>
internal sealed class ChartPainter(Picture picture, SKCanvas canvas)
{
    private Lettering Lettering => picture.Lettering;

    public static void Write(Chart chart, Stream stream, string format)
    {
        var picture = new Picture(format);
        var layout = new ChartLayout(chart, picture.Lettering);
        picture.Write(stream, layout.Sheet, canvas => new ChartPainter(picture, canvas).Paint(chart.Title, layout));
    }

    /// <summary>Everything but the legend, which a test holds against this.</summary>
    public void PaintPanels(ChartLayout layout)
    {
        foreach (Frame frame in layout.Frames)
        {
            PaintPanel(frame, layout.Sheet);
            WriteLabels(frame);
        }

        WriteSecondScale(layout.Frames[0]);
    }

    private static NumericManual Marks(Tick[] ticks, Func<double, float> position, bool numbered)
    {
        var marks = new NumericManual();
        foreach (Tick tick in ticks)
        {
            if (tick.Label is null)
                marks.AddMinor(position(tick.Place));
            else
                marks.AddMajor(position(tick.Place), numbered ? tick.Label : "");
        }

        return marks;
    }

    private static void Add(Plot plot, Trace trace)
    {
        double[] xs = [.. trace.Points.Select(point => (double)point.X)];
        double[] ys = [.. trace.Points.Select(point => (double)-point.Y)];
        if (trace.Bars is { } bars)
        {
            double[] above = [.. bars.Select((bar, i) => -bar.Top - ys[i])];
            double[] below = [.. bars.Select((bar, i) => ys[i] + bar.Bottom)];
            plot.Add.Plottable(
                new ScottPlot.Plottables.ErrorBar(xs, ys, null, null, above, below)
                {
                    Color = Color.FromHex(trace.Series.Colour),
                    LineWidth = 1.2f,
                }
            );
        }

        ScottPlot.Plottables.Scatter scatter = plot.Add.Scatter(xs, ys);
        scatter.LineStyle = Styles.Line(trace.Series);
        scatter.MarkerStyle = Styles.Marker(trace.Series);
    }

    private static void AddBand(Plot plot, Trace trace)
    {
        IEnumerable<Coordinates> upper = trace.Points.Zip(trace.Bars!, (point, bar) =>
            new Coordinates(point.X, -bar.Top)
        );
        IEnumerable<Coordinates> lower = trace.Points.Zip(trace.Bars!, (point, bar) =>
            new Coordinates(point.X, -bar.Bottom)
        );
        ScottPlot.Plottables.Polygon band = plot.Add.Polygon([.. upper, .. lower.Reverse()]);
        band.FillColor = Color.FromHex(trace.Series.Colour).WithAlpha(Styles.BandOpacity);
        band.LineWidth = 0;
    }

    private void Paint(string title, ChartLayout layout)
    {
        PaintPanels(layout);
        layout.Legend?.Draw(canvas, layout.LegendArea);
        float left = layout.Frames[0].Area.Left;
        float right = layout.Frames.Max(frame => frame.Area.Right);
        var middle = new Pixel((left + right) / 2, ChartLayout.TitleRoom / 2);
        Lettering.Write(
            canvas,
            Lettering.Fitted(title, Lettering.Title, right - left),
            Lettering.Title,
            middle,
            Alignment.MiddleCenter
        );
    }

    private void PaintPanel(Frame frame, Sheet sheet)
    {
        using Plot plot = picture.NewPlot();
        foreach (
            Trace trace in frame
                .Series.Select(series => Trace.Of(series, frame))
                .Where(trace => trace.Points.Length > 0)
        )
        {
            if (trace.Series.Mark == Mark.Dots)
                PaintDots(trace, frame.Area);
            else if (trace.Series.Mark == Mark.Band)
                AddBand(plot, trace);
            else
                Add(plot, trace);
        }

        // ScottPlot leaves out the axes that nothing is plotted on.
        plot.Add.Marker(0, 0, MarkerShape.None);
        if (frame.TopTicks.Length > 0)
            plot.Add.Marker(0, 0, MarkerShape.None).Axes.XAxis = plot.Axes.Top;

        // A picture counts downwards and a plot upwards, so heights are negated.
        SKRect area = frame.Area;
        plot.Axes.SetLimits(area.Left, area.Right, -area.Bottom, -area.Top);
        plot.Axes.Bottom.TickGenerator = Marks(frame.XTicks, frame.Across, numbered: false);
        plot.Axes.Top.Range.Set(area.Left, area.Right);
        plot.Axes.Top.TickGenerator = Marks(frame.TopTicks, frame.Across, numbered: false);
        plot.Axes.Left.TickGenerator = Marks(frame.YTicks, place => -frame.Down(place), frame.Y.Label.Length > 0);
        plot.Layout.Fixed(new PixelRect(area.Left, area.Right, area.Bottom, area.Top));
        int saved = canvas.Save();
        plot.Render(canvas, sheet.Width, sheet.Height);
        canvas.RestoreToCount(saved);
    }

    /// <summary>
    /// Thousands of dots are the round ends of strokes without length, which is far quicker and smaller than circles.
    /// </summary>
    private void PaintDots(Trace trace, SKRect area)
    {
        using var paint = new SKPaint
        {
            Color = SKColor.Parse(trace.Series.Colour),
            IsAntialias = true,
            IsStroke = true,
            StrokeWidth = Trace.DotSize,
            StrokeCap = SKStrokeCap.Round,
        };
        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.ClipRect(area);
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

    /// <summary>These may hold users' names, so each gets a font that has its letters.</summary>
    private void WriteLabels(Frame frame)
    {
        SKRect area = frame.Area;
        if (frame.Y.Label.Length > 0)
            WriteLabel(
                frame.Y.Label,
                new Pixel(ChartLayout.LabelRoom / 2 + 2, area.MidY),
                area.Height,
                isUpright: true
            );

        if (frame.X.Label.Length == 0)
            return;
        foreach (Tick tick in frame.XTicks.Where(tick => tick.Label is not null))
        {
            var at = new Pixel(
                frame.Across(tick.Place),
                area.Bottom + ChartLayout.TickRoom - (frame.SlantsLabels ? 0 : 3)
            );
            Lettering.Write(
                canvas,
                tick.Label!,
                Lettering.TickLabel,
                at,
                frame.SlantsLabels ? Alignment.MiddleRight : Alignment.UpperCenter,
                frame.SlantsLabels ? -45 : 0
            );
        }

        var middle = new Pixel(area.MidX, area.Bottom + frame.Below - ChartLayout.LabelRoom / 2 - 4);
        WriteLabel(frame.X.Label, middle, area.Width, isUpright: false);
    }

    private void WriteSecondScale(Frame frame)
    {
        if (frame.X.Above is not { } scale)
            return;
        float numbers = frame.Area.Top - ChartLayout.NumberRoom / 2 - ChartLayout.TickRoom / 2;
        foreach (Tick tick in frame.TopTicks)
            Lettering.Write(
                canvas,
                tick.Label!,
                Lettering.TickLabel,
                new Pixel(frame.Across(tick.Place), numbers),
                Alignment.MiddleCenter
            );

        var middle = new Pixel(
            frame.Area.MidX,
            frame.Area.Top - ChartLayout.NumberRoom - ChartLayout.LabelRoom / 2 - 2
        );
        WriteLabel(scale.Label, middle, frame.Area.Width, isUpright: false);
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
