using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using SkiaSharp;

namespace PalsPS.Reporting.Plots;

/// <summary>One PNG, SVG or vector PDF. Pictures share nothing that changes, so several can be drawn at once.</summary>
internal sealed class Picture(string format)
{
    public Lettering Lettering { get; } = new(embedded: format == "pdf");

    public bool IsVector => format != "png";

    /// <summary>Skia draws into memory. If the disk failed within its code, the whole process would end.</summary>
    public void Write(Stream stream, Sheet sheet, Action<SKCanvas> draw)
    {
        if (IsVector)
            stream.Write(format == "pdf" ? Pdf(sheet, draw) : Svg(sheet, draw));
        else
            WritePng(stream, sheet, draw);
    }

    private static void WritePng(Stream stream, Sheet sheet, Action<SKCanvas> draw)
    {
        const double PointsPerInch = 72;
        var size = new SKImageInfo(
            (int)(sheet.Width * sheet.PixelsPerUnit),
            (int)(sheet.Height * sheet.PixelsPerUnit),
            SKColorType.Rgba8888,
            SKAlphaType.Premul
        );

        // Fresh memory for each picture would take longer to clear than the picture takes to draw.
        byte[] pixels = ArrayPool<byte>.Shared.Rent(size.BytesSize);
        using (var pinned = new PinnedGCHandle<byte[]>(pixels))
        using (var surface = SKSurface.Create(size, Marshal.UnsafeAddrOfPinnedArrayElement(pixels, 0)))
        {
            surface.Canvas.Clear(SKColors.White);
            surface.Canvas.Scale(sheet.PixelsPerUnit);
            draw(surface.Canvas);
        }

        double pixelsPerInch = PointsPerInch * sheet.PixelsPerUnit / sheet.PointsPerUnit;
        PngFile.Write(stream, pixels, size.Width, size.Height, pixelsPerInch);
        ArrayPool<byte>.Shared.Return(pixels);
    }

    private static byte[] Pdf(Sheet sheet, Action<SKCanvas> draw)
    {
        using var drawn = new MemoryStream();
        using var document = SKDocument.CreatePdf(drawn);
        SKCanvas canvas = document.BeginPage(sheet.Width * sheet.PointsPerUnit, sheet.Height * sheet.PointsPerUnit);
        canvas.Scale(sheet.PointsPerUnit);
        draw(canvas);
        document.EndPage();
        document.Close();
        return drawn.ToArray();
    }

    /// <summary>An SVG only names its fonts, and a viewer that lacks one should fall back on a like one.</summary>
    private static byte[] Svg(Sheet sheet, Action<SKCanvas> draw)
    {
        using var drawn = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, sheet.Width, sheet.Height), drawn))
        {
            using var white = new SKPaint { Color = SKColors.White };
            canvas.DrawRect(0, 0, sheet.Width, sheet.Height, white);
            draw(canvas);
        }

        string svg = Encoding.UTF8.GetString(drawn.ToArray());
        const string Family = " font-family=\"Inter";
        svg = svg.Replace($"{Family}\"", $"{Family}, Helvetica, Arial, sans-serif\"", StringComparison.Ordinal);
        return Encoding.UTF8.GetBytes(svg);
    }
}

/// <summary>A picture's size in its own units, and what a unit is in print and in a PNG.</summary>
internal sealed record Sheet(int Width, int Height, float PointsPerUnit, float PixelsPerUnit)
{
    /// <summary>169 mm at 300 dpi, with numbers of 9 points. The height is that of a lone panel.</summary>
    public static Sheet Page { get; } = new(800, 360, 0.6f, 2.5f);

    /// <summary>86 mm at 600 dpi, with numbers of 8 points.</summary>
    public static Sheet Column { get; } = new(460, 270, 0.53f, 4.42f);
}
