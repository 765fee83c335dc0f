using System.Text.Json.Serialization;
using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS;

/// <summary>A derived value with its standard error.</summary>
public sealed record PalsEstimate(string Name, double Value, double Error)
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

    /// <summary>The unit of its numbers.</summary>
    [JsonInclude]
    public string Unit
    {
        get => field ?? Quantity.UnitOf(Name);
        internal init;
    }

    public override string ToString() =>
        LowerLimit is { } limit ? $"{Name} {Numbers.Above(limit)}" : $"{Name} = {Numbers.WithError(Value, TotalError)}";
}
