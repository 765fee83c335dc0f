using MathNet.Numerics.Statistics;

namespace PalsPS.Analysis.Intervals;

/// <summary>Whether Markov chains have mixed, after Gelman and others, Bayesian Data Analysis, chapter 11.</summary>
internal static class ChainStatistics
{
    /// <summary>A chain that is correlated over more samples than this is useless whatever the exact figure.</summary>
    private const int LongestLag = 2000;

    /// <summary>
    /// R-hat, and the effective sample size from autocorrelations summed up to the first that is negative.
    /// </summary>
    public static (double RHat, double Effective) Convergence(double[][] chains)
    {
        int n = chains[0].Length;
        double within = chains.Average(chain => chain.Variance());
        if (!(within > 0))
            return (double.PositiveInfinity, 0);

        double between = chains.Select(chain => chain.Mean()).Variance();
        double pooled = within * (n - 1) / n + between;
        double correlationTime = 1;
        for (int lag = 1; lag < Math.Min(n, LongestLag); lag++)
        {
            double correlation = 1 - chains.Average(chain => Variogram(chain, lag)) / (2 * pooled);
            if (correlation < 0)
                break;
            correlationTime += 2 * correlation;
        }

        return (Math.Sqrt(pooled / within), chains.Length * n / correlationTime);
    }

    private static double Variogram(double[] chain, int lag) =>
        Enumerable.Range(lag, chain.Length - lag).Average(i => Math.Pow(chain[i] - chain[i - lag], 2));
}
