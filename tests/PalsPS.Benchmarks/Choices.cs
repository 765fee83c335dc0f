using System.Diagnostics;
using PalsPS.Fitting;
using PalsPS.Spectra;
using PalsPS.Tests;

namespace PalsPS.Benchmarks;

/// <summary>
/// The choice of a model for one spectrum in 2,048 channels, and in the 16,384 that were summed to them.
/// </summary>
public class Channels
{
    private PalsSpectrum _spectrum;

    [Params(2048, 16384)]
    public int Count { get; set; }

    [GlobalSetup]
    public void Simulate()
    {
        const int Finest = 16384;
        PalsSpectrum fine = new Simulator(Simulated.Truth(Finest)).Draw("fine", 1) with { Truth = null, Fwhm = null };
        _spectrum = new ReadOptions(Rebin: Finest / Count).ApplyTo(fine);
    }

    [Benchmark]
    public PalsFit Choose() => Fitter.Fit(_spectrum, PalsConfig.Defaults);
}

/// <summary>The 24 measured runs of one sample.</summary>
public class Repeats
{
    private (PalsSpectrum Spectrum, PalsConfig Config)[] _runs;

    [GlobalSetup]
    public void Read() => _runs = [.. Measured.Series("repeats").Select(spectrum => (spectrum, PalsConfig.Defaults))];

    [Benchmark]
    public PalsFit[] EachAlone() => Array.ConvertAll(_runs, run => Fitter.Fit(run.Spectrum, run.Config));

    [Benchmark]
    public object SeriesOnOne() => Simulated.Fit(_runs, threads: 1);
}
