using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace PalsPS;

/// <summary>
/// Random-walk Metropolis on exp(−statistic / 2), with flat priors within the bounds. Proposals have the shape of the
/// fit's covariance; their size is tuned during the burn-in only. Four chains start from scattered points.
/// </summary>
internal sealed class McmcStudy(PalsFit fit, IntervalOptions options, CancellationToken cancellation)
    : IntervalStudy(fit, options, cancellation)
{
    private const int Chains = 4;
    private const int Thinning = 10;

    protected override int TotalSteps => Chains * Kept;

    private int Kept => Math.Max(8, (Options.Samples ?? 4000) / Chains);

    public override PalsInterval[] Run()
    {
        double[][][] chains = Workers.Map(Chains, Options.Threads, Chain, Cancellation);
        return
        [
            .. Targets.Select(target =>
            {
                double[][] series = [.. chains.Select(chain => chain.Select(state => state[target.Index]).ToArray())];
                (double rHat, double effective) = Convergence([
                    .. series.SelectMany(one => new[] { one[..(Kept / 2)], one[^(Kept / 2)..] }),
                ]);
                PalsWarning[] warnings =
                    rHat < 1.05 && effective >= 100
                        ? []
                        :
                        [
                            new(
                                "NotConverged",
                                Invariant(
                                    $"The chains for {target.Parameter.Name} have not mixed (R-hat {rHat:F2}, {effective:F0} effective samples). Raise -Samples, or use -Method Profile."
                                )
                            ),
                        ];
                return Central(target.Parameter, [.. series.SelectMany(one => one)]) with
                {
                    RHat = rHat,
                    EffectiveSamples = effective,
                    Warnings = warnings,
                };
            }),
        ];
    }

    /// <summary>
    /// R-hat, and the effective sample size from autocorrelations summed up to the first that is negative.
    /// </summary>
    internal static (double RHat, double Effective) Convergence(double[][] chains)
    {
        int n = chains[0].Length;
        double within = chains.Average(chain => chain.Variance());
        double pooled = within * (n - 1) / n + chains.Select(chain => chain.Mean()).Variance();
        double time = 1;
        if (!(within > 0))
            return (double.PositiveInfinity, 0);
        for (int lag = 1; lag < Math.Min(n, 2000); lag++)
        {
            double correlation =
                1
                - chains.Average(chain =>
                    Enumerable.Range(lag, n - lag).Average(i => Math.Pow(chain[i] - chain[i - lag], 2))
                ) / (2 * pooled);
            if (correlation < 0)
                break;
            time += 2 * correlation;
        }
        return (Math.Sqrt(pooled / within), chains.Length * n / time);
    }

    private double[][] Chain(int index)
    {
        Random random = Seeds.Stream(Options.Seed, index);
        var problem = new FitProblem(
            [SpectrumObjective.Of(Fit.Model, Data.Full)],
            [Fit.State],
            new Budget(null, Cancellation)
        );
        int n = problem.Start.Length;
        int burnIn = Math.Max(2000, Kept * Thinning / 5);
        double[] x = problem.Start;
        double[] trial = new double[n];
        double[] factor = ProposalFactor(problem);
        double value = problem.Value(x);
        double size = 2.38 / Math.Sqrt(Math.Max(n, 1));
        double[][] kept = new double[Kept][];
        for (int step = -burnIn; step < Kept * Thinning; step++)
        {
            // The first steps are taken at a high temperature, which scatters the chains' starts.
            double heat = step < 100 - burnIn ? 9 : 1;
            for (int i = 0; i < n; i++)
                trial[i] = Normal.Sample(random, 0, size * Math.Sqrt(heat));
            Cholesky.Backward(factor, n, n, trial);
            bool inside = true;
            for (int i = 0; i < n; i++)
                inside &= (trial[i] += x[i]) >= problem.Lower[i] && trial[i] <= problem.Upper[i];
            double proposed = inside ? problem.Value(trial) : double.PositiveInfinity;
            bool accepted = Math.Log(random.NextDouble()) < (value - proposed) / (2 * heat);
            if (accepted)
                (x, trial, value) = (trial, x, proposed);
            if (step < 0)
                size *= Math.Exp(0.02 * ((accepted ? 1 : 0) - 0.25));
            if (step < 0 || step % Thinning != 0)
                continue;
            problem.Apply(x);
            kept[step / Thinning] = Sorted(problem.States[0]);
            Step();
        }
        return kept;
    }

    /// <summary>
    /// The Cholesky factor of H, with undetermined directions limited to their parameters' own scale.
    /// </summary>
    private double[] ProposalFactor(FitProblem problem)
    {
        int n = problem.Start.Length;
        NormalMatrix matrix = problem.CreateMatrix();
        double[] scales = new double[n];
        double[] factor = matrix.Blocks[0];
        problem.Expand(problem.Start, scales, matrix);
        problem.Scales(problem.Start, scales);
        for (int i = 0; i < n; i++)
            factor[i * n + i] = factor[i * n + i] * (1 + 1e-12) + 4 / (scales[i] * scales[i]);
        return Cholesky.Eliminate(factor, n, n)
            ? factor
            : throw PalsException.CannotAnalyse(
                Fit.Name,
                "the fit is too degenerate to sample. Fit fewer parameters, or use -Method Profile."
            );
    }
}
