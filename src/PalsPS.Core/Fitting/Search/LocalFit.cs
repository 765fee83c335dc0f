namespace PalsPS;

/// <summary>One descent from a start, with exact constraints or none.</summary>
internal static class LocalFit
{
    /// <summary>
    /// In units of the statistic: the last step starts within about 0.01 of an error, and ends far closer.
    /// </summary>
    public const double Tolerance = 1e-4;

    public static Solution Run(
        SpectrumObjective objective,
        double[] start,
        Budget budget,
        bool eliminate = true,
        double tolerance = Tolerance,
        int evaluations = 3000
    )
    {
        (FitProblem problem, Minimum minimum) = Run(
            [objective],
            [start],
            budget,
            eliminate,
            null,
            tolerance,
            evaluations
        );
        return new Solution([.. problem.States[0]], minimum.Value, minimum.Converged) { End = (problem, minimum) };
    }

    /// <summary>
    /// A dependent share that runs into its bound would stall the descent, which then goes on with another member
    /// dependent.
    /// </summary>
    public static (FitProblem, Minimum) Run(
        SpectrumObjective[] parts,
        double[][] starts,
        Budget budget,
        bool eliminate,
        bool[]? shared,
        double tolerance,
        int evaluations
    )
    {
        int stopAt = budget.Used + evaluations;
        var problem = new FitProblem(parts, starts, budget, eliminate, shared) { StopAt = stopAt };
        while (true)
        {
            Minimum minimum = TrustRegionReflective.Minimize(problem, problem.Start, tolerance);
            problem.Apply(minimum.X);
            if (problem.Refusals == 0 || problem.Exhausted)
                return (problem, minimum);
            var next = new FitProblem(parts, problem.States, budget, eliminate, shared) { StopAt = stopAt };
            if (next.Maps.Zip(problem.Maps).All(pair => pair.First.SameAs(pair.Second)))
                return (problem, minimum);
            problem = next;
        }
    }
}
