using MathNet.Numerics.Distributions;
using PalsPS.Common;
using PalsPS.Fitting.Results;
using PalsPS.Models;
using PalsPS.Models.Columns;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;
using PalsPS.Spectra;

namespace PalsPS.Fitting;

/// <summary>Draws spectra from the same model that is fitted.</summary>
internal sealed class Simulator
{
    /// <summary>A usual analyser's length, with a tenth of it before the peak.</summary>
    private const int UsualChannels = 4096;
    private const int PartsBeforePeak = 10;

    /// <summary>With less of the signal than this in the channels, the peak is not among them.</summary>
    private const double LeastSignal = 1e-9;

    private readonly PalsConfig _config;
    private readonly string _place;
    private readonly double _width;
    private readonly double _zero;
    private readonly double _fwhm;
    private readonly double[] _expected;
    private readonly IReadOnlyDictionary<string, double> _truth;

    public Simulator(PalsConfig config)
    {
        _config = config;
        _place = Path.GetFileName(config.Path) ?? "New-PalsSpectrum";
        _width = config.ChannelWidth
            ?? throw Error(
                "a simulation needs a time scale. Pass -ChannelWidth (ns), or set channel_width under [spectrum]."
            );
        int channels = config.SimulationChannels ?? Math.Clamp(config.LastChannel ?? 0, UsualChannels, Limits.Channels);
        _zero = config.ZeroChannel ?? channels / PartsBeforePeak;

        PalsModel model = config.Model.Settled().WithCurveWidth(config.Model.Curve?.Width ?? _width);
        double[] state = TrueState(model);
        _fwhm = state[model.Layout[Quantity.Fwhm]];
        _expected = Expected(model, state, channels);
        if (config.SimulationNoise && _expected.Max() > Limits.NoisyCount)
        {
            throw Error(
                "noise can be drawn for up to 1e9 counts in a channel. "
                    + "Lower counts under [simulation], or pass -NoNoise."
            );
        }

        double[] sorted = Array.ConvertAll(model.Layout.RisingOrder(state), i => state[i]);
        List<ReportedParameter> truth = ReportedParameter.All(model, sorted);
        _truth = TruthFile.Frozen(truth.Select(parameter => KeyValuePair.Create(parameter.Name, parameter.Value)));
    }

    public static double Count(Random random, double mean) => mean > 0 ? Poisson.Sample(random, mean) : 0;

    public PalsSpectrum Draw(string name, int seed, int repeat = 0)
    {
        Random random = Seeds.Stream(seed, repeat);
        double[] counts = _config.SimulationNoise
            ? Array.ConvertAll(_expected, mean => Count(random, mean))
            : _expected;
        var spectrum = new PalsSpectrum(name, "simulated", counts)
        {
            Title = $"{name} (simulated)",
            ChannelWidth = _width,
            Fwhm = _fwhm,
            Truth = _truth,
        };
        return spectrum
            .WithMetadata(TruthFile.ZeroChannelKey, Numbers.Exact(_zero))
            .WithMetadata("Seed", _config.SimulationNoise ? Numbers.Exact(seed) : null);
    }

    private PalsException Error(string message) => PalsException.BadConfig(_place, message);

    private double[] Expected(PalsModel model, double[] state, int channels)
    {
        Block[] blocks = Block.Covering((1 - _zero) * _width, _width, channels);
        var signal = new SignalModel(model);
        double[][] responses = signal.Responses(state, blocks);
        double[] shape = new double[channels];
        for (int c = 0; c < responses.Length; c++)
            Vectors.AddTo(shape, signal.Decays.Share[c], responses[c]);

        double total = shape.Sum();
        if (!(total > LeastSignal))
        {
            throw Error(
                $"the peak lies outside the {channels} simulated channels. "
                    + "Change zero_channel, or channels under [simulation]."
            );
        }

        double[] expected = new BackgroundModel(model).Counts(state, blocks);
        for (int i = 0; i < channels; i++)
            expected[i] += Math.Max(0, _config.SimulationCounts * shape[i] / total);
        return expected;
    }

    /// <summary>
    /// Nothing can be estimated here, so every value is needed, except those with an obvious neutral one.
    /// </summary>
    private double[] TrueState(PalsModel model)
    {
        ModelLayout layout = model.Layout;
        double[] state = model.ToState();
        if (layout.Sources == 0)
            state[layout[Quantity.SourceFraction]] = 0;
        foreach (int[] family in layout.Families)
            CompleteShares(layout, family, state);

        for (int i = 0; i < layout.Area; i++)
        {
            if (!double.IsNaN(state[i]))
                continue;
            Quantity quantity = layout.Quantities[i];
            double? obvious = quantity.Part == Part.Background ? 0 : quantity.Neutral;
            state[i] = obvious ?? throw Error($"a simulation needs a value for {layout.Names[i]}. Set {quantity.Key}.");
        }

        RequireTies(model, state);
        return state;
    }

    private void CompleteShares(ModelLayout layout, int[] family, double[] state)
    {
        if (Array.FindAll(family, i => double.IsNaN(state[i])) is [int onlyMissing])
            state[onlyMissing] = Math.Max(0, 1 - family.Where(i => i != onlyMissing).Sum(i => state[i]));

        double sum = Shares.Sum(state, family);
        if (Math.Abs(sum - 1) > Shares.PrintedTolerance)
        {
            string members = string.Join(" + ", family.Select(i => layout.Names[i]));
            throw Error($"{members} is {Numbers.Short(sum)}, and must be 1 in a simulation. Correct the values.");
        }

        Shares.RescaleRounded(state, family);
    }

    /// <summary>
    /// The values are the truth as they stand, so they have to agree with the ties as far as they were written out.
    /// </summary>
    private void RequireTies(PalsModel model, double[] state)
    {
        IReadOnlyList<LinearEquation> equations = new ParameterSpace(model, freeArea: false).TieEquations;
        foreach ((Tie tie, LinearEquation equation) in model.Equations.Zip(equations))
        {
            if (Math.Abs(equation.Excess(state)) > Shares.PrintedTolerance * equation.Size(state))
                throw Error($"the values to simulate break the tie '{tie}'. Correct them, or remove the tie.");
        }
    }
}
