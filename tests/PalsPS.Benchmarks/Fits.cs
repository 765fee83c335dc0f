using PalsPS.Configuration;
using PalsPS.Configuration.Layers;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Tests;

namespace PalsPS.Benchmarks;

/// <summary>Whole fits of the reference cases, with their errors and warnings.</summary>
public class Fits
{
    private PalsSpectrum _spectrum;
    private PalsConfig _config;

    public static IEnumerable<string> Cases => Reference.Json("cases/cases.json").Select(entry => entry.Key);

    [ParamsSource(nameof(Cases))]
    public string Case { get; set; }

    [Params("chi2", "poisson")]
    public string Objective { get; set; }

    [GlobalSetup]
    public void Read()
    {
        (_, _spectrum, _config) = Reference.Case(Case);
        _config = _config with { Method = Methods.Trf, Objective = Objective };
    }

    [Benchmark]
    public PalsFit Trf() => Fitter.Fit(_spectrum, _config);
}

/// <summary>The global search on the generic case, with every free start value removed.</summary>
public class Search
{
    private PalsSpectrum _spectrum;
    private PalsConfig _config;

    [Params("chi2", "poisson")]
    public string Objective { get; set; }

    [GlobalSetup]
    public void Read()
    {
        (_, _spectrum, _config) = Reference.Case("generic");
        _spectrum = _spectrum with { Fwhm = null };
        _config = _config with
        {
            Method = Methods.Auto,
            Objective = Objective,
            Model = _config.Model.Map((p, _) => p.Free ? p with { Value = null } : p),
        };
    }

    [Benchmark]
    public PalsFit Auto() => Fitter.Fit(_spectrum, _config);
}

/// <summary>The generic case's own model, simulated and fitted with free tails and without any.</summary>
public class Tails
{
    /// <summary>The number of steps depends on the noise, so one spectrum would not do.</summary>
    private const int Spectra = 20;

    private PalsSpectrum[] _spectra;
    private PalsConfig _config;

    [Params(false, true)]
    public bool WithTails { get; set; }

    [GlobalSetup]
    public void Simulate()
    {
        Settings settings = ConfigReader.Read(Path.Combine(Reference.Repository, "configs", "paper-generic.ini"));
        const string Tied = "[resolution]\nleft_tail = 0.05\nright_tail = 0.05\n[ties]\nLeftTail1 = RightTail1\n";
        _config = ConfigReader.Bind(settings.With(IniFile.Parse(WithTails ? Tied : "", "tails"))) with
        {
            Method = Methods.Trf,
            Objective = Objectives.Poisson,
        };
        _spectra = [.. Enumerable.Range(1, Spectra).Select(seed => new Simulator(_config).Draw("generic", seed))];
    }

    [Benchmark]
    public PalsFit[] Local() => Array.ConvertAll(_spectra, spectrum => Fitter.Fit(spectrum, _config));
}
