using PalsPS.Fitting.Choice;

namespace PalsPS.Fitting.Series;

/// <summary>
/// The scores that a form must be able to reach, or else it is given up. Most forms are thousands behind, and following
/// those to their minimum would take longer than all the others.
/// </summary>
internal static class SeriesGoals
{
    /// <summary>
    /// The sum holds the same counts as the series, so a change of the spectrometer's model gains about as much on
    /// both. Spectra that differ from each other may make that wrong by up to this factor.
    /// </summary>
    private const double SumMisleads = 2;

    /// <summary>
    /// On top of that factor, this much is allowed for a sum that needs other components than its parts.
    /// </summary>
    private const double Slack = 5 * ModelSelector.WorthFinishing;

    /// <param name="trials">All that are known so far.</param>
    public static double OnSeries(Form form, IReadOnlyList<SeriesTrial> trials) =>
        trials.Count == 0 ? double.PositiveInfinity : ToBeat(form, trials).Score + ModelSelector.WorthFinishing;

    /// <summary>
    /// A form is compared with the best one that has the same sample. On the sum, it must make up what that one lacks.
    /// </summary>
    public static double OnSum(Form form, IReadOnlyList<SeriesTrial> trials)
    {
        bool HasSameSample(SeriesTrial trial) =>
            trial.Form.Components == form.Components && trial.Form.Widths == form.Widths;
        if (trials.Where(HasSameSample).MinBy(trial => trial.Score) is not { } like)
            return double.PositiveInfinity;

        // A form that cannot win may still count in the total errors, which go by Akaike's criterion.
        SeriesTrial toBeat = ToBeat(form, trials);
        double behind = Math.Min(like.Score - toBeat.Score, like.Aic - toBeat.Aic);
        double mustGain = behind - Slack;
        return like.Sum.Score - Math.Min(mustGain / SumMisleads, mustGain * SumMisleads);
    }

    /// <summary>
    /// A leader with an undetermined lifetime may give way to a form with fewer components. So such a form need only
    /// come near the best that has no such lifetime.
    /// </summary>
    private static SeriesTrial ToBeat(Form form, IReadOnlyList<SeriesTrial> trials)
    {
        SeriesTrial leader = trials.MinBy(trial => trial.Score)!;
        return form.Components >= leader.Form.Components
            ? leader
            : trials.MinBy(trial => (trial.IsLoose, trial.Score))!;
    }
}
