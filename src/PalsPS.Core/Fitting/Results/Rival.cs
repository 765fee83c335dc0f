using PalsPS.Models.Samples;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Results;

/// <summary>
/// What one of the models that could have been chosen says of a fit's sample and source, under the fit's own names. The
/// chosen model is one of the rivals, and their weights sum to one.
/// </summary>
/// <param name="Model">The model in words.</param>
/// <param name="Names">The parameters that the values and their covariance belong to.</param>
internal sealed record Rival(string Model, double Weight, string[] Names, double[] Values, double[][] Covariance)
{
    /// <summary>
    /// A model that leaves a value this many times less certain than the chosen one does not determine it.
    /// </summary>
    public const double MostErrorRatio = 10;

    /// <summary>True for the chosen model in another window, which has no weight among the models.</summary>
    public bool IsOtherWindow { get; init; }

    /// <summary>
    /// The total errors of some values that follow from a state. The models' part is that of Buckland, Burnham and
    /// Augustin (1997): the weighted mean of each one's variance and squared shift, and at least the fit's own
    /// variance. A flaw that all models have in common shows in the other windows instead, so their shifts are added.
    /// </summary>
    public static double[] TotalErrors(PalsFit fit, Func<double[], Derived[]> formulas)
    {
        Derived[] chosen = formulas(fit.State);
        double[] errors = Array.ConvertAll(chosen, value => value.Error(fit.StateCovariance));
        double[] ofModels = new double[chosen.Length];
        double[] ofWindows = new double[chosen.Length];
        foreach (Rival rival in fit.Rivals)
        {
            int[] elements = Array.ConvertAll(rival.Names, fit.Model.Layout.IndexOf);
            foreach ((int k, Derived other) in formulas(rival.StateFor(fit)).Index())
            {
                double error = Vectors.Error(Array.ConvertAll(elements, i => other.Slope[i]), rival.Covariance);
                double shift = other.Value - chosen[k].Value;
                ofModels[k] +=
                    rival.Weight * (Square(double.MinNumber(error, MostErrorRatio * errors[k])) + Square(shift));

                // A window with fewer counts shifts by chance, so its shift counts less by the ratio of the errors.
                if (rival.IsOtherWindow && error > 0)
                    ofWindows[k] += Square(shift * Math.Min(1, errors[k] / error));
            }
        }

        double Total(double error, int k) =>
            fit.Rivals.Length == 0 ? error : Math.Sqrt(Math.Max(Square(error), ofModels[k]) + ofWindows[k]);
        return [.. errors.Select(Total)];
    }

    /// <summary>The fit's state, with this rival's values in it.</summary>
    public double[] StateFor(PalsFit fit)
    {
        double[] state = [.. fit.State];
        foreach ((string name, double value) in Names.Zip(Values))
            state[fit.Model.Layout.IndexOf(name)] = value;
        return state;
    }

    /// <summary>False for one from a damaged file.</summary>
    public bool Suits(PalsModel model) =>
        Weight is >= 0 and <= 1
        && Names.All(name => name is not null && model.Layout.IndexOf(name) >= 0)
        && Covariance.Length == Names.Length
        && Covariance.Append(Values).All(row => row?.Length == Names.Length);

    private static double Square(double x) => x * x;
}
