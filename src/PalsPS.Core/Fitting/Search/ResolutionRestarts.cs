using PalsPS.Fitting.Data;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;
using PalsPS.Spectra.Features;

namespace PalsPS.Fitting.Search;

/// <summary>The starts that a global search tries for the Gaussians.</summary>
internal sealed class ResolutionRestarts(FitData data, ParameterSpace space)
{
    // In ns: the FWHMs of working spectrometers. A fitted one outside them is no measure for a new start.
    private const double LeastFwhm = 0.1;
    private const double MostFwhm = 0.6;
    private const double MostFreshFwhm = 0.5;

    /// <summary>
    /// Below this many standard deviations of the floor, an edge's position and width have false minima of their own.
    /// </summary>
    private const double WeakEdge = 20;

    /// <summary>A Gaussian that is moved starts as a correction to the others.</summary>
    private const double MinorWeight = 0.15;

    /// <summary>
    /// In units of the whole resolution's FWHM: a narrow or a wide shoulder on either side, a core, and wings.
    /// </summary>
    private static readonly (double Shift, double Fwhm)[] Shapes =
    [
        (-0.6, 0.8),
        (0.6, 0.8),
        (-0.6, 1.5),
        (0.6, 1.5),
        (0, 0.6),
        (0, 2),
    ];

    private ModelLayout Layout => space.Layout;

    /// <summary>A state with its Gaussians moved onto the spectrum's edge, and as wide as that.</summary>
    public double[] Fresh(double[] given)
    {
        double[] state = [.. given];
        double[] centres = ResolutionStart.Centres(Layout, given);
        double offset = ResolutionStart.Centre(data.Window) - WeightedMean(centres, given);
        ResolutionStart.Place(Layout, space.Free, state, Array.ConvertAll(centres, centre => centre + offset));

        double fwhm = Math.Min(ResolutionStart.Fwhm(data.Window), MostFreshFwhm);
        for (int p = 0; p < Layout.Gaussians; p++)
        {
            Put(state, Quantity.Fwhm, p, ResolutionStart.Widened(fwhm, p));
            Put(state, Quantity.LeftTail, p, ResolutionStart.Tail(fwhm));
            Put(state, Quantity.RightTail, p, ResolutionStart.Tail(fwhm));
        }

        space.MakeFeasible(state);
        return state;
    }

    public IEnumerable<double[]> From(double[] best)
    {
        Pulse prompt = data.Window.Spectrum.Prompt;
        bool weak = prompt.Height < WeakEdge * Math.Sqrt(prompt.Floor + 1);
        // A clear edge leaves the main Gaussian no choice. Only the weaker ones have several places to go.
        int main = Main(best);
        if (!weak && !Enumerable.Range(0, Layout.Gaussians).Any(p => p != main && IsMovable(p)))
            yield break;

        for (int p = 0; p < Layout.Gaussians; p++)
        {
            if (!IsMovable(p))
                continue;
            foreach (double[] state in Reshaped(best, p))
                yield return state;
            for (int other = 0; other < p; other++)
                yield return Swapped(best, p, other);
        }
    }

    /// <summary>One Gaussian in each of the shapes.</summary>
    public IEnumerable<double[]> Reshaped(double[] best, int p) =>
        Shapes.Select(shape => Reshaped(best, p, shape.Shift, shape.Fwhm));

    /// <summary>The main Gaussian becomes a shoulder, so that all have to find new places.</summary>
    public IEnumerable<double[]> Shoulders(double[] best) =>
        Shapes.Where(shape => shape.Shift != 0).Select(shape => Reshaped(best, Main(best), shape.Shift, shape.Fwhm));

    private int Main(double[] state) =>
        Enumerable.Range(0, Layout.Gaussians).MaxBy(p => state[Layout[Quantity.Weight, p]]);

    private double[] Reshaped(double[] best, int p, double shift, double fwhm)
    {
        double[] state = [.. best];
        double[] centres = ResolutionStart.Centres(Layout, best);
        double[] widths = Array.ConvertAll(Layout.Indices(Quantity.Fwhm), i => best[i]);
        double unit = Math.Clamp(WeightedMean(widths, best), LeastFwhm, MostFwhm);
        centres[p] = WeightedMean(centres, best) + shift * unit;
        ResolutionStart.Place(Layout, space.Free, state, centres);
        Put(state, Quantity.Fwhm, p, fwhm * unit);
        if (Layout.Gaussians > 1)
            Put(state, Quantity.Weight, p, MinorWeight);

        // A tail that has shrunk to nothing has no gradient, and would never grow again.
        foreach (int tail in Layout.Indices(Quantity.LeftTail).Concat(Layout.Indices(Quantity.RightTail)))
            state[tail] = space.Free[tail] ? Math.Max(state[tail], ResolutionStart.Tail(unit)) : state[tail];
        return StartValues.Completed(space, data, state);
    }

    private double[] Swapped(double[] best, int p, int q)
    {
        double[] state = [.. best];
        double[] centres = ResolutionStart.Centres(Layout, best);
        (centres[p], centres[q]) = (centres[q], centres[p]);
        ResolutionStart.Place(Layout, space.Free, state, centres);
        if (IsFree(Quantity.Fwhm, p) && IsFree(Quantity.Fwhm, q))
        {
            Put(state, Quantity.Fwhm, p, best[Layout[Quantity.Fwhm, q]]);
            Put(state, Quantity.Fwhm, q, best[Layout[Quantity.Fwhm, p]]);
        }

        return StartValues.Completed(space, data, state);
    }

    private double WeightedMean(double[] values, double[] state) =>
        Vectors.Dot(values, state.AsSpan(Layout[Quantity.Weight]));

    private bool IsMovable(int p) => IsFree(Quantity.Fwhm, p) || IsFree(Quantity.Shift, p);

    private bool IsFree(Quantity quantity, int p) => space.Free[Layout[quantity, p]];

    private void Put(double[] state, Quantity quantity, int p, double value)
    {
        if (IsFree(quantity, p))
            state[Layout[quantity, p]] = value;
    }
}
