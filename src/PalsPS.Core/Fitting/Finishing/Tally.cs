using PalsPS.Models.Constraints;

namespace PalsPS.Fitting.Finishing;

/// <summary>What a fit's parameters and priors add to the statistic and take from the degrees of freedom.</summary>
/// <param name="Parameters">
/// The independent unknowns; or under χ², as the paper counts, the parameters flagged free, less one for each
/// independent tie.
/// </param>
internal readonly record struct Tally(int Parameters, int Priors, double PriorStatistic)
{
    /// <summary>
    /// Of what belongs to one spectrum alone. <paramref name="shared"/> counts the shared free parameters.
    /// </summary>
    public static Tally Own(
        ParameterSpace space,
        ParameterMap map,
        double[] state,
        bool poisson,
        bool holdSums,
        int shared
    )
    {
        int ties = Untied(space, map, state, holdSums).Own - map.Own;
        int parameters = poisson ? map.Own : space.Model.FreeCount - shared - ties;
        return WithPriors(parameters, space.Model, state, pull => !map.IsCommon(pull));
    }

    /// <summary>Of what all spectra of a joint fit have in common.</summary>
    public static Tally Common(
        ParameterSpace space,
        ParameterMap map,
        double[] state,
        bool poisson,
        bool holdSums,
        int shared
    )
    {
        ParameterMap untied = Untied(space, map, state, holdSums);
        int unknowns = map.Count - map.Own;
        int ties = untied.Count - untied.Own - unknowns;
        return WithPriors(poisson ? unknowns : shared - ties, space.Model, state, map.IsCommon);
    }

    private static ParameterMap Untied(ParameterSpace space, ParameterMap map, double[] state, bool holdSums) =>
        space.TieEquations.Count == 0 ? map : space.UntiedMap(state, holdSums);

    private static Tally WithPriors(int parameters, PalsModel model, double[] state, Func<LinearEquation, bool> counts)
    {
        List<LinearEquation> pulls = Models.Constraints.Priors.Of(model).FindAll(pull => counts(pull));
        return new Tally(parameters, pulls.Count, pulls.Sum(pull => Math.Pow(pull.Excess(state), 2)));
    }
}
