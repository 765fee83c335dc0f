using ScottPlot;
using SkiaSharp;

namespace PalsPS.Reporting.Plots;

/// <summary>Puts a drawing into a PNG, an SVG or a vector PDF.</summary>
internal static class Picture
{
    private const string Font = "PalsPS Inter";
    private const float PixelsPerUnit = 2.5f;
    private const float PointsPerUnit = 0.6f;

    // ScottPlot keeps its fonts in shared state, and runspaces may draw at the same time.
    private static readonly Lock Drawing = new();
    private static bool s_fontLoaded;

    public static void Write(Stream stream, string format, int width, int height, Action<SKCanvas> draw)
    {
        lock (Drawing)
        {
            if (!s_fontLoaded)
                Fonts.AddFontFile(Font, Assets.PathOf(Assets.Font));
            Fonts.Default = Font;
            s_fontLoaded = true;
            if (format == "png")
            {
                WritePng(stream, width, height, draw);
            }
            else if (format == "pdf")
            {
                WritePdf(stream, width, height, draw);
            }
            else
            {
                using SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, width, height), stream);
                draw(canvas);
            }
        }
    }

    /// <summary>An empty plot in the house style, to be drawn beside others on one canvas.</summary>
    public static Plot NewPlot()
    {
        var plot = new Plot();
        plot.Font.Set(Font);
        plot.HideGrid();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        foreach (IAxis axis in plot.Axes.GetAxes())
        {
            axis.Label.Bold = false;
            axis.Label.FontSize = 17;
            axis.Label.FontName = Font;
            axis.TickLabelStyle.FontSize = 15;
            axis.TickLabelStyle.FontName = Font;
        }
        LabelStyle title = plot.Axes.Title.Label;
        title.Bold = false;
        title.FontSize = 16;
        title.FontName = Font;
        plot.Legend.FontName = Font;
        plot.Legend.FontSize = 14;
        return plot;
    }

    private static void WritePng(Stream stream, int width, int height, Action<SKCanvas> draw)
    {
        using var surface = SKSurface.Create(
            new SKImageInfo((int)(width * PixelsPerUnit), (int)(height * PixelsPerUnit))
        );
        surface.Canvas.Clear(SKColors.White);
        surface.Canvas.Scale(PixelsPerUnit);
        draw(surface.Canvas);
        using SKPixmap pixels = surface.PeekPixels();
        using SKData data = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, 4))!;
        data.SaveTo(stream);
    }

    private static void WritePdf(Stream stream, int width, int height, Action<SKCanvas> draw)
    {
        using var document = SKDocument.CreatePdf(stream);
        SKCanvas canvas = document.BeginPage(width * PointsPerUnit, height * PointsPerUnit);
        canvas.Scale(PointsPerUnit);
        draw(canvas);
        document.EndPage();
        document.Close();
    }
}
