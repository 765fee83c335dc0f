using PalsPS.Fitting.Data;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Forms;

/// <summary>
/// Bounds that keep a resolution physical where nobody has described it. Without them a Gaussian drifts out of the
/// window, narrows onto a ripple, or widens until it acts as a lifetime. Each is in units of the FWHM that the rising
/// edge shows.
/// </summary>
internal static class ResolutionLimits
{
    /// <summary>
    /// The jitter of the detectors is in every event, so no part of them can be timed much more sharply than the rest.
    /// </summary>
    private const double NarrowestGaussian = 0.5;

    /// <summary>
    /// Anything wider is a pedestal from pile-up or scattering, which is not symmetric and so says nothing of the late
    /// side.
    /// </summary>
    private const double WidestGaussian = 2.5;

    /// <summary>
    /// Beyond half a FWHM a Gaussian is a second peak and no shoulder. The edge gives time zero only to another
    /// quarter.
    /// </summary>
    private const double FurthestCentre = 0.75;

    private const double LongestTail = 1;

    /// <summary>
    /// Nothing but its size tells a right tail of its own from a lifetime, and the shortest lifetimes are about this
    /// long.
    /// </summary>
    private const double LongestRightTail = 1 / 3.0;

    /// <summary>
    /// A resolution of the user's gets limits only if it has several Gaussians, and no value, prior or tie says what
    /// they are like.
    /// </summary>
    public static PalsModel WhereLeftOpen(PalsModel model, FitData data)
    {
        bool IsOpen(PalsModelParameter parameter, int i) =>
            parameter.Quantity.Part != Part.Resolution
            || (parameter is { Value: null, Prior: null } && !model.IsTied(i));
        bool isOpen = model.Layout.Gaussians > 1 && model.All.Select(IsOpen).All(open => open);
        return isOpen ? Applied(model, data.Window) : model;
    }

    /// <summary>The user's own bounds stay. A single plain Gaussian needs none.</summary>
    public static PalsModel Applied(PalsModel model, FitWindow window)
    {
        if (model.Layout.Gaussians == 1 && !model.HasTails)
            return model;

        double fwhm = ResolutionStart.Fwhm(window);
        double zero = model[Quantity.TimeZero].Value ?? 0;
        double centre = ResolutionStart.Centre(window) - zero;
        double earliest = Math.Max(centre - FurthestCentre * fwhm, window.Time(window.Whole.First) - zero);
        PalsModelParameter Limited(PalsModelParameter parameter)
        {
            Quantity quantity = parameter.Quantity;
            if (quantity == Quantity.Fwhm)
                return Within(parameter, NarrowestGaussian * fwhm, WidestGaussian * fwhm);
            if (quantity == Quantity.Shift && model.Layout.Gaussians > 1)
                return Within(parameter, Math.Min(earliest, centre), centre + FurthestCentre * fwhm);
            if (quantity == Quantity.RightTail && !model.IsTied(model.Layout.IndexOf(parameter.Name)))
                return Within(parameter, 0, LongestRightTail * fwhm);
            return quantity.Dimension == Dimension.Tail ? Within(parameter, 0, LongestTail * fwhm) : parameter;
        }

        return model.Map((parameter, _) => parameter.Free ? Limited(parameter) : parameter);
    }

    /// <summary>Limits are rounded to a picosecond, since they end up in files that people read.</summary>
    private static PalsModelParameter Within(PalsModelParameter parameter, double least, double most)
    {
        double min = parameter.GivenMin ?? Math.Max(Math.Round(least, 3), parameter.Min);
        double max = parameter.GivenMax ?? Math.Min(Math.Round(most, 3), parameter.Max);
        return min < max ? parameter with { GivenMin = min, GivenMax = max } : parameter;
    }
}
