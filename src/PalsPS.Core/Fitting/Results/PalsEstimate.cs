using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS;

/// <summary>A derived value with its standard error.</summary>
public sealed record PalsEstimate(string Name, double Value, double Error)
{
    /// <summary>The error with the choice of model in it. Where nothing was chosen, it equals the error.</summary>
    public double TotalError
    {
        get => Math.Max(field, Error);
        init;
    }

    /// <summary>The unit of its numbers.</summary>
    [System.Text.Json.Serialization.JsonInclude]
    public string Unit
    {
        get => field ?? Quantity.UnitOf(Name);
        internal init;
    }

    public override string ToString() => $"{Name} = {Numbers.WithError(Value, TotalError)}";
}
