using PalsPS.Fitting.Data;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice.Candidates;

/// <summary>
/// Tells a background that really slopes from a slope that stands in for a faint, long lifetime. The counts in a short
/// window cannot do that, and yet the lifetime would add tens of ps to the mean.
/// </summary>
internal static class Slopes
{
    /// <summary>The tilt follows the count rate, which differs by about this part within a set-up.</summary>
    private const double SpreadOfTilts = 0.2;

    /// <summary>What a candidate pays for slopes that are in doubt.</summary>
    public static double Price(Trial[] trials) => PriceOfUnlike(trials) + Prices.Decisive * trials.Count(CancelsSource);

    /// <summary>
    /// True if the level before the peak contradicts a set-up's slopes. They may stand in for a lifetime that is too
    /// long for one spectrum to determine, so only a sound rival speaks against them.
    /// </summary>
    public static bool AreContradicted(Candidate sloping, int[] setup, Candidate[] rivals)
    {
        Candidate? flat = rivals
            .Where(one => one.Forms[setup[0]] is { Sloping: false, SharedLifetimes: 0 })
            .MinBy(one => (setup.Any(b => one.Trials[b].WouldBeMarked), one.Score));
        double Predicted(Candidate one) => setup.Sum(b => one.Trials[b].CountsBefore);
        LevelBefore[] levels = Array.ConvertAll(setup, b => sloping.Trials[b].Member.Data.LevelBefore);
        return flat is not null && LevelBefore.Sum(levels).RulesOut(Predicted(flat), Predicted(sloping));
    }

    /// <summary>
    /// The electronics tilt all backgrounds of a set-up alike, in proportion to their levels. So a spectrum pays the χ²
    /// by which its slope departs from that, up to the price of the component that the slope may stand in for.
    /// </summary>
    private static double PriceOfUnlike(Trial[] trials)
    {
        static double OfSetup(Trial[] setup)
        {
            IEnumerable<double> tilts = setup.Select(Tilt).Where(double.IsFinite).Append(0);
            return tilts.Min(tilt => setup.Sum(trial => PriceOf(trial, tilt)));
        }

        // Whatever interrupts a decay leaves its traces in the background.
        return trials
            .Where(trial => trial is { Form.Sloping: true, Covariance: not null, Member.Interruption: null })
            .GroupBy(trial => trial.Member.Setup)
            .Sum(setup => OfSetup([.. setup]));
    }

    /// <summary>A rising background can cancel a source lifetime that does not die out within the window.</summary>
    private static bool CancelsSource(Trial trial)
    {
        double longest = Physical.LongestBesideSlope(trial.Part.Data.Window);
        return trial.Form is { Sloping: true, Source: not null }
            && trial.Part.Model.Layout.Indices(Quantity.SourceTau).Any(i => trial.Part.State[i] > longest);
    }

    /// <summary>The part of its level by which a background changes in one ns.</summary>
    private static double Tilt(Trial trial) =>
        trial.Part.ValueOf(Quantity.BackgroundSlope.Name) / trial.Part.ValueOf(Quantity.Background.Name);

    private static double PriceOf(Trial trial, double tilt)
    {
        int slope = trial.Part.Model.Layout[Quantity.BackgroundSlope];
        int level = trial.Part.Model.Layout[Quantity.Background];
        double[][] covariance = trial.Covariance!;
        double expected = tilt * trial.Part.State[level];
        double variance =
            covariance[slope][slope]
            - 2 * tilt * covariance[slope][level]
            + tilt * tilt * covariance[level][level]
            + Math.Pow(SpreadOfTilts * expected, 2);
        double beyondChance = Math.Pow(trial.Part.State[slope] - expected, 2) / variance - Prices.Chance;
        return double.MinNumber(Math.Max(0, beyondChance), Prices.OfOneMoreComponent(trial.Part.Data));
    }
}
