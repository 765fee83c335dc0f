using System.Text.Json.Serialization;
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
    /// <summary>The error with the choice of model, and any other solution that the counts allow, in it.</summary>
    public double TotalError
    {
        get => Math.Max(field, Error);
        init;
    }

    /// <summary>Where the counts bound it from below only, the least value within two standard deviations.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? LowerLimit { get; init; }

    public string Unit => Quantity.UnitOf(Name);

    public override string ToString() =>
        LowerLimit is { } limit ? $"{Name} {Numbers.Above(limit)}" : $"{Name} = {Numbers.WithError(Value, TotalError)}";

    /// <summary>A value that follows from others, and so has no flag and no bounds of its own.</summary>
    internal static PalsParameter Derived(string name, double value, double error) =>
        new(name, value, error, Free: false, double.NegativeInfinity, double.PositiveInfinity, AtBound: false);
}
