using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Fitting;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;
using static System.FormattableString;

namespace PalsPS.Benchmarks;

/// <summary>Each task at one size and at ten times that size.</summary>
public class Scaling
{
    private (PalsSpectrum Spectrum, PalsConfig Config)[] _series;
    private (PalsSpectrum Spectrum, PalsConfig Config) _long;
    private string _file;

    [Params(1, 10)]
    public int Size { get; set; }

    [GlobalSetup(Target = nameof(Joint))]
    public void SimulateSeries()
    {
        const string Metal =
            "[spectrum]\nchannel_width = 0.0065\nzero_channel = 200\n[window]\nfirst = 160\nlast = 2000\n"
            + "[simulation]\nchannels = 2048\ncounts = 5e6\n[sample]\nmodel = trapping\n";
        PalsConfig bare = ConfigReader.Parse(Metal, "bare");
        _series =
        [
            .. LifetimeBasis
                .Grid(0.5, 20, 20 * Size)
                .Select(
                    (kappa, i) =>
                        (
                            new Simulator(
                                ConfigReader.Parse(
                                    $"{Metal}bulk_tau = 0.105\ndefect_tau = 0.2\nkappa = {Numbers.Exact(kappa)}\n"
                                        + "[resolution]\nfwhm = 0.25\n[background]\nlevel = 50",
                                    "truth"
                                )
                            ).Draw("metal", i),
                            bare
                        )
                ),
        ];
    }

    [GlobalSetup(Target = nameof(Series))]
    public void SimulateUnaidedSeries() => _series = Simulated.Series(20 * Size, channels: 2048);

    [GlobalSetup(Target = nameof(Campaign))]
    public void SimulateCampaign() => _series = Simulated.Campaign(20 * Size);

    /// <summary>The same decay in ten times as many channels, so that the prompt grows with the tail.</summary>
    [GlobalSetup(Target = nameof(Window))]
    public void SimulateLongSpectrum()
    {
        string ini = Invariant(
            $"""
            [spectrum]
            channel_width = {0.01 / Size}
            zero_channel = {100 * Size}
            [window]
            first = 1
            last = {2000 * Size}
            [simulation]
            channels = {2000 * Size}
            [sample]
            tau = 0.15, 0.4, 2
            intensity = 0.2, 0.5, 0.3
            [resolution]
            fwhm = 0.25
            shift = 0
            [background]
            level = {100.0 / Size}
            [fit]
            method = trf
            """
        );
        PalsConfig config = ConfigReader.Parse(ini, "long");
        _long = (new Simulator(config).Draw("long", 1), config);
    }

    [GlobalSetup(Target = nameof(Read))]
    public void WriteFile()
    {
        _file = Path.GetTempFileName();
        PalsConfig config = ConfigReader.Parse(
            "[spectrum]\nchannel_width = 0.001\n[sample]\ntau = 2\n[resolution]\nfwhm = 0.25\n[background]\nlevel = "
                + $"50\n[simulation]\nchannels = {Numbers.Exact(200_000 * Size)}",
            "read"
        );
        SpectrumWriter.Write(new Simulator(config).Draw("read", 1) with { Truth = null }, _file, replace: true);
    }

    [GlobalCleanup(Target = nameof(Read))]
    public void DeleteFile() => File.Delete(_file);

    [Benchmark]
    public PalsFit[] Joint() =>
        new ExperimentFitter(new JointWork(1, default)).FitJointly(_series, ["BulkTau", "DefectTau1"]);

    [Benchmark]
    public object Series() => Simulated.Fit(_series, threads: 1);

    [Benchmark]
    public object Campaign() => Simulated.Fit(_series, threads: 1);

    [Benchmark]
    public PalsFit Window() => Fitter.Fit(_long.Spectrum, _long.Config);

    [Benchmark]
    public PalsSpectrum Read() => SpectrumReader.Read(_file, ReadOptions.None)[0];
}
