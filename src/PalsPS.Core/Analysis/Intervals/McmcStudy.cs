using MathNet.Numerics.Distributions;
using PalsPS.Common;
using PalsPS.Fitting.Objective;
using PalsPS.Models.Constraints;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Intervals;

/// <summary>
/// Random-walk Metropolis on exp(−statistic / 2), which is flat within the bounds apart from any priors. Proposals have
/// the shape of the fit's covariance; their size is tuned during the burn-in only. Chains start from scattered points.
/// </summary>
internal sealed class McmcStudy(PalsFit fit, IntervalOptions options, CancellationToken cancellation)
    : IntervalStudy(fit, options, cancellation)
{
    /// <summary>The usual number for judging convergence.</summary>
    private const int Chains = 4;
    private const int UsualSamples = 4000;

    /// <summary>Each half of a chain needs a few samples for a variance.</summary>
    private const int LeastKept = 8;

    /// <summary>A walk among ten unknowns forgets its place in some thirty steps, so neighbours add nothing.</summary>
    private const int Thinning = 10;

    // The burn-in is a fifth of the run, and at least some sixty times that memory.
    private const int LeastBurnIn = 2000;
    private const int RunsPerBurnIn = 5;

    // The first steps are taken at a temperature that triples the errors, which scatters the chains' starts.
    private const int HotSteps = 100;
    private const double Heat = 9;

    // Roberts, Gelman and Gilks: a step of 2.38/√n errors is best, and about a quarter are then accepted.
    private const double BestStep = 2.38;
    private const double BestAcceptance = 0.25;
    private const double TuningRate = 0.02;

    // The customary limits for chains that have mixed.
    private const double MostRHat = 1.05;
    private const double LeastEffective = 100;

    /// <summary>An undetermined direction is proposed in steps of this part of its parameters' own scale.</summary>
    private const double LongestStep = 0.5;

    protected override int TotalSteps => Chains * Kept;

    private int Kept => Math.Max(LeastKept, (Options.Samples ?? UsualSamples) / Chains);

    public override PalsInterval[] Run()
    {
        double[][][] chains = Workers.Map(Chains, Options.Threads, Chain, Cancellation);
        double[][] Series(IntervalTarget target) =>
            Array.ConvertAll(chains, chain =>
                Array.ConvertAll(chain, state => target.ValueIn(state, Fit.Model.Layout))
            );
        return Array.ConvertAll(Targets, target => Interval(target.Parameter, Series(target)));
    }

    private PalsInterval Interval(PalsParameter parameter, double[][] series)
    {
        int half = Kept / 2;
        double[][] halves = [.. series.SelectMany(chain => new[] { chain[..half], chain[^half..] })];
        (double rHat, double effective) = ChainStatistics.Convergence(halves);
        PalsInterval interval = Central(parameter, [.. series.SelectMany(chain => chain)]) with
        {
            RHat = rHat,
            EffectiveSamples = effective,
        };
        if (rHat < MostRHat && effective >= LeastEffective)
            return interval;

        string figures = Invariant($"R-hat {rHat:F2}, {effective:F0} effective samples");
        string message =
            $"The chains for {parameter.Name} have not mixed ({figures}). Raise -Samples, or use -Method Profile.";
        return interval with { Warnings = [new PalsWarning(WarningCodes.NotConverged, message)] };
    }

    private double[][] Chain(int index)
    {
        Random random = Seeds.Stream(Options.Seed, index);
        SpectrumObjective objective = SpectrumObjective.Of(Fit.Model, Data.Full);
        var problem = new FitProblem([objective], [Fit.State], new Budget(null, Cancellation));
        double[] factor = ProposalFactor(problem);
        double[] x = problem.Start;
        double[] trial = new double[x.Length];
        double value = problem.Value(x);
        double size = BestStep / Math.Sqrt(Math.Max(x.Length, 1));

        int burnIn = Math.Max(LeastBurnIn, Kept * Thinning / RunsPerBurnIn);
        double[][] kept = new double[Kept][];
        for (int step = -burnIn; step < Kept * Thinning; step++)
        {
            double heat = step < HotSteps - burnIn ? Heat : 1;
            for (int i = 0; i < x.Length; i++)
                trial[i] = Normal.Sample(random, 0, size * Math.Sqrt(heat));
            Cholesky.Backward(factor, x.Length, x.Length, trial);
            Vectors.AddTo(trial, 1, x);

            double proposed = ValueIfAllowed(problem, trial);
            bool accepted = Math.Log(random.NextDouble()) < (value - proposed) / (2 * heat);
            if (accepted)
            {
                trial.CopyTo(x, 0);
                value = proposed;
            }

            if (step < 0)
            {
                size *= Math.Exp(TuningRate * ((accepted ? 1 : 0) - BestAcceptance));
            }
            else if (step % Thinning == 0)
            {
                problem.Apply(x);
                kept[step / Thinning] = WithBackgroundError(
                    Order.WithAlikeSorted(problem.States[0]),
                    objective.Space,
                    random
                );
                Step();
            }
        }

        return kept;
    }

    /// <summary>The chain holds a measured background, so each sample is moved by a draw of that one's error.</summary>
    private double[] WithBackgroundError(double[] state, ParameterSpace space, Random random)
    {
        if (Fit.Model.BackgroundRange is null)
            return state;
        Vectors.AddTo(state, Normal.Sample(random, 0, 1), BackgroundShift);
        space.MakeFeasible(state);
        return state;
    }

    /// <summary>A point where components with different settings have crossed belongs to another model.</summary>
    private double ValueIfAllowed(FitProblem problem, double[] x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            if (!(x[i] >= problem.Lower[i] && x[i] <= problem.Upper[i]))
                return double.PositiveInfinity;
        }

        double value = problem.Value(x);
        return Order.Holds(problem.States[0]) ? value : double.PositiveInfinity;
    }

    /// <summary>The Cholesky factor of H, with undetermined directions limited.</summary>
    private double[] ProposalFactor(FitProblem problem)
    {
        int n = problem.Start.Length;
        NormalMatrix matrix = problem.CreateMatrix();
        double[] scales = new double[n];
        problem.Expand(problem.Start, new double[n], matrix);
        problem.Scales(problem.Start, scales);

        double[] factor = matrix.Blocks[0];
        for (int i = 0; i < n; i++)
        {
            double longest = LongestStep * scales[i];
            factor[i * n + i] = factor[i * n + i] * (1 + Cholesky.RoundingRidge) + 1 / (longest * longest);
        }

        if (Cholesky.Eliminate(factor, n, n))
            return factor;
        throw PalsException.CannotAnalyse(
            Fit.Name,
            "the fit is too degenerate to sample. Fit fewer parameters, or use -Method Profile."
        );
    }
}
