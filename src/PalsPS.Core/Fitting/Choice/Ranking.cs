using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Choice;

/// <summary>
/// The finished candidates of one choice. The Bayesian criterion picks the sparest that the counts allow. Akaike's,
/// which is kinder to richer models, weighs them all for the total errors.
/// </summary>
internal sealed class Ranking
{
    /// <summary>A rival this far behind in Akaike's criterion has a weight of under 1%.</summary>
    public const double Negligible = 10;

    private readonly Finalist _best;
    private readonly Finalist[] _rivals;

    /// <param name="finalists">Those that may win.</param>
    /// <param name="others">Those that only count in the total errors.</param>
    public Ranking(IEnumerable<Finalist> finalists, IEnumerable<Finalist> others)
    {
        List<Finalist> ranked = [.. finalists.OrderBy(one => one.Bic)];
        Winner = Best(ranked, one => one.Bic, one => one.IsSound);
        _best = ranked[0];

        bool DeterminesMost(Finalist one) =>
            2 * one.Fits.Zip(Winner.Fits, Determines).Count(yes => yes) > one.Fits.Length;
        _rivals = [.. ranked.Concat(others).Where(one => one == Winner || DeterminesMost(one))];
        Close = ranked.FindAll(one => one != Winner && one.Bic < Winner.Bic + ModelSelector.Decisive);
    }

    public Finalist Winner { get; }

    /// <summary>The finalists that fit about as well as the winner.</summary>
    public List<Finalist> Close { get; }

    /// <summary>
    /// The first of some candidates, best first. A doubt counts against it only if a sound one fits about as well.
    /// </summary>
    public static T Best<T>(List<T> ranked, Func<T, double> score, Func<T, bool> isSound)
        where T : class
    {
        double limit = score(ranked[0]) + ModelSelector.Decisive;
        return ranked.Find(candidate => score(candidate) < limit && isSound(candidate)) ?? ranked[0];
    }

    /// <summary>The winner's fit of one spectrum on its real channels, with what the other candidates say.</summary>
    /// <param name="otherWindows">The winner's fits of that spectrum in other windows.</param>
    public PalsFit WithRivals(PalsFit chosen, int spectrum, IEnumerable<PalsFit> otherWindows)
    {
        PalsFit pooled = Winner.Fits[spectrum];
        List<(Finalist Finalist, Rival Rival)> rivals = [];
        foreach (Finalist candidate in _rivals)
        {
            PalsFit fit = candidate.Fits[spectrum];
            if (candidate == Winner)
                rivals.Add((candidate, RivalOf(chosen, chosen, chosen)));
            else if (Determines(fit, pooled))
                rivals.Add((candidate, RivalOf(fit, pooled, chosen)));
        }

        double least = rivals.Min(one => one.Finalist.Aic);
        rivals.RemoveAll(one => one.Finalist.Aic > least + Negligible);
        double Likelihood(Finalist candidate) => Math.Exp((least - candidate.Aic) / 2);
        double sum = rivals.Sum(one => Likelihood(one.Finalist));
        return chosen with
        {
            Rivals =
            [
                .. rivals.Select(one => one.Rival with { Weight = Likelihood(one.Finalist) / sum }),
                .. otherWindows
                    .Where(fit => fit.Converged)
                    .Select(fit => RivalOf(fit, pooled, chosen) with { IsOtherWindow = true }),
            ],
            Notes = [.. chosen.Notes, .. PassedOver()],
        };
    }

    /// <summary>
    /// Candidates are fitted on pooled bins, so each value is taken as a shift from the winner's on the same bins.
    /// </summary>
    private static Rival RivalOf(PalsFit other, PalsFit pooled, PalsFit chosen)
    {
        var counterparts = new Counterparts(chosen, other);
        List<string> names = [];
        List<double> values = [];
        List<double[]> slopes = [];
        foreach ((int i, PalsModelParameter parameter) in chosen.Model.All.Index())
        {
            if (chosen.StateCovariance[i][i] == 0 || counterparts.Of(i) is not { } theirs)
                continue;
            names.Add(parameter.Name);
            values.Add(chosen.State[i] + (theirs.Value - pooled.State[i]));
            slopes.Add(theirs.Slope);
        }

        double[] Row(double[] a) => [.. slopes.Select(b => Vectors.Form(a, other.StateCovariance, b))];
        return new Rival(other.Model.ToString(), Weight: 0, [.. names], [.. values], [.. slopes.Select(Row)])
        {
            Fitted = other.Model,
        };
    }

    private static bool Determines(PalsFit other, PalsFit chosen)
    {
        var counterparts = new Counterparts(chosen, other);
        bool IsDetermined(int i) =>
            chosen.StateCovariance[i][i] == 0
            || counterparts.Of(i)!.Error(other.StateCovariance)
                < Rival.MostErrorRatio * Math.Sqrt(chosen.StateCovariance[i][i]);

        return other.MeanLifetimeError <= Rival.MostErrorRatio * chosen.MeanLifetimeError
            && chosen.Model.Layout.Indices(Quantity.Tau).All(IsDetermined);
    }

    private IEnumerable<string> PassedOver()
    {
        if (_best == Winner || !_best.HasOwnRightTail)
            yield break;
        yield return "Passed over a resolution with a right tail of its own, which fits a little better but trades "
            + "against the shortest lifetime. The total errors allow for it.";
    }
}
