using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Results;

/// <summary>
/// Where the resolution lies in time. A spectrum on its own measures that with its shifts. Spectra that have a
/// spectrometer in common share only the Gaussians' places among themselves, and each has its own time zero.
/// </summary>
internal static class Position
{
    /// <summary>The Gaussian with the largest weight.</summary>
    public static int Main(PalsModel fitted) =>
        Enumerable.Range(0, fitted.Layout.Gaussians).MaxBy(p => fitted[Quantity.Weight, p].Value ?? 0);

    public static bool IsPosition(Quantity quantity) => quantity.Dimension == Dimension.Position;

    /// <summary>
    /// The same spectrum with a free time zero, at the centre of one Gaussian whose shift is held at zero.
    /// </summary>
    public static PalsModel Anchored(PalsModel fitted, int main)
    {
        double anchor = fitted[Quantity.Shift, main].Value ?? 0;
        int held = fitted.Layout[Quantity.Shift, main];
        return fitted.Map(
            (parameter, i) =>
            {
                if (!IsPosition(parameter.Quantity))
                    return parameter;
                var unbounded = new PalsModelParameter(parameter.Name, parameter.Quantity);
                if (parameter.Quantity == Quantity.TimeZero)
                    return unbounded with { Value = (parameter.Value ?? 0) + anchor, GivenFree = true };

                bool movesApart = i != held && (parameter.Free || fitted.All[held].Free);
                return unbounded with { Value = (parameter.Value ?? 0) - anchor, GivenFree = movesApart };
            }
        );
    }
}
