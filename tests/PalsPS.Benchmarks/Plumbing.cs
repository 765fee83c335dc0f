using PalsPS.Fitting;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Plots;
using PalsPS.Tests;
using SkiaSharp;

namespace PalsPS.Benchmarks;

/// <summary>A measured fit's picture as a PNG, by our writer and by the drawing library's.</summary>
public class Png
{
    private SKBitmap _picture;

    [GlobalSetup]
    public void Draw()
    {
        using var file = new MemoryStream();
        ChartPainter.Write(FitChart.Of(Fitter.Fit(Measured.Series("repeats")[0], PalsConfig.Defaults)), file, "png");
        using SKBitmap read = SKBitmap.Decode(file.ToArray());
        _picture = read.Copy(SKColorType.Rgba8888);
    }

    [Benchmark]
    public void Own() => PngFile.Write(Stream.Null, _picture.GetPixelSpan(), _picture.Width, _picture.Height, 300);

    /// <summary>With its fastest filter, and the same level of compression.</summary>
    [Benchmark]
    public bool Library() =>
        _picture.PeekPixels().Encode(Stream.Null, new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, 4));
}
