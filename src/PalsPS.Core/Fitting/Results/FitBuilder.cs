using System.Buffers;

namespace PalsPS;

/// <summary>
/// What a search leaves, in the model's own order. <paramref name="Unknowns"/> counts the independent ones that are
/// this spectrum's alone.
/// </summary>
internal sealed record FitOutcome(
    FitData Data,
    PalsModel Model,
    double[] Start,
    SpectrumObjective Objective,
    Solution Solution,
    double[][] Covariance,
    int Unknowns
)
{
    /// <summary>The elements of the state that belong to a joint fit as a whole.</summary>
    public bool[] Shared { get; init; } = [];
}

/// <summary>Turns an outcome into a result: sorted by lifetime, with its goodness of fit and its warnings.</summary>
internal static class FitBuilder
{
    public static PalsFit Build(FitOutcome outcome)
    {
        (
            FitData data,
            PalsModel model,
            double[] start,
            SpectrumObjective objective,
            Solution solution,
            double[][] covariance,
            int unknowns
        ) = outcome;
        double[] found = [.. solution.State];
        double[] curve = ArrayPool<double>.Shared.Rent(data.Full.Counts.Length);
        double statistic = objective.Evaluate(found, derivatives: false, curve);
        using var residuals = new ResidualChecks(data, curve);
        ArrayPool<double>.Shared.Return(curve);

        int[] from = model.Layout.RisingOrder(found);
        double[] state = Array.ConvertAll(from, i => found[i]);
        PalsModel fitted = model.Map(
            (place, i) =>
                model.All[from[i]] with
                {
                    Name = place.Name,
                    Value = state[i],
                    GivenFree = model.All[from[i]].Free,
                }
        );
        double[][] sorted = Array.ConvertAll(from, i => Array.ConvertAll(from, j => covariance[i][j]));
        var fit = new PalsFit(
            data.Window.Spectrum,
            data.Config with
            {
                Model = model.WithValues(start),
            },
            fitted,
            state,
            sorted,
            objective.Amplitude
        )
        {
            Converged = solution.Converged,
            Statistic = statistic,
            ChiSquare = data.Full.Poisson ? residuals.Pearson : statistic,
            DegreesOfFreedom =
                data.Full.Channels
                - (
                    data.Full.Poisson
                        ? unknowns
                        : model.All.Count(parameter => parameter.Free) - outcome.Shared.Count(flag => flag)
                ),
            Unknowns = unknowns,
            Notes =
            [
                .. data.Notes,
                .. Estimated(model, start),
                .. solution.Note is { } note ? [note] : Array.Empty<string>(),
            ],
        };
        return fit with
        {
            Warnings =
            [
                .. fit.Spectrum.Warnings,
                .. PinnedToPeak(outcome),
                .. ParameterChecks.Run(fit, data.Window, solution),
                .. residuals.Run(fit),
            ],
        };
    }

    /// <summary>
    /// The highest channel moves with the noise and with the sample's lifetimes, so nothing may be held at a set
    /// distance from it.
    /// </summary>
    private static PalsWarning[] PinnedToPeak(FitOutcome outcome)
    {
        bool Held(int i) => !outcome.Model.All[i].Free || outcome.Shared.ElementAtOrDefault(i);
        ModelLayout layout = outcome.Model.Layout;
        return outcome.Data.ZeroIsPeak && Held(layout[Quantity.TimeZero]) && layout.Indices(Quantity.Shift).Any(Held)
            ?
            [
                new(
                    "PinnedToPeak",
                    "Time zero and a shift are both fixed or shared, but they count from the highest channel, "
                        + "which differs between spectra. "
                        + "Free time zero (-Free TimeZero), or set zero_channel under [spectrum]."
                ),
            ]
            : [];
    }

    private static string[] Estimated(PalsModel model, double[] start)
    {
        List<string> values = [];
        for (int i = 0; i < model.All.Length; i++)
        {
            if (model.All[i] is { Value: null, Free: true })
                values.Add($"{model.All[i].Name} = {Numbers.Short(start[i], 3)}");
        }
        return values.Count == 0 ? [] : [$"Estimated start values: {string.Join(", ", values)}."];
    }
}
