using System.Diagnostics;
using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;

namespace PalsPS.Fitting.Series;

/// <summary>
/// Fits a series as one experiment: one model, one window rule and one spectrometer. A spectrum that does not belong is
/// fitted alone.
/// </summary>
internal sealed class SeriesFitter(int maxComponents, bool all, SeriesWork work)
{
    /// <summary>After this many rounds of turning strangers out, what is left is taken as the series.</summary>
    private const int MostRounds = 4;

    /// <summary>For each input in its order, the chosen fit, and if asked the other candidates after it.</summary>
    public PalsFit[][] Fit(IReadOnlyList<(PalsSpectrum Spectrum, PalsConfig Config)> inputs)
    {
        long began = Stopwatch.GetTimestamp();
        SharedNames.RequireOneModel(inputs);

        // An order of the counts' own makes the result the same however the files were listed.
        int[] order =
        [
            .. Enumerable
                .Range(0, inputs.Count)
                .OrderBy(b => inputs[b].Spectrum.TotalCounts)
                .ThenBy(b => inputs[b].Spectrum.Prompt.Edge),
        ];
        PalsConfig[] configs = Array.ConvertAll(order, b => inputs[b].Config with { Method = Methods.Auto });
        FitData[] own = work.Each(order.Length, b =>
            Fitter.WithShapeHint(inputs[order[b]].Spectrum, configs[b], data => data)
        );
        PalsFit[][] fits = Fit(own, configs);

        TimeSpan elapsed = Stopwatch.GetElapsedTime(began);
        var results = new PalsFit[order.Length][];
        for (int b = 0; b < order.Length; b++)
            results[order[b]] = Array.ConvertAll(fits[b], fit => fit with { Elapsed = elapsed });
        return results;
    }

    private PalsFit[][] Fit(FitData[] own, PalsConfig[] configs)
    {
        string?[] causes = Array.ConvertAll(own, data =>
            data.Window.Spectrum.Prompt.Warning is null ? null : "its peak is not that of a lifetime spectrum"
        );
        var fits = new PalsFit[own.Length][];
        for (int round = 1; ; round++)
        {
            int[] members = [.. Enumerable.Range(0, own.Length).Where(b => causes[b] is null)];
            if (members.Length < 2 || TryFit(members, own, configs, causes, mayTurnOut: round < MostRounds, fits))
                break;
        }

        return work.Each(own.Length, b => fits[b] ?? Alone(own[b], causes[b]));
    }

    /// <summary>Fills in the members' fits, or else the causes of those that do not belong.</summary>
    private bool TryFit(
        int[] members,
        FitData[] own,
        PalsConfig[] configs,
        string?[] causes,
        bool mayTurnOut,
        PalsFit[][] fits
    )
    {
        T[] OfMembers<T>(T[] all) => Array.ConvertAll(members, b => all[b]);
        (FitData? Data, string? Cause)[] windows = SeriesWindows.Common(OfMembers(own), OfMembers(configs), work);
        foreach ((int b, (_, string? cause)) in members.Zip(windows))
            causes[b] = cause;
        if (windows.Any(window => window.Data is null))
            return false;

        FitData[] data = Array.ConvertAll(windows, window => window.Data!);
        var scout = new SeriesScout(data, work);
        var walk = new FormWalk<SeriesTrial>(data[0].Config.Model, maxComponents, scout.Before, scout.Try)
        {
            Prepare = scout.Prepare,
        };
        List<SeriesTrial> trials = walk.Run();
        List<(int Index, string Cause)> strangers = mayTurnOut ? new Strangers(trials[0], trials, work).Find() : [];
        foreach ((int index, string cause) in strangers)
            causes[members[index]] = cause;
        if (strangers.Count > 0)
            return false;

        foreach (
            (int b, PalsFit[] ranking) in members.Zip(
                new SeriesChoice(trials, scout, work).Rank(all ? [.. walk.Remaining()] : null)
            )
        )
            fits[b] = ranking;
        return true;
    }

    private PalsFit[] Alone(FitData data, string? cause)
    {
        PalsFit[] fits = data.Config.ChoosesModel
            ? new ModelSelector(data, maxComponents, work.Cancellation).Rank(all)
            : [Fitter.Fit(data, work.Cancellation)];
        if (cause is null)
            return fits;
        string message =
            $"{fits[0].Name} does not belong to the series: {cause}. It was fitted alone, so its values cannot be "
            + "compared closely with the others'. Look at its counts, or leave it out.";
        fits[0] = fits[0] with { Warnings = [.. fits[0].Warnings, new PalsWarning(WarningCodes.Outlier, message)] };
        return fits;
    }
}
