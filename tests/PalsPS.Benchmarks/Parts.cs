using System.Numerics;
using PalsPS.Configuration.Text;
using PalsPS.Fitting;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Constraints;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;
using PalsPS.Tests;

namespace PalsPS.Benchmarks;

/// <summary>Where the time of one file of the generic case goes, under the Poisson objective.</summary>
public class Parts
{
    private PalsSpectrum _spectrum;
    private PalsConfig _config;
    private SpectrumObjective _objective;
    private double[] _state;
    private ParameterMap _map;
    private double[] _gradient;
    private double[] _matrix;

    [GlobalSetup]
    public void Prepare()
    {
        (_, _spectrum, _config) = Reference.Case("generic");
        _config = _config with { Method = Methods.Trf };
        var data = new FitData(_spectrum, _config);
        _objective = SpectrumObjective.Of(_config.Model, data.Full);
        _state = Fitter.Fit(_spectrum, _config).State;
        _map = _objective.Space.Map(_state);
        _gradient = new double[_map.Count];
        _matrix = new double[_map.Count * _map.Count];
    }

    [Benchmark]
    public PalsSpectrum ReadFile() => SpectrumReader.Read(_spectrum.Path, ReadOptions.None)[0];

    [Benchmark]
    public PalsFit WholeFit() => Fitter.Fit(_spectrum, _config);

    [Benchmark]
    public double Evaluation() => _objective.Expand(_state, _map, _gradient, _matrix);

    [Benchmark]
    public double EvaluationWithoutDerivatives() => _objective.Value(_state);

    /// <summary>
    /// The multiply-adds that an evaluation cannot avoid, with nothing loaded or stored. For each channel: one for each
    /// of the 4 decays, their 4 sums into the model, 10 for the derivative columns, 10 weightings, and 55 for the
    /// products of 10 columns.
    /// </summary>
    [Benchmark]
    public double BareArithmetic()
    {
        Vector<double> k = new(0.999);
        Vector<double> a = k;
        Vector<double> b = a + k;
        Vector<double> c = b + k;
        Vector<double> d = c + k;
        Vector<double> e = d + k;
        Vector<double> f = e + k;
        Vector<double> g = f + k;
        Vector<double> h = g + k;
        int operations = (4 + 4 + 10 + 10 + 55) * _objective.Data.Channels;
        for (int left = operations / (8 * Vector<double>.Count); left > 0; left--)
        {
            a = Vector.MultiplyAddEstimate(k, k, a);
            b = Vector.MultiplyAddEstimate(k, k, b);
            c = Vector.MultiplyAddEstimate(k, k, c);
            d = Vector.MultiplyAddEstimate(k, k, d);
            e = Vector.MultiplyAddEstimate(k, k, e);
            f = Vector.MultiplyAddEstimate(k, k, f);
            g = Vector.MultiplyAddEstimate(k, k, g);
            h = Vector.MultiplyAddEstimate(k, k, h);
        }
        return Vector.Sum(a + b + c + d + e + f + g + h);
    }
}
