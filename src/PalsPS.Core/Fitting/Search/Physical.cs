using PalsPS.Fitting.Data;
using PalsPS.Models.Parameters;
using PalsPS.Models.Resolutions;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Search;

/// <summary>
/// What a model must be like if we choose it. A further component can always imitate a flaw of the resolution or of the
/// background, and fit better for it. A model that the user has given is not held to this.
/// </summary>
internal static class Physical
{
    /// <summary>
    /// In ns. Free positrons live for 0.5 ns at most, so what is clearly longer is ortho-positronium, in holes whose
    /// sizes may differ.
    /// </summary>
    private const double ShortestPositronium = 0.7;

    /// <summary>Surfaces and a source's salt add a few percent of positronium to any sample.</summary>
    public const double MostFromSurfaces = 0.05;

    /// <summary>A decay this short beside the resolution's width has the resolution's own shape.</summary>
    private const double ShortestPerFwhm = 0.1;

    /// <summary>All but 2% of a distribution lie above an edge this many widths below its middle.</summary>
    private const double WidthsToEdge = 2;

    /// <summary>After so many lifetimes, 5% of a component are left.</summary>
    private const double LifetimesBesideSlope = 3;

    /// <summary>An empty background scatters around zero by this many of its errors.</summary>
    private const double ChanceErrors = 2;

    /// <summary>
    /// A background that slopes can bend too. Beside it, a faint component is one only if it dies out within the
    /// window.
    /// </summary>
    public static double LongestBesideSlope(FitWindow window) => window.End / LifetimesBesideSlope;

    /// <summary>True if a component is the sample's ortho-positronium.</summary>
    public static bool IsPositronium(PalsModel model, double[] state, int component)
    {
        bool IsLong(int c) => state[model.Layout[Quantity.Tau, c]] > ShortestPositronium;
        double Intensity(int c) => state[model.Layout[Quantity.Intensity, c]];

        double all = Enumerable.Range(0, model.Layout.Components).Where(IsLong).Sum(Intensity);
        return IsLong(component) && all > MostFromSurfaces;
    }

    /// <summary>True if both the lifetimes and the background of a fitted state are physical.</summary>
    public static bool Holds(FitData data, PalsModel model, double[] state, double[][]? covariance) =>
        HasLifetimes(data, model, state) && HasBackground(data, model, state, covariance);

    /// <summary>
    /// True if each free lifetime can be told from the resolution and from the background, and if the bulk of each
    /// distribution lies among positronium's lifetimes.
    /// </summary>
    public static bool HasLifetimes(FitData data, PalsModel model, double[] state)
    {
        PalsModel given = data.Config.Model;
        if (!given.ChoosesComponents && model.Layout.Components <= given.Layout.Components)
            return true;

        // The user's own bounds replace ours.
        PalsModelParameter? bounds = given.ChoosesComponents ? given[Quantity.Tau] : null;
        double shortest = bounds?.GivenMin ?? ShortestPerFwhm * ResolutionStart.Fwhm(data.Window);
        double longest = bounds?.GivenMax ?? (model.SeesBeyondWindow ? Dimension.Lifetime.Max : data.Window.End);
        bool IsPhysical(int component)
        {
            double tau = state[model.Layout[Quantity.Tau, component]];
            bool gotWidth =
                model[Quantity.Sigma, component].Free && given.ChoosesComponents && !given[Quantity.Sigma].Free;
            double width = LogNormal.LogWidth(state[model.Layout[Quantity.Sigma, component]] / tau);
            double lowerEdge = tau * LogNormal.Factor(width, -WidthsToEdge);
            bool isFaint = state[model.Layout[Quantity.Intensity, component]] < MostFromSurfaces;
            bool bendsSlope = isFaint && model[Quantity.BackgroundSlope].Free && bounds?.GivenMax is null;
            return tau >= shortest
                && tau <= (bendsSlope ? LongestBesideSlope(data.Window) : longest)
                && (!gotWidth || lowerEdge > ShortestPositronium);
        }

        return Enumerable.Range(0, model.Layout.Components).All(IsPhysical);
    }

    /// <summary>
    /// False if the background is clearly negative on average over the window. Only counts that had a background taken
    /// off, which the chi2 objective fits, can be like that.
    /// </summary>
    private static bool HasBackground(FitData data, PalsModel model, double[] state, double[][]? covariance)
    {
        if (!data.Full.Poisson || covariance is null)
            return true;

        int middle = (data.Window.Whole.First + data.Window.Whole.Last) / 2;
        double[] slope = new double[state.Length];
        slope[model.Layout[Quantity.Background]] = 1;
        slope[model.Layout[Quantity.BackgroundSlope]] = data.Window.Time(middle);
        return Vectors.Dot(slope, state) >= -ChanceErrors * Vectors.Error(slope, covariance);
    }
}
