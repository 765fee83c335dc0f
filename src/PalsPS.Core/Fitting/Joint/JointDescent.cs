using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Finishing;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Joint;

/// <summary>The last step of a joint fit: one descent over all spectra's channels, and the results.</summary>
internal static class JointDescent
{
    /// <summary>Shared values that differ by more than rounding, relative to their size, are not shared.</summary>
    private const double Rounding = 1e-9;

    public static PalsFit[] Run(JointPart[] parts, int threads, CancellationToken cancellation)
    {
        T[] ForEach<T>(Func<int, T> work) => Workers.Map(parts.Length, threads, work, cancellation);
        var budget = new Budget(parts[0].Data.Config.MaxEvaluations, cancellation) { Threads = threads };
        SpectrumObjective[] objectives = ForEach(b => parts[b].Objective(parts[b].Data.Full, parts.Length));
        double[][] starts = Array.ConvertAll(parts, part => part.State);
        (FitProblem problem, Minimum minimum) = LocalFit.Run(
            objectives,
            starts,
            budget,
            Effort.Final,
            parts[0].HoldsSums
        );

        ParameterSpace space = objectives[0].Space;
        int[] shared = [.. Enumerable.Range(0, space.Layout.Area).Where(i => parts[0].Shared[i] && space.Free[i])];
        if (!double.IsFinite(minimum.Value) || !AreEqual(problem.States, shared))
        {
            throw PalsException.CannotFit(
                parts[0].Data.Full.Label,
                "no values of the shared parameters suit every spectrum's bounds. Share fewer, or widen the bounds."
            );
        }

        double[][][] covariances = Covariances.Of(problem, minimum, [.. parts.Select(part => part.Data)]);
        PalsFit[] fits = ForEach(b =>
            parts[b].Result(objectives[b], problem.States[b], problem.Maps[b], covariances[b], minimum.Converged)
        );
        PalsJoint joint = Totals(fits, space, problem, shared);
        return Array.ConvertAll(fits, fit => fit with { Joint = joint, Evaluations = budget.Used });
    }

    /// <summary>
    /// Fixed values that differ between spectra can drive apart shared ones that a sum or a tie derives from them.
    /// </summary>
    private static bool AreEqual(double[][] states, int[] shared)
    {
        double[] first = states[0];
        bool IsEqual(double[] state, int i) => Math.Abs(state[i] - first[i]) <= Rounding * (1 + Math.Abs(first[i]));
        return states.All(state => shared.All(i => IsEqual(state, i)));
    }

    /// <summary>
    /// Each spectrum's own figures leave out the shared parameters and their priors, which count once, here.
    /// </summary>
    private static PalsJoint Totals(PalsFit[] fits, ParameterSpace space, FitProblem problem, int[] shared)
    {
        double[] state = problem.States[0];
        bool poisson = fits[0].Objective == Objectives.Poisson;
        bool holdSums = fits[0].Config.Constraints != ConstraintModes.None;
        Tally common = Tally.Common(space, problem.Maps[0], state, poisson, holdSums, shared.Length);
        int[] from = space.Layout.RisingOrder(state);
        string[] names =
        [
            .. space.Layout.Names.Where(
                (_, place) => shared.Contains(from[place]) && !space.Model.All[place].IsCurveNoise
            ),
        ];
        return new PalsJoint(
            fits.Length,
            names,
            fits.Sum(fit => fit.Statistic) + common.PriorStatistic,
            fits.Sum(fit => fit.ChiSquare),
            fits.Sum(fit => fit.DegreesOfFreedom) + common.Priors - common.Parameters
        );
    }
}
