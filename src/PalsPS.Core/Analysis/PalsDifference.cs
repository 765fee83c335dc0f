using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS;

/// <summary>
/// A parameter that differs from its reference by <paramref name="Sigmas"/> errors. A null value means that one side
/// lacks it.
/// </summary>
public sealed record PalsDifference(
    string Name,
    string Parameter,
    double? Value,
    double? Reference,
    double Error,
    double Sigmas
)
{
    /// <summary>The unit of its numbers.</summary>
    public string Unit
    {
        get => field ?? Quantity.UnitOf(Parameter);
        internal init;
    }

    public override string ToString()
    {
        if (Value is not { } value)
            return $"{Name}: {Parameter} is missing from the fit";
        if (Reference is not { } reference)
            return $"{Name}: {Parameter} is missing from the reference";

        string distance = double.IsFinite(Sigmas)
            ? $"{Numbers.Fixed(Math.Abs(Sigmas), 1)} errors away"
            : "and is fixed";
        string found = Numbers.WithError(value, Error);
        return $"{Name}: {Parameter} is {found} against {Numbers.Short(reference, 6)}, {distance}";
    }
}
