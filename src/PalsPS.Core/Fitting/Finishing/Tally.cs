using PalsPS.Configuration.Text;
using PalsPS.Fitting.Results;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Finishing;

/// <summary>What a fit's parameters and priors add to the statistic and take from the degrees of freedom.</summary>
/// <param name="Parameters">
/// The independent unknowns; or under χ², as the paper counts, the parameters flagged free, less one for each
/// independent tie.
/// </param>
internal readonly record struct Tally(int Parameters, int Priors, double PriorStatistic)
{
    /// <summary>Of what belongs to one spectrum alone.</summary>
    public static Tally Own(FitOutcome outcome)
    {
        ParameterMap map = outcome.Map;
        int ties = Untied(outcome).Own - map.Own;
        int parameters = outcome.Data.Full.Poisson ? map.Own : outcome.Model.FreeCount - SharedCount(outcome) - ties;
        List<LinearEquation> pulls = Models.Constraints.Priors.Of(outcome.Model).FindAll(pull => !map.IsCommon(pull));
        if (outcome.Model.FollowsLaw && !map.IsCommon(outcome.Model.Layout[Quantity.SourceFraction]))
            pulls.Add(Models.Constraints.Priors.Near(outcome.Model, outcome.Solution.State)[^1]);
        return new Tally(parameters, pulls.Count, pulls.Sum(pull => Math.Pow(pull.Excess(outcome.Solution.State), 2)));
    }

    /// <summary>Under χ², the shared parameters that count although a sum to one makes them dependent.</summary>
    public static int SharedBeyondUnknowns(FitOutcome outcome)
    {
        if (outcome.Data.Full.Poisson)
            return 0;
        ParameterMap untied = Untied(outcome);
        return SharedCount(outcome) - (untied.Count - untied.Own);
    }

    /// <summary>
    /// An identity for each prior that a spectrum has in common with others, the same in all of them.
    /// </summary>
    public static IEnumerable<object> CommonPriors(FitOutcome outcome)
    {
        List<LinearEquation> calibrated = Models.Constraints.Priors.OfCalibration(outcome.Model);
        for (int mode = 0; mode < calibrated.Count; mode++)
        {
            if (outcome.Map.IsCommon(calibrated[mode]))
                yield return Invariant($"calibration {mode}");
        }

        for (int i = 0; i < outcome.Model.All.Length; i++)
        {
            bool followsLaw = outcome.Model.FollowsLaw && outcome.Model.All[i].Quantity == Quantity.SourceFraction;
            if ((followsLaw || outcome.Model.All[i].Prior is not null) && outcome.Map.IsCommon(i))
                yield return outcome.Objective.Space.SharedAt(i) ?? (object)outcome.Model.All[i].Name;
        }
    }

    private static int SharedCount(FitOutcome outcome) =>
        outcome.Shared is null
            ? 0
            : outcome.Objective.Space.Free.Where((free, i) => free && outcome.IsShared(i)).Count();

    private static ParameterMap Untied(FitOutcome outcome)
    {
        ParameterSpace space = outcome.Objective.Space;
        bool holdSums = outcome.Data.Config.Constraints != ConstraintModes.None;
        return space.TieEquations.Count == 0 ? outcome.Map : space.UntiedMap(outcome.Solution.State, holdSums);
    }
}
