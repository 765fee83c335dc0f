using PalsPS.Common;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Models.Samples;

/// <summary>A value that follows from a state, with its gradient by the state's elements.</summary>
internal sealed record Derived(double Value, double[] Slope)
{
    /// <summary>
    /// Its derivative by the mean positron lifetime, if it follows from that alone. Other models state that mean
    /// themselves, since their positronium may have no counterpart in the chosen one.
    /// </summary>
    public double ByPositronMean { get; init; }

    public double Error(double[][] covariance)
    {
        double error = Vectors.Error(Slope, covariance);
        return Numbers.IsRoundingNoise(error, Value) ? 0 : error;
    }
}

/// <summary>The sample's components at one state, and what is derived from them.</summary>
internal sealed class SampleAt(ModelLayout layout, double[] state)
{
    /// <summary>In ns. Published mean lifetimes of crystals leave out longer ones, which come from surfaces.</summary>
    public const double ShortestPositronium = 0.7;

    private readonly ISampleModel _model = ISampleModel.For(layout);
    private readonly DualState _state = new(layout) { Values = state };
    private readonly SampleComponent[] _components = new SampleComponent[layout.SampleComponents];

    public double[] Tau => Array.ConvertAll(Along(null), component => component.Tau.Value);
    public double[] Intensity => Array.ConvertAll(Along(null), component => component.Intensity.Value);

    /// <summary>
    /// Σ intensity · τ / Σ intensity. The intensities sum to one unless the constraints were left out.
    /// </summary>
    public Derived MeanLifetime => Derive(components => MeanBelow(double.PositiveInfinity, components));

    /// <summary>The same mean without positronium. NaN if the sample has nothing else.</summary>
    public Derived MeanPositronLifetime => Derive(PositronMean) with { ByPositronMean = 1 };

    public static Dual PositronMean(SampleComponent[] components) => MeanBelow(ShortestPositronium, components);

    /// <summary>Evaluates a formula once along each of the sample's parameters, which gives its gradient.</summary>
    public Derived Derive(Func<SampleComponent[], Dual> formula)
    {
        double[] slope = new double[layout.StateSize];
        double[] direction = new double[layout.StateSize];
        for (int i = 0; i < layout.Area; i++)
        {
            if (layout.Quantities[i].Part != Part.Sample)
                continue;
            direction[i] = 1;
            slope[i] = formula(Along(direction)).Slope;
            direction[i] = 0;
        }
        return new Derived(formula(Along(null)).Value, slope);
    }

    private static Dual MeanBelow(double limit, SampleComponent[] components)
    {
        Dual weighted = 0;
        Dual total = 0;
        foreach (SampleComponent component in components)
        {
            if (component.Tau.Value >= limit)
                continue;
            weighted += component.Intensity * component.Tau;
            total += component.Intensity;
        }

        if (total.Value == 0)
            return double.IsFinite(limit) ? double.NaN : 0;
        return weighted / total;
    }

    /// <summary>The components last until the next call.</summary>
    private SampleComponent[] Along(double[]? direction)
    {
        _state.Direction = direction;
        _model.Evaluate(_state, _components);
        return _components;
    }
}
