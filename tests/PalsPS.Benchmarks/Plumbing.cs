using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Joint;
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

/// <summary>A measured series, with its work shared out by our threads and by the runtime's.</summary>
public class Sharing
{
    private (PalsSpectrum, PalsConfig)[] _runs;

    [GlobalSetup]
    public void Read() => _runs = [.. Measured.Series("silicon").Select(spectrum => (spectrum, PalsConfig.Defaults))];

    [Benchmark]
    public object Own() => new ExperimentFitter(new JointWork(-1, default)).Fit(_runs);

    [Benchmark]
    public object Library() => new ExperimentFitter(new JointWork(-1, default) { Workers = new Loops() }).Fit(_runs);

    private sealed class Loops() : Workers(-1, default)
    {
        public override void Run(int count, Action<int> piece) => Parallel.For(0, count, piece);
    }
}
