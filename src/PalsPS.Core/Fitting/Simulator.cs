using MathNet.Numerics.Distributions;

namespace PalsPS;

/// <summary>Draws spectra from the same model that is fitted.</summary>
internal sealed class Simulator
{
    private readonly PalsConfig _config;
    private readonly double[] _expected;
    private readonly double _width;
    private readonly double _zero;
    private readonly double _fwhm;
    private readonly IReadOnlyDictionary<string, double> _truth;

    public Simulator(PalsConfig config)
    {
        string place = Path.GetFileName(config.Path) ?? "New-PalsSpectrum";
        _config = config;
        _width = config.ChannelWidth
            ?? throw PalsException.BadConfig(
                place,
                "a simulation needs a time scale. Pass -ChannelWidth (ns), or set channel_width under [spectrum]."
            );
        int channels = config.SimulationChannels ?? Math.Clamp(config.LastChannel ?? 0, 4096, Limits.Channels);
        _zero = config.ZeroChannel ?? channels / 10;
        PalsModel model = config.Model.Resized(config.Model.Layout.Components, config.Model.Layout.Gaussians);
        double[] state = TrueState(model, place);
        _fwhm = state[model.Layout[Quantity.Fwhm]];

        Shape shape = ModelShape.Of(model.Layout, state);
        double[][] responses = Kernel.Responses(shape, CurveBuilder.Blocks((1 - _zero) * _width, _width, channels));
        _expected = new double[channels];
        for (int c = 0; c < responses.Length; c++)
        {
            for (int i = 0; i < channels; i++)
                _expected[i] += shape.Share[c] * responses[c][i];
        }
        double total = _expected.Sum();
        if (!(total > 1e-9))
        {
            throw PalsException.BadConfig(
                place,
                $"the peak lies outside the {channels} simulated channels. "
                    + "Change zero_channel, or channels under [simulation]."
            );
        }
        for (int i = 0; i < channels; i++)
        {
            _expected[i] =
                state[model.Layout[Quantity.Background]] + Math.Max(0, config.SimulationCounts * _expected[i] / total);
        }
        if (config.SimulationNoise && _expected.Max() > 1e9)
        {
            throw PalsException.BadConfig(
                place,
                "noise can be drawn for up to 1e9 counts in a channel. "
                    + "Lower counts under [simulation], or pass -NoNoise."
            );
        }

        int[] order = model.Layout.RisingOrder(state);
        double[] sorted = [.. order.Select(i => state[i])];
        _truth = TruthFile.Frozen(
            ReportedParameters
                .Of(model, sorted)
                .Select(parameter => KeyValuePair.Create(parameter.Name, parameter.Value))
        );
    }

    public PalsSpectrum Draw(string name, int seed, int repeat = 0)
    {
        Random random = Seeds.Stream(seed, repeat);
        double[] counts = _config.SimulationNoise
            ? Array.ConvertAll(_expected, mean => Count(random, mean))
            : _expected;
        return new PalsSpectrum(name, "simulated", counts)
        {
            Title = $"{name} (simulated)",
            ChannelWidth = _width,
            Fwhm = _fwhm,
            Truth = _truth,
        }
            .WithMetadata(TruthFile.ZeroChannelKey, Numbers.Exact(_zero))
            .WithMetadata("Seed", _config.SimulationNoise ? Numbers.Exact(seed) : null);
    }

    public static double Count(Random random, double mean) => mean > 0 ? Poisson.Sample(random, mean) : 0;

    /// <summary>
    /// Nothing can be estimated here, so every value is needed, except those with an obvious neutral one.
    /// </summary>
    private static double[] TrueState(PalsModel model, string place)
    {
        double[] state = model.ToState();
        ModelLayout layout = model.Layout;
        if (layout.Sources == 0)
            state[layout[Quantity.SourceFraction]] = 0;
        foreach (int[] family in layout.Families)
        {
            if (family.Where(i => double.IsNaN(state[i])).ToArray() is [int only])
                state[only] = Math.Max(0, 1 - family.Where(i => i != only).Sum(i => state[i]));
            double sum = family.Sum(i => state[i]);
            if (Math.Abs(sum - 1) > ModelRules.SumTolerance)
            {
                throw PalsException.BadConfig(
                    place,
                    $"{string.Join(" + ", family.Select(i => layout.Names[i]))} is {Numbers.Short(sum)}, "
                        + "and must be 1 in a simulation. Correct the values."
                );
            }
            foreach (int i in family.Where(_ => Math.Abs(sum - 1) > 1e-12))
                state[i] /= sum;
        }
        for (int i = 0; i < layout.Area; i++)
        {
            Quantity quantity = layout.Quantities[i];
            if (double.IsNaN(state[i]))
            {
                state[i] = quantity.Neutral
                    ?? (
                        quantity == Quantity.Background
                            ? 0
                            : throw PalsException.BadConfig(
                                place,
                                $"a simulation needs a value for {layout.Names[i]}. Set {quantity.Key}."
                            )
                    );
            }
        }
        return state;
    }
}
