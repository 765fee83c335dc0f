using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PalsPS.Optimizers;

/// <summary>
/// Generalised simulated annealing (Tsallis and Stariolo; Xiang and others) over the unit cube, with re-annealing and a
/// local search from each new best point. Each chain first moves all coordinates at once, then one at a time.
/// </summary>
internal sealed class DualAnnealing(
    Func<double[], double> function,
    Func<double[], Minimum> localSearch,
    Func<bool> exhausted,
    Random random
)
{
    // The visiting and acceptance parameters q, and the schedule, are those that Xiang and others recommend.
    private const double Visiting = 2.62;
    private const double Acceptance = -5;
    private const double StartTemperature = 5230;
    private const double RestartRatio = 2e-5;

    /// <summary>Enough to cool once to the restart, which takes about 1,250.</summary>
    private const int Iterations = 1500;

    /// <summary>After this many iterations without a new best point, a chain is polished and sent elsewhere.</summary>
    private const int PatienceIterations = 25;

    /// <summary>A longer step keeps no digits after it is wrapped into the cube.</summary>
    private const double LongestVisit = 1e8;

    public Minimum Minimize(double[] start)
    {
        int n = start.Length;
        int age = 0;
        int idle = 0;
        Minimum current = new(start, function(start), false);
        Minimum best = Lower(current, localSearch(start));
        for (int iteration = 0; iteration < Iterations && !exhausted(); iteration++)
        {
            double temperature = Temperature(age);
            if (temperature < RestartRatio * StartTemperature)
            {
                current = Anywhere(n);
                age = 0;
                continue;
            }

            age++;
            double width = VisitWidth(temperature);
            double before = best.Value;
            for (int move = 0; move < 2 * n; move++)
            {
                double[] x = Visited(current.X, width, only: move < n ? null : move - n);
                double value = function(x);
                if (value < current.Value || Accepts(value - current.Value, temperature / age))
                    current = new Minimum(x, value, false);
                best = Lower(best, current);
            }

            if (best.Value < before)
            {
                best = Lower(best, localSearch(best.X));
                current = best;
            }
            else if (++idle % PatienceIterations == 0)
            {
                // A chain rarely beats a polished minimum by itself.
                best = Lower(best, localSearch(current.X));
                current = Anywhere(n);
            }
        }
        return best with { Converged = best.Converged && !exhausted() };
    }

    private static double Temperature(int age) =>
        StartTemperature * (Math.Pow(2, Visiting - 1) - 1) / (Math.Pow(age + 2, Visiting - 1) - 1);

    /// <summary>A point with one coordinate moved, or all.</summary>
    private double[] Visited(double[] from, double width, int? only)
    {
        double[] x = [.. from];
        for (int i = 0; i < x.Length; i++)
        {
            if (only is null || i == only)
                x[i] = Wrap(x[i] + Visit(width));
        }

        return x;
    }

    private static Minimum Lower(Minimum a, Minimum b) => b.Value <= a.Value ? b : a;

    private static double Wrap(double x) => x - Math.Floor(x);

    /// <summary>The scale of Tsallis's visiting distribution at a temperature.</summary>
    private static double VisitWidth(double temperature)
    {
        const double q = Visiting;
        const double half = 1 / (q - 1) - 0.5;
        double above =
            Math.Sqrt(Math.PI)
            * Math.Pow(temperature, 1 / (q - 1))
            * Math.Pow(q - 1, 4 - q)
            / (Math.Pow(2, (2 - q) / (q - 1)) * (3 - q));
        double below = Math.PI * (1 - half) / Math.Sin(Math.PI * (1 - half)) / SpecialFunctions.Gamma(2 - half);
        return Math.Pow(above / below, (q - 1) / (3 - q));
    }

    private Minimum Anywhere(int n)
    {
        double[] x = [.. Enumerable.Range(0, n).Select(_ => random.NextDouble())];
        return new Minimum(x, function(x), false);
    }

    private double Visit(double width)
    {
        // The ratio of two normal numbers gives the distribution its heavy tails.
        double numerator = Normal.Sample(random, 0, 1);
        double denominator = Math.Abs(Normal.Sample(random, 0, 1));
        double step = width * numerator / Math.Pow(denominator, (Visiting - 1) / (3 - Visiting));
        return Math.Abs(step) < LongestVisit ? step : random.NextDouble();
    }

    /// <summary>The generalised Metropolis rule.</summary>
    private bool Accepts(double rise, double temperature)
    {
        double bracket = 1 - (1 - Acceptance) * rise / temperature;
        return bracket > 0 && random.NextDouble() <= Math.Pow(bracket, 1 / (1 - Acceptance));
    }
}
