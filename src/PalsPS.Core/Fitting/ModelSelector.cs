using System.Diagnostics;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Fitting.Data;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting;

/// <summary>
/// Chooses the numbers of components and Gaussians that a model leaves open, by the Bayesian information criterion.
/// </summary>
internal static class ModelSelector
{
    /// <summary>No spectrum has the counts to resolve more.</summary>
    public const int DefaultMaxComponents = 5;

    /// <summary>A core and a shoulder on either side.</summary>
    private const int MostGaussians = 3;

    /// <summary>With fewer channels for each parameter, the criterion's large-sample form means nothing.</summary>
    private const int LeastChannelsPerParameter = 2;

    /// <summary>Every candidate, best first. Those that the data do not support come after all that they do.</summary>
    public static PalsFit[] Rank(FitData data, int maxComponents, CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        List<Entry> ranking = Candidates(data, maxComponents, cancellation);
        Entry best = ranking[0];
        PalsSelection Selection(Entry entry, int place) => new(place + 1, entry.Bic, entry.Bic - best.Bic, entry.Flaw);

        PalsFit[] fits = [.. ranking.Select((entry, place) => entry.Fit with { Selection = Selection(entry, place) })];
        string choice =
            $"Chose {best.Fit.Model} from {ranking.Count} candidates. Find-PalsModel -All shows the ranking.";
        fits[0] = fits[0] with
        {
            Notes = [.. best.Fit.Notes, choice],
            Evaluations = fits.Sum(fit => fit.Evaluations),
            Elapsed = Stopwatch.GetElapsedTime(began),
        };
        return fits;
    }

    /// <summary>
    /// The configuration with its number of components left open. The sample's lists cannot hold for other numbers, so
    /// they go; bounds that all its components had in common stay. A tie or a prior on a component is refused.
    /// </summary>
    public static PalsConfig Opened(PalsConfig config)
    {
        if (config.Model.ChoosesComponents)
            return config;

        static bool IsCommonBound(Setting setting) =>
            setting.Key is "sample.tau.min" or "sample.tau.max" && setting.Items().Length == 1;
        Settings model = ConfigWriter.ToSettings(config.Model, "Find-PalsModel");
        Settings kept = model.Without(setting => ModelKeys.DescribesSample(setting.Key) && !IsCommonBound(setting));
        return config with { Model = ModelReader.Read(kept) };
    }

    private static List<Entry> Candidates(FitData data, int maxComponents, CancellationToken cancellation)
    {
        PalsModel model = data.Config.Model;
        int[] offered = model.ChoosesComponents ? [.. Enumerable.Range(1, maxComponents)] : [model.Layout.Components];
        int[] counts = offered;
        List<Entry> ranking = [];
        for (int gaussians = model.Layout.Gaussians; ; gaussians++)
        {
            foreach (int components in counts)
            {
                PalsModel sized = model.Resized(components, gaussians);
                if (ranking.Count > 0 && data.Full.Channels < LeastChannelsPerParameter * sized.FreeCount)
                    break;
                PalsFit fit = Fitter.Fit(data, sized, cancellation);
                ranking.Add(new Entry(fit, fit.Statistic + fit.Unknowns * Math.Log(data.Full.Channels), Flaw(fit)));
            }

            ranking = [.. ranking.OrderBy(entry => entry.Flaw is not null).ThenBy(entry => entry.Bic)];
            ModelLayout leader = ranking[0].Fit.Model.Layout;
            if (!model.ChoosesGaussians || gaussians == MostGaussians || leader.Gaussians < gaussians)
                return ranking;

            // Another Gaussian can replace a component that stood in for it, or uncover one, but hardly more than one.
            counts = Array.FindAll(offered, count => Math.Abs(count - leader.Components) <= 1);
        }
    }

    /// <summary>The code of the warning that says that the data do not support a candidate, if there is one.</summary>
    private static string? Flaw(PalsFit fit)
    {
        foreach (PalsWarning warning in fit.Warnings)
        {
            if (warning.Code is WarningCodes.NotConverged or WarningCodes.Degenerate or WarningCodes.ZeroIntensity)
                return warning.Code;
        }

        static bool IsShape(Quantity quantity) => quantity.IsLifetime || quantity.Group == Group.Gaussian;
        bool atBound = fit
            .Parameters.Where((parameter, i) => parameter.AtBound && IsShape(fit.Reported[i].Quantity))
            .Any();
        return atBound ? WarningCodes.AtBound : null;
    }

    private sealed record Entry(PalsFit Fit, double Bic, string? Flaw);
}
