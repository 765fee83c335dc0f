using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS;

/// <summary>
/// One parameter's error budget. The shifts are how far it moves with another window, another model and other inputs.
/// </summary>
/// <param name="Fit">The name of the spectrum.</param>
public sealed record PalsSensitivity(
    string Fit,
    string Name,
    double Value,
    double Error,
    double Window,
    double Model,
    double Inputs
)
{
    /// <summary>The statistical error and the three shifts, added in quadrature.</summary>
    public double Total => Math.Sqrt(Error * Error + Window * Window + Model * Model + Inputs * Inputs);

    /// <summary>The unit of its numbers.</summary>
    public string Unit => Quantity.UnitOf(Name);

    public override string ToString() => $"{Fit}: {Name} = {Numbers.WithError(Value, Total)}";
}
