using System.Diagnostics;

namespace PalsPS;

/// <summary>
/// Chooses the numbers of components and Gaussians that a model leaves open, by the Bayesian information criterion.
/// </summary>
internal static class ModelSelector
{
    public const int DefaultMaxComponents = 5;
    private const int MostGaussians = 3;

    /// <summary>Every candidate, best first. Those that the data do not support come after all that they do.</summary>
    public static PalsFit[] Rank(FitData data, int maxComponents, CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        PalsModel model = data.Config.Model;
        int[] offered = model.ChoosesComponents ? [.. Enumerable.Range(1, maxComponents)] : [model.Layout.Components];
        int[] counts = offered;
        List<(PalsFit Fit, double Bic, string? Flaw)> candidates = [];
        for (int gaussians = model.Layout.Gaussians; ; gaussians++)
        {
            foreach (int components in counts)
            {
                PalsModel sized = model.Resized(components, gaussians);
                if (candidates.Count > 0 && data.Full.Channels < 2 * sized.All.Count(parameter => parameter.Free))
                    break;
                PalsFit fit = Fitter.Fit(data, sized, cancellation);
                candidates.Add((fit, fit.Statistic + fit.Unknowns * Math.Log(data.Full.Channels), Flaw(fit)));
            }
            candidates =
            [
                .. candidates.OrderBy(candidate => candidate.Flaw is not null).ThenBy(candidate => candidate.Bic),
            ];
            ModelLayout leader = candidates[0].Fit.Model.Layout;
            if (!model.ChoosesGaussians || gaussians == MostGaussians || leader.Gaussians < gaussians)
                break;

            // Another Gaussian can replace a component that stood in for it, or uncover one, but hardly more than one.
            counts = [.. offered.Where(count => Math.Abs(count - leader.Components) <= 1)];
        }

        double best = candidates[0].Bic;
        string choice =
            $"Chose {candidates[0].Fit.Model} from {candidates.Count} candidates. "
            + "Find-PalsModel -All shows the ranking.";
        int evaluations = candidates.Sum(candidate => candidate.Fit.Evaluations);
        return
        [
            .. candidates.Select(
                (candidate, rank) =>
                {
                    PalsFit fit = candidate.Fit with
                    {
                        Selection = new PalsSelection(rank + 1, candidate.Bic, candidate.Bic - best, candidate.Flaw),
                    };
                    return rank > 0
                        ? fit
                        : fit with
                        {
                            Notes = [.. fit.Notes, choice],
                            Evaluations = evaluations,
                            Elapsed = Stopwatch.GetElapsedTime(began),
                        };
                }
            ),
        ];
    }

    /// <summary>
    /// The configuration with its number of components left open. The sample's lists cannot hold for other numbers, so
    /// they go; bounds that all its components had in common stay.
    /// </summary>
    public static PalsConfig Opened(PalsConfig config)
    {
        if (config.Model.ChoosesComponents)
            return config;
        Settings model = ConfigWriter.ToSettings(config.Model, "the model");
        bool Stays(Setting setting) =>
            !setting.Key.StartsWith("sample.", StringComparison.Ordinal)
            || setting.Key.StartsWith(Quantity.SampleFraction.Key, StringComparison.Ordinal)
            || (setting.Key is "sample.tau.min" or "sample.tau.max" && setting.Items().Length == 1);
        return config with { Model = ModelReader.Read(new Settings(model.All.Where(Stays))) };
    }

    private static string? Flaw(PalsFit fit) =>
        fit.Warnings.FirstOrDefault(warning => warning.Code is "NotConverged" or "Degenerate" or "ZeroIntensity")?.Code
        ?? (
            fit.Parameters.Any(parameter =>
                parameter.AtBound
                && Quantity.Of(parameter.Name) is { } quantity
                && (quantity.IsLifetime || quantity.Group == Group.Gaussian)
            )
                ? "AtBound"
                : null
        );
}
