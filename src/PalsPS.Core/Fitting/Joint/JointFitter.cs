using System.Diagnostics;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Joint;

/// <summary>Fits several spectra at once, with some parameters common to all.</summary>
internal static class JointFitter
{
    /// <summary>Gives a value without any error a finite weight.</summary>
    private const double LeastVariance = 1e-20;

    /// <summary>Shared values that differ by more than rounding, relative to their size, are not shared.</summary>
    private const double Rounding = 1e-9;

    public static PalsFit[] Fit(
        IReadOnlyList<(PalsSpectrum Spectrum, PalsConfig Config)> inputs,
        string[] sharedNames,
        int threads,
        CancellationToken cancellation = default
    )
    {
        long began = Stopwatch.GetTimestamp();
        PalsConfig config = inputs[0].Config;
        bool[] named = SharedNames.Select(config.Model, sharedNames);
        SharedNames.RequireOneModel(inputs);

        T[] ForEach<T>(Func<int, T> work) => Workers.Map(inputs.Count, threads, work, cancellation);
        JointMember Member(FitData data) => new(data, named, inputs.Count, cancellation);
        JointMember[] members = ForEach(b => Fitter.WithShapeHint(inputs[b].Spectrum, inputs[b].Config, Member));

        ParameterSpace space = members[0].Objective.Space;
        int[] shared = [.. Enumerable.Range(0, space.Layout.Area).Where(i => named[i] && space.Free[i])];
        if (shared.Length > 0)
        {
            double[] agreed = Agreed(members, shared);
            ForEach(b => members[b].Refit(agreed));
        }

        var budget = new Budget(config.MaxEvaluations, cancellation);
        SpectrumObjective[] parts = Array.ConvertAll(members, member => member.Objective);
        double[][] starts = Array.ConvertAll(members, member => member.State);
        (FitProblem problem, Minimum minimum) = LocalFit.Run(parts, starts, budget, Effort.Final, members[0].HoldsSums);
        if (!double.IsFinite(minimum.Value) || !AreEqual(problem.States, shared))
        {
            throw PalsException.CannotFit(
                inputs[0].Spectrum.Label,
                "no values of the shared parameters suit every spectrum's bounds. Share fewer, or widen the bounds."
            );
        }

        double[][][] covariances = Covariances.Of(problem, minimum, [.. members.Select(member => member.Data)]);
        PalsFit[] fits = ForEach(b =>
            members[b].Result(problem.States[b], problem.Maps[b], covariances[b], minimum.Converged)
        );
        PalsJoint joint = Totals(fits, space, problem, shared);
        TimeSpan elapsed = Stopwatch.GetElapsedTime(began);
        return ForEach(b =>
            fits[b] with
            {
                Joint = joint,
                Evaluations = budget.Used + members[b].Budget.Used,
                Elapsed = elapsed,
            }
        );
    }

    /// <summary>Each shared parameter starts at the median of the separate fits, weighted by their precision.</summary>
    private static double[] Agreed(JointMember[] members, int[] shared)
    {
        double[] agreed = [.. members[0].State];
        foreach (int i in shared)
        {
            double Weight(JointMember member) => 1 / Math.Sqrt(member.Variances[i] + LeastVariance);

            double left = members.Sum(Weight) / 2;
            foreach (JointMember member in members.OrderBy(member => member.State[i]))
            {
                agreed[i] = member.State[i];
                left -= Weight(member);
                if (left <= 0)
                    break;
            }
        }

        members[0].Objective.Space.MakeFeasible(agreed);
        return agreed;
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
