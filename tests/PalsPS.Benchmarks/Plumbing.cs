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

/// <summary>Four measured series, with their work shared out by our threads and by the runtime's.</summary>
internal static class Sharing
{
    private static readonly string[] Names = ["repeats", "silicon", "zirconia", "kapton"];

    public static IEnumerable<object> Time()
    {
        PalsSpectrum[][] all = Array.ConvertAll(Names, Measured.Series);
        void Fit(Workers workers)
        {
            foreach (PalsSpectrum[] series in all)
            {
                var fitter = new ExperimentFitter(new JointWork(-1, default) { Workers = workers });
                fitter.Fit([.. series.Select(spectrum => (spectrum, PalsConfig.Defaults))]);
            }
        }

        return Turns.Time(("Own", () => Fit(new Workers(-1, default))), ("Library", () => Fit(new Loops())));
    }

    /// <summary>The scheduler keeps loops within loops to -ThrottleLimit, as ours does.</summary>
    private sealed class Loops() : Workers(-1, default)
    {
        private readonly ParallelOptions _limited = new()
        {
            TaskScheduler = new ConcurrentExclusiveSchedulerPair(
                TaskScheduler.Default,
                Environment.ProcessorCount
            ).ConcurrentScheduler,
        };

        public override void Run(int count, Action<int> piece) => Parallel.For(0, count, _limited, piece);
    }
}
