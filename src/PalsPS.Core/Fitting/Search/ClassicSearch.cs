using PalsPS.Configuration.Text;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Search;

/// <summary>
/// The paper's workflow: a search of the user's choice, then TRF if asked, under any kind of constraints.
/// </summary>
internal sealed class ClassicSearch(FitData data, SpectrumObjective objective, ComponentOrder order, Budget budget)
{
    /// <summary>
    /// In units of the statistic: about 0.03 of an error. Searches without derivatives pay dearly for more.
    /// </summary>
    private const double SearchTolerance = 1e-3;

    // How closely the Lagrangian holds a sum: well within an intensity's error for a search, and for the result
    // beyond the digits that anyone prints.
    private const double SearchViolation = 1e-4;
    private const double FinalViolation = 1e-8;

    /// <summary>The penalty is at its stiffest after nine rounds, and each further one gains several digits.</summary>
    private const int MostRounds = 20;

    private string Constraints => data.Config.Constraints;

    private bool HoldsSums => Constraints == ConstraintModes.Exact;

    public Solution Run(string method, double[] start)
    {
        if (method == Methods.Trf)
            return Refine(start);
        Solution found = InRounds(start, SearchViolation, (problem, round) => Search(method, problem, round));
        return data.Config.Refine ? Refine(found.State) : found;
    }

    private Minimum Search(string method, FitProblem problem, int round)
    {
        if (method == Methods.NelderMead)
            return NelderMead.Minimize(problem, problem.Start, SearchTolerance);
        if (method == Methods.Powell)
            return Powell.Minimize(problem, problem.Start, SearchTolerance);

        // Later rounds of the Lagrangian only move the multipliers, for which a descent is enough.
        double[] from = round == 0 ? new Annealing(problem, objective.Space, data, order, budget).Run() : problem.Start;
        return LocalFit.Descend(problem, from, budget, Effort.Final);
    }

    private Solution Refine(double[] start)
    {
        if (Constraints != ConstraintModes.Lagrangian)
            return LocalFit.Run(objective, start, budget, holdSums: HoldsSums);
        return InRounds(start, FinalViolation, (problem, _) =>
            LocalFit.Descend(problem, problem.Start, budget, Effort.Final)
        );
    }

    /// <summary>Minimises once, or under the Lagrangian until the sums hold.</summary>
    private Solution InRounds(double[] state, double allowedViolation, Func<FitProblem, int, Minimum> minimize)
    {
        Lagrangian? lagrangian = Constraints == ConstraintModes.Lagrangian ? new Lagrangian(objective) : null;
        bool converged = false;
        for (int round = 0; round < MostRounds; round++)
        {
            var problem = new FitProblem([lagrangian?.Augmented ?? objective], [state], budget, HoldsSums);
            Minimum minimum = problem.Start.Length == 0 ? new Minimum([], 0, true) : minimize(problem, round);
            problem.Apply(minimum.X);
            state = problem.States[0];

            bool settled = lagrangian is null || lagrangian.Update(state) < allowedViolation;
            converged = settled && minimum.Converged;
            if (settled || budget.Exhausted)
                break;
        }

        if (lagrangian is not null)
            objective.Space.MakeFeasible(state);
        return new Solution(state, objective.Value(state), converged);
    }
}
