using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace PalsPS;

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
    private const double Visiting = 2.62;
    private const double Acceptance = -5;
    private const double StartTemperature = 5230;
    private const double RestartRatio = 2e-5;
    private const int Iterations = 1500;
    private const int PatienceIterations = 25;

    public Minimum Minimize(double[] start)
    {
        int n = start.Length;
        int age = 0;
        int idle = 0;
        Minimum current = new(start, function(start), false);
        Minimum best = Lower(current, localSearch(start));
        for (int iteration = 0; iteration < Iterations && !exhausted(); iteration++, age++)
        {
            double temperature =
                StartTemperature * (Math.Pow(2, Visiting - 1) - 1) / (Math.Pow(age + 2, Visiting - 1) - 1);
            if (temperature < RestartRatio * StartTemperature)
            {
                current = Anywhere(n);
                age = -1;
                continue;
            }

            double width = VisitWidth(temperature);
            double before = best.Value;
            for (int j = 0; j < 2 * n; j++)
            {
                double[] x = [.. current.X];
                for (int i = 0; i < n; i++)
                {
                    if (j < n || i == j - n)
                        x[i] = Wrap(x[i] + Visit(width));
                }
                double value = function(x);
                if (value < current.Value || Accepts(value - current.Value, temperature / (age + 1)))
                    current = new Minimum(x, value, false);
                best = Lower(best, current);
            }

            // A chain rarely beats a polished minimum by itself, so an idle one is polished too, and then sent
            // elsewhere.
            if (best.Value < before)
            {
                best = current = Lower(best, localSearch(best.X));
            }
            else if (++idle % PatienceIterations == 0)
            {
                best = Lower(best, localSearch(current.X));
                current = Anywhere(n);
            }
        }
        return best with { Converged = best.Converged && !exhausted() };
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
        double step =
            width
            * Normal.Sample(random, 0, 1)
            / Math.Pow(Math.Abs(Normal.Sample(random, 0, 1)), (Visiting - 1) / (3 - Visiting));
        return Math.Abs(step) < 1e8 ? step : random.NextDouble();
    }

    /// <summary>The generalised Metropolis rule.</summary>
    private bool Accepts(double rise, double temperature)
    {
        double bracket = 1 - (1 - Acceptance) * rise / temperature;
        return bracket > 0 && random.NextDouble() <= Math.Pow(bracket, 1 / (1 - Acceptance));
    }
}
