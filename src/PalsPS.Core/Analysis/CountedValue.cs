using PalsPS.Models.Samples;
using PalsPS.Optimizers;

namespace PalsPS.Analysis;

/// <summary>A value together with its fit, and so with the counts behind it.</summary>
/// <param name="Slope">Its gradient by the fit's state.</param>
internal sealed record CountedValue(PalsFit Fit, double[] Slope)
{
    /// <summary>
    /// The value at a state. The second argument is a value near which the formula must hold. Null where the value is
    /// as good as linear in the state.
    /// </summary>
    public Func<double[], double, Derived>? Formula { get; init; }

    /// <summary>For a value, its move with one error of each number that the user gave.</summary>
    public Func<double, Dictionary<string, double>>? WithGiven { get; init; }

    public double Min { get; init; } = double.NegativeInfinity;
    public double Max { get; init; } = double.PositiveInfinity;

    public static CountedValue Of(PalsFit fit, Func<SampleAt, Derived> formula)
    {
        Derived At(double[] state) => formula(new SampleAt(fit.Model.Layout, state));
        return new CountedValue(fit, At(fit.State).Slope) { Formula = (state, _) => At(state) };
    }

    /// <param name="fitted">The value in the fit's own state.</param>
    public Derived At(double[] state, double fitted, double near) =>
        Formula?.Invoke(state, near)
        ?? new Derived(fitted + Vectors.Dot(Slope, state) - Vectors.Dot(Slope, Fit.State), Slope);

    /// <summary>The same value in another unit.</summary>
    public CountedValue Times(double factor)
    {
        Derived Scaled(Derived value) => new(factor * value.Value, Vectors.Times(factor, value.Slope));
        return new CountedValue(Fit, Vectors.Times(factor, Slope))
        {
            Formula = Formula is null ? null : (state, near) => Scaled(Formula(state, near / factor)),
            WithGiven = WithGiven is null
                ? null
                : value => WithGiven(value / factor).ToDictionary(one => one.Key, one => factor * one.Value),
            Min = factor * Min,
            Max = factor * Max,
        };
    }
}
