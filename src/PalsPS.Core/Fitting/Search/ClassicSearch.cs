namespace PalsPS;

/// <summary>
/// The paper's workflow: a search of the user's choice, then TRF if asked, under any kind of constraints.
/// </summary>
internal sealed class ClassicSearch(SpectrumObjective objective, PalsConfig config, double windowEnd, Budget budget)
{
    public Solution Run(string method, double[] start)
    {
        if (method == Methods.Trf)
            return Refine(start);
        Solution found = Constrained(start, 1e-4, (problem, round) => method switch
            {
                Methods.NelderMead => NelderMead.Minimize(problem, problem.Start, 1e-3),
                Methods.Powell => Powell.Minimize(problem, problem.Start, 1e-3),

                // Later rounds of the Lagrangian only move the multipliers, for which annealing's local search is
                // enough.
                _ => round == 0 ? Anneal(problem) : Descend(problem, problem.Start, 3000),
            });
        return config.Refine ? Refine(found.State) : found;
    }

    private Solution Refine(double[] start) =>
        config.Constraints == ConstraintModes.Lagrangian
            ? Constrained(start, 1e-8, (problem, _) => Descend(problem, problem.Start, 3000))
            : LocalFit.Run(objective, start, budget, eliminate: config.Constraints == ConstraintModes.Exact);

    private Minimum Descend(FitProblem problem, double[] from, int evaluations)
    {
        problem.StopAt = budget.Used + evaluations;
        Minimum minimum = TrustRegionReflective.Minimize(problem, from, LocalFit.Tolerance);
        problem.StopAt = int.MaxValue;
        return minimum;
    }

    private Solution Constrained(double[] state, double allowedViolation, Func<FitProblem, int, Minimum> minimize)
    {
        SumPenalty? penalty = config.Constraints == ConstraintModes.Lagrangian ? new SumPenalty(objective.Space) : null;
        bool converged = false;
        for (int round = 0; round < 20; round++)
        {
            var problem = new FitProblem(
                [objective],
                [state],
                budget,
                eliminate: config.Constraints == ConstraintModes.Exact
            )
            {
                Penalty = penalty,
            };
            Minimum minimum = problem.Start.Length == 0 ? new Minimum([], 0, true) : minimize(problem, round);
            problem.Apply(minimum.X);
            state = problem.States[0];
            bool settled = penalty is null || penalty.Update(state) < allowedViolation;
            converged = settled && minimum.Converged;
            if (settled || budget.Exhausted)
                break;
        }
        if (penalty is not null)
            objective.Space.MakeFeasible(state);
        return new Solution(state, objective.Evaluate(state, derivatives: false), converged);
    }

    /// <summary>
    /// Anneals over a unit cube in which lifetimes, widths and rates are logarithmic, and open bounds are closed by the
    /// data.
    /// </summary>
    private Minimum Anneal(FitProblem problem)
    {
        // A lifetime beyond the window imitates the background, so only the last descent may go there.
        ModelLayout layout = objective.Space.Layout;
        double[] upper = [.. problem.Upper];
        foreach ((int k, int index) in problem.Maps[0].Independent.Index())
        {
            if (index < layout.Area && layout.Quantities[index].IsLifetime && windowEnd > 2 * problem.Lower[k])
                problem.Upper[k] = Math.Min(upper[k], windowEnd);
        }

        var axes = problem
            .Maps[0]
            .Independent.Select(
                (index, k) =>
                {
                    Quantity? quantity = index == layout.Area ? null : layout.Quantities[index];
                    double low = problem.Lower[k];
                    double high = problem.Upper[k];
                    if (quantity is null || quantity == Quantity.Background)
                    {
                        high = Math.Min(
                            high,
                            low + (quantity is null ? 1.5 * objective.Data.Total : objective.Data.Mean)
                        );
                    }
                    if (quantity == Quantity.Kappa || quantity == Quantity.Sigma)
                        low = Math.Max(low, 1e-6 * high);
                    bool logarithmic =
                        low > 0
                        && quantity is { Family: Family.None }
                        && quantity != Quantity.Shift
                        && quantity != Quantity.TimeZero
                        && quantity != Quantity.Background;
                    return (Low: low, High: high, Logarithmic: logarithmic);
                }
            )
            .ToArray();

        double[] FromCube(double[] u) =>
            [
                .. axes.Select(
                    (axis, k) =>
                        Math.Clamp(
                            axis.Logarithmic
                                ? axis.Low * Math.Pow(axis.High / axis.Low, u[k])
                                : axis.Low + (axis.High - axis.Low) * u[k],
                            problem.Lower[k],
                            problem.Upper[k]
                        )
                ),
            ];
        double[] ToCube(double[] x) =>
            [
                .. axes.Select(
                    (axis, k) =>
                        axis.High <= axis.Low
                            ? 0
                            : Math.Clamp(
                                axis.Logarithmic
                                    ? Math.Log(x[k] / axis.Low) / Math.Log(axis.High / axis.Low)
                                    : (x[k] - axis.Low) / (axis.High - axis.Low),
                                0,
                                1
                            )
                ),
            ];

        Minimum LocalSearch(double[] u)
        {
            Minimum local = Descend(problem, FromCube(u), 200);
            return new Minimum(ToCube(local.X), local.Value, local.Converged);
        }

        Minimum best = new DualAnnealing(
            u => problem.Value(FromCube(u)),
            LocalSearch,
            () => problem.Exhausted,
            Seeds.Stream(config.Seed)
        ).Minimize(ToCube(problem.Start));
        upper.CopyTo(problem.Upper, 0);
        return Descend(problem, FromCube(best.X), 3000);
    }
}
