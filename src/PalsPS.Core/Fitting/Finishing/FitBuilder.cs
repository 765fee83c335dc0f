using System.Buffers;
using PalsPS.Common;
using PalsPS.Fitting.Checks;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Finishing;

/// <summary>Turns an outcome into a result: sorted by lifetime, with its goodness of fit and its warnings.</summary>
internal static class FitBuilder
{
    public static PalsFit Build(FitOutcome outcome)
    {
        FitData data = outcome.Data;
        double[] found = [.. outcome.Solution.State];
        if (data.IsPooled)
            return Rough(outcome, found);

        double[] curve = ArrayPool<double>.Shared.Rent(data.Full.Counts.Length);
        double countsStatistic = outcome.Objective.Curve(found, curve);
        using var residuals = new ResidualPools(data, curve);
        ArrayPool<double>.Shared.Return(curve);

        Tally tally = Tally.Own(outcome);
        PalsFit fit = Sorted(outcome, found) with
        {
            Converged = outcome.Solution.Converged,
            Statistic = countsStatistic + tally.PriorStatistic,
            ChiSquare = data.Full.Poisson ? residuals.Pearson : countsStatistic,
            DegreesOfFreedom = data.Full.Channels + tally.Priors - tally.Parameters,
            Unknowns = outcome.Map.Own,
            Notes = [.. data.Notes, .. Notes(outcome)],
        };
        if (outcome.Solution.Rivals.Count > 0)
            fit = fit with { Rivals = [.. outcome.Solution.Rivals.Select(other => AsRival(other, outcome, fit))] };

        return fit with
        {
            Warnings =
            [
                .. fit.Spectrum.Warnings,
                .. WindowChecks.Run(fit, data.Window),
                .. OutsideChecks.Run(fit, data),
                .. AreaChecks.Run(fit, data.Window),
                .. PinnedToPeak(outcome),
                .. NameChecks.Run(outcome),
                .. HeldTimes.Check(fit, data.Window),
                .. SourceChecks.Run(fit),
                .. CurveChecks.Run(fit),
                .. ParameterChecks.Run(fit, data.Window, outcome.Solution),
                .. new ResidualChecks(data, residuals).Run(fit),
            ],
        };
    }

    /// <summary>
    /// A fit on pooled bins has values and errors, and says whether the data support them. Its residuals are not
    /// judged.
    /// </summary>
    private static PalsFit Rough(FitOutcome outcome, double[] found)
    {
        double statistic = outcome.Objective.Value(found);
        PalsFit fit = Sorted(outcome, found) with
        {
            Converged = outcome.Solution.Converged,
            Statistic = statistic,
            Unknowns = outcome.Map.Own,
        };
        return fit with { Warnings = ParameterChecks.Run(fit, outcome.Data.Window, outcome.Solution) };
    }

    private static Rival AsRival(Solution other, FitOutcome outcome, PalsFit fit)
    {
        double[] sorted = Array.ConvertAll(outcome.Model.Layout.RisingOrder(other.State), i => other.State[i]);
        return Rival.Solution(fit, sorted, other.Statistic - outcome.Solution.Statistic);
    }

    private static PalsFit Sorted(FitOutcome outcome, double[] found)
    {
        int[] from = outcome.Model.Layout.RisingOrder(found);
        double amplitude = outcome.Objective.Amplitude;
        return Bare(outcome.Data, outcome.Model, found, outcome.Covariance, amplitude) with
        {
            Config = outcome.Data.Config with
            {
                Model = outcome.Model.WithValues(outcome.Start),
                KeepsDoubts = false,
                Preferred = null,
            },
            CommonErrors = Array.ConvertAll(outcome.CommonErrors, move => Array.ConvertAll(from, i => move[i])),
            Sharing = outcome.Sharing is { } sharing ? Array.ConvertAll(from, i => sharing[i]) : [],
        };
    }

    /// <summary>Values and errors alone, by rising lifetime.</summary>
    public static PalsFit Bare(FitData data, PalsModel model, double[] found, double[][] covariance, double amplitude)
    {
        int[] from = model.Layout.RisingOrder(found);
        double[] state = Array.ConvertAll(from, i => found[i]);
        if (!from.SequenceEqual(model.Layout.Unmoved()))
        {
            model = model.Reordered(from);
            covariance = Vectors.Block(covariance, from);
        }

        PalsModel fitted = model
            .WithValues(state)
            .Map(
                (parameter, _) =>
                    parameter.Quantity.OnRequest && !model.Uses(parameter.Quantity)
                        ? parameter
                        : parameter with
                        {
                            GivenFree = parameter.Free,
                        }
            );
        return new PalsFit(data.Window.Spectrum, data.Config, fitted, state, covariance, amplitude);
    }

    /// <summary>
    /// The highest channel moves with the noise and with the sample's lifetimes, so nothing may be held at a set
    /// distance from it.
    /// </summary>
    private static PalsWarning[] PinnedToPeak(FitOutcome outcome)
    {
        bool IsHeld(int i) => !outcome.Model.All[i].Free || outcome.IsShared(i);

        ModelLayout layout = outcome.Model.Layout;
        bool positionIsHeld = IsHeld(layout[Quantity.TimeZero]) && layout.Indices(Quantity.Shift).Any(IsHeld);
        if (!outcome.Data.ZeroIsPeak || !positionIsHeld)
            return [];

        const string Message =
            "Time zero and a shift are both fixed or shared, but they count from the highest channel, "
            + "which differs between spectra. "
            + "Free time zero (-Free TimeZero), or set zero_channel under [spectrum].";
        return [new PalsWarning(WarningCodes.PinnedToPeak, Message)];
    }

    private static IEnumerable<string> Notes(FitOutcome outcome)
    {
        List<string> estimated = [];
        foreach ((PalsModelParameter parameter, double start) in outcome.Model.All.Zip(outcome.Start))
        {
            if (parameter is { Value: null, Free: true })
                estimated.Add($"{parameter.Name} = {Numbers.Short(start, 3)}");
        }

        if (!ListOrder.IsSorted(outcome.Listed))
            yield return "Sorted the listed components by rising lifetime, each with its settings.";
        foreach (ChannelRange gap in outcome.Data.Config.Exclude)
        {
            ChannelRange window = outcome.Data.Window.Whole;
            if (gap.Last < window.First || gap.First > window.Last)
                yield return $"The excluded channels {gap} lie outside the window.";
        }

        if (estimated.Count > 0)
            yield return $"Estimated start values: {string.Join(", ", estimated)}.";
        if (outcome.Solution.Note is { } note)
            yield return note;
    }
}
