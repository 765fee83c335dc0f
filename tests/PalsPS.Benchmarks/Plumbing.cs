using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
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

/// <summary>A step of a joint fit of eight spectra, shared out by our threads and by the runtime's.</summary>
public class Sharing
{
    private const int Spectra = 8;

    private readonly Workers _workers = new(threads: -1, default);
    private SpectrumObjective[] _objectives;
    private double[] _state;

    [GlobalSetup]
    public void Prepare()
    {
        PalsFit fit = Fitter.Fit(Measured.Series("repeats")[0], PalsConfig.Defaults);
        BinnedCounts counts = new FitData(fit.Spectrum, fit.Config).Coarse;
        _objectives = [.. Enumerable.Range(0, 2 * Spectra).Select(_ => SpectrumObjective.Of(fit.Model, counts))];
        _state = fit.State;
    }

    [Benchmark]
    public void Own() => Step(() => _workers.Run(Spectra, Evaluate));

    [Benchmark]
    public void Library() => Step(() => Parallel.For(0, Spectra, Evaluate));

    /// <summary>Solving for the next step takes about as long as the evaluations, on one thread.</summary>
    private void Step(Action evaluateAll)
    {
        evaluateAll();
        for (int b = Spectra; b < 2 * Spectra; b++)
            Evaluate(b);
    }

    private void Evaluate(int spectrum) => _objectives[spectrum].Value(_state);
}
