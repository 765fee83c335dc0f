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
    /// <summary>Stands for a parameter's name where the sample's values differ only when taken together.</summary>
    internal const string Together = nameof(Together);

    /// <summary>The value less the reference. <see cref="Error"/> is the error of this.</summary>
    public double? Difference => Value - Reference;

    /// <summary>The unit of its numbers.</summary>
    public string Unit
    {
        get => field ?? Quantity.UnitOf(Parameter);
        internal init;
    }

    public override string ToString()
    {
        if (Parameter == Together)
            return $"{Name}: the sample's values have moved together, and are {Numbers.Fixed(Sigmas, 1)} errors away";
        if (Value is not { } value)
            return $"{Name}: {Parameter} is missing from the fit";
        if (Reference is not { } reference)
            return $"{Name}: {Parameter} is missing from the reference";

        string sides = $"{Name}: {Parameter} is {Numbers.Short(value, 6)} against {Numbers.Short(reference, 6)}";
        if (!double.IsFinite(Sigmas))
            return $"{sides}, and is fixed";
        string gap = $"{Numbers.WithError(value - reference, Error)} {Unit}".TrimEnd();
        return $"{sides}, a difference of {gap}, {Numbers.Fixed(Math.Abs(Sigmas), 1)} errors away";
    }
}
