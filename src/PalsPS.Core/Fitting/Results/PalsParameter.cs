using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS;

/// <summary>
/// A fitted, fixed or derived parameter. The error is one standard deviation, and 0 for a fixed value.
/// </summary>
public sealed record PalsParameter(
    string Name,
    double Value,
    double Error,
    bool Free,
    double Min,
    double Max,
    bool AtBound
)
{
    /// <summary>The error with the choice of model in it. Where nothing was chosen, it equals the error.</summary>
    public double TotalError
    {
        get => Math.Max(field, Error);
        init;
    }

    public string Unit => Quantity.UnitOf(Name);

    public override string ToString() => $"{Name} = {Numbers.WithError(Value, TotalError)}";

    /// <summary>A value that follows from others, and so has no flag and no bounds of its own.</summary>
    internal static PalsParameter Derived(string name, double value, double error) =>
        new(name, value, error, Free: false, double.NegativeInfinity, double.PositiveInfinity, AtBound: false);
}
