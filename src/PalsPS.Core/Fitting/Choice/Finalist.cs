using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice;

/// <summary>A form's finished fit of one spectrum, or of each spectrum of a series.</summary>
/// <param name="Prices">What the two criteria charge for its unknowns.</param>
internal sealed record Finalist(PalsFit[] Fits, double Statistic, Prices Prices)
{
    public double Bic => Statistic + Prices.Bayes;

    public double Aic => Statistic + Prices.Akaike;

    /// <summary>
    /// A right tail that is not tied to the left one trades against the shortest lifetime, and spoils its error.
    /// </summary>
    public bool HasOwnRightTail
    {
        get
        {
            PalsModel model = Fits[0].Model;
            int tail = model.Layout[Quantity.RightTail];
            return model.All[tail].Free && !model.IsTied(tail);
        }
    }

    public bool IsSound => !HasOwnRightTail && 2 * Fits.Count(fit => Flaw(fit) is null) > Fits.Length;

    /// <summary>The code of the warning that says that the data do not support a fit, if there is one.</summary>
    public static string? Flaw(PalsFit fit)
    {
        foreach (PalsWarning warning in fit.Warnings)
        {
            if (warning.Code is WarningCodes.NotConverged or WarningCodes.Degenerate or WarningCodes.ZeroIntensity)
                return warning.Code;
        }

        static bool IsShape(Quantity quantity) => quantity.IsLifetime || quantity.List == ListKind.Gaussian;
        bool atBound = fit
            .Parameters.Where((parameter, i) => parameter.AtBound && IsShape(fit.Reported[i].Quantity))
            .Any();
        return atBound ? WarningCodes.AtBound : null;
    }
}
