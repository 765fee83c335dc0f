using PalsPS.Common;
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

    /// <summary>The weight of an explanation that the counts cannot tell from the fit's own.</summary>
    public const double Undecided = 0.5;

    /// <summary>
    /// A window that loses hardly any information hardly shifts by chance, and any trifle would look significant. So
    /// chance is taken to shift a value by at least this part of its error.
    /// </summary>
    private const double LeastChanceShift = 0.5;

    /// <summary>
    /// A solution this many standard deviations from the best is ruled out. It fades out over the last.
    /// </summary>
    public const double RuledOutSigmas = 4;

    /// <summary>True for the chosen model in another window, which has no weight among the models.</summary>
    public bool IsOtherWindow { get; init; }

    /// <summary>
    /// Empty for a model that could have been chosen. Any other rival stands for a doubt about what the fit rests on.
    /// The rivals of one doubt leave the rest of their weight to the fit itself.
    /// </summary>
    public string Doubt { get; init; } = "";

    /// <summary>
    /// For another solution of the same model, by how much its statistic is higher. It has no weight.
    /// </summary>
    public double? Rise { get; init; }

    [System.Text.Json.Serialization.JsonIgnore]
    public bool IsOtherModel => !IsOtherWindow && Doubt.Length == 0;

    /// <summary>Its own mean positron lifetime and the error of that. Null where its values say as much.</summary>
    public double[]? PositronMean { get; init; }

    /// <summary>Its resolution and source term, as the settings of a calibration. Null if it gives none.</summary>
    public string? Instrument
    {
        get => field ??= MakeInstrument?.Invoke();
        init;
    }

    /// <summary>Few fits are stored or calibrate others, so those settings are written only on demand.</summary>
    [System.Text.Json.Serialization.JsonIgnore]
    public Func<string>? MakeInstrument { get; init; }

    /// <summary>
    /// Its place in the ranking, by which the fits of one series recognise it. Zero in fits from before release 1.3.
    /// </summary>
    public int Candidate { get; init; }

    /// <summary>
    /// The total errors of some values that follow from a state. The other models give one part, and each doubt gives
    /// another. A flaw that all models have in common shows in the other windows instead, and those give the last.
    /// </summary>
    public static double[] TotalErrors(
        PalsFit fit,
        Func<double[], Derived[]> formulas,
        Func<Rival, bool>? counts = null
    )
    {
        Derived[] chosen = formulas(fit.State);
        double[] errors = Array.ConvertAll(chosen, value => value.Error(fit.StateCovariance));
        double[] variances = Array.ConvertAll(errors, Square);
        foreach (
            IGrouping<(bool, string), Rival> alike in fit
                .Rivals.Where(counts ?? (_ => true))
                .GroupBy(one => (one.IsOtherWindow, one.Doubt))
        )
        {
            double[] widening = new double[chosen.Length];
            double[] ofWindows = new double[chosen.Length];
            foreach (Rival rival in alike)
            {
                foreach ((int k, Derived other) in formulas(rival.StateFor(fit)).Index())
                {
                    (double shift, double error) = rival.Moves(fit, chosen[k], other);
                    if (rival.IsOtherWindow)
                        ofWindows[k] += Square(errors[k] * Significance(shift, errors[k], error)) / alike.Count();
                    else if (rival.Rise is { } rise)
                        widening[k] = double.MaxNumber(widening[k], ErrorToReach(shift, rise) - errors[k]);
                    else
                        widening[k] += rival.Weight * (ErrorUnderModel(shift, errors[k], error) - errors[k]);
                }
            }

            for (int k = 0; k < chosen.Length; k++)
            {
                double widened = errors[k] + Math.Max(widening[k], 0);
                variances[k] += Square(widened) - Square(errors[k]) + double.MaxNumber(ofWindows[k], 0);
            }
        }

        double Total(double total, int k) => Numbers.IsRoundingNoise(total, chosen[k].Value) ? 0 : total;
        return [.. variances.Select(Math.Sqrt).Select(Total)];
    }

    /// <summary>How far this rival moves a value, and the error that it leaves it.</summary>
    /// <param name="other">The value's formula in this rival's state.</param>
    public (double Shift, double Error) Moves(PalsFit fit, Derived own, Derived other) =>
        own.ByPositronMean != 0 && PositronMean is [double mean, double error]
            ? (own.ByPositronMean * (mean - fit.MeanPositronLifetime), Math.Abs(own.ByPositronMean) * error)
            : (other.Value - own.Value, ErrorOf(other.Slope, fit));

    /// <summary>Another solution of the fit's own model, with its components in the fit's order.</summary>
    public static Rival Solution(PalsFit fit, double[] state, double rise)
    {
        int[] moving = fit.ComparedElements();
        return new Rival(
            "another solution",
            Weight: 0,
            Array.ConvertAll(moving, i => fit.Model.All[i].Name),
            Array.ConvertAll(moving, i => state[i]),
            Vectors.Block(fit.StateCovariance, moving)
        )
        {
            Doubt = "solution",
            Rise = rise,
        };
    }

    /// <summary>The fit's state, with this rival's values in it.</summary>
    public double[] StateFor(PalsFit fit)
    {
        double[] state = [.. fit.State];
        foreach ((string name, double value) in Names.Zip(Values))
            state[fit.Model.Layout.IndexOf(name)] = value;
        return state;
    }

    /// <summary>The error that this rival leaves a value with this gradient by the fit's state.</summary>
    public double ErrorOf(double[] slope, PalsFit fit) =>
        Vectors.Error(Array.ConvertAll(Names, name => slope[fit.Model.Layout.IndexOf(name)]), Covariance);

    /// <summary>Another model's error, as far as it counts.</summary>
    public static double Limited(double otherError, double error) =>
        double.MinNumber(otherError, MostErrorRatio * error);

    /// <summary>False for one from a damaged file.</summary>
    public bool Suits(PalsModel model) =>
        Weight is >= 0 and <= 1
        && PositronMean is null or [_, _]
        && Names.All(name => name is not null && model.Layout.IndexOf(name) >= 0)
        && Covariance.Length == Names.Length
        && Covariance.Append(Values).All(row => row?.Length == Names.Length);

    /// <summary>Buckland, Burnham and Augustin, Biometrics 53, 603 (1997), take the weighted mean of these.</summary>
    private static double ErrorUnderModel(double shift, double error, double otherError) =>
        double.Hypot(Limited(otherError, error), shift);

    /// <summary>
    /// A solution whose statistic is higher by n² should lie within n errors. On a parabola that is the error itself.
    /// </summary>
    public static double ErrorToReach(double shift, double rise)
    {
        double sigmas = Math.Sqrt(Math.Max(rise, 1));
        return Math.Abs(shift) / sigmas * Math.Clamp(RuledOutSigmas - sigmas, 0, 1);
    }

    /// <summary>A shorter window holds a part of the same counts, so chance shifts a value by √(σ′² − σ²).</summary>
    public static double Significance(double shift, double error, double otherError)
    {
        double chanceSquared = double.MaxNumber(Square(otherError) - Square(error), Square(LeastChanceShift * error));
        return chanceSquared > 0 ? shift / Math.Sqrt(chanceSquared) : 0;
    }

    private static double Square(double x) => x * x;
}
