using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Distributions;

/// <summary>Divides a distribution into peaks at its valleys.</summary>
internal static class PeakFinder
{
    /// <summary>Peaks with less of the intensity than this are not listed.</summary>
    private const double LeastShare = 5e-4;

    public static PalsPeak[] Find(double[] grid, double[] amplitudes, Func<double[], double> variance)
    {
        List<PalsPeak> peaks = [];
        double total = amplitudes.Take(grid.Length).Sum();
        int from = 0;
        for (int i = 1; i <= grid.Length; i++)
        {
            bool valley =
                i < grid.Length - 1 && amplitudes[i] <= amplitudes[i - 1] && amplitudes[i] < amplitudes[i + 1];
            if (!valley && i < grid.Length)
                continue;
            if (amplitudes[from..i].Sum() >= LeastShare * total)
                peaks.Add(Describe(grid, amplitudes, from, i, total, variance));
            from = i;
        }
        return [.. peaks];
    }

    /// <summary>
    /// A distribution rests on its fit's resolution and source term. So a peak is no surer than the components that
    /// it stands for, and has their doubts on top of its own error.
    /// </summary>
    public static PalsPeak[] WithDoubtsOf(PalsFit fit, PalsPeak[] peaks)
    {
        double[] taus = new SampleAt(fit.Model.Layout, fit.State).Tau;
        int[] all = [.. Enumerable.Range(0, taus.Length)];
        double Distance(PalsPeak peak, int component) => Math.Abs(Math.Log(peak.Tau / taus[component]));
        PalsPeak Doubted(PalsPeak peak)
        {
            int[] parts = Array.FindAll(all, c => peaks.MinBy(one => Distance(one, c)) == peak);
            if (parts.Length == 0)
                parts = [all.MinBy(c => Distance(peak, c))];
            Dual Sum(Func<int, Dual> term) => parts.Select(term).Aggregate((a, b) => a + b);
            Dual Intensity(SampleComponent[] sample) => Sum(c => sample[c].Intensity);
            Dual Tau(SampleComponent[] sample) => Sum(c => sample[c].Intensity * sample[c].Tau) / Intensity(sample);
            double Total(double own, Func<SampleComponent[], Dual> formula)
            {
                PalsEstimate ofFit = fit.Estimate("", sample => sample.Derive(formula));
                double doubts = ofFit.TotalError * ofFit.TotalError - ofFit.Error * ofFit.Error;
                return double.MaxNumber(own, Math.Sqrt(Math.Pow(Math.Max(own, ofFit.Error), 2) + doubts));
            }

            return peak with
            {
                TauTotalError = Total(peak.TauError, Tau),
                IntensityTotalError = Total(peak.IntensityError, Intensity),
            };
        }

        return Array.ConvertAll(peaks, Doubted);
    }

    private static PalsPeak Describe(
        double[] grid,
        double[] amplitudes,
        int from,
        int to,
        double total,
        Func<double[], double> variance
    )
    {
        double sum = amplitudes[from..to].Sum();
        double mean = Vectors.Dot(grid.AsSpan(from..to), amplitudes.AsSpan(from)) / sum;
        double square = Enumerable.Range(from, to - from).Sum(j => amplitudes[j] * Math.Pow(grid[j] - mean, 2)) / sum;
        double width = Math.Sqrt(square);
        double share = sum / total;

        // From the derivative by an amplitude within the peak, as a function of its lifetime, and by one outside.
        double Error(Func<double, double> inside, double outside = 0)
        {
            double[] slope = [.. grid.Select((tau, j) => j >= from && j < to ? inside(tau) : outside)];
            return Math.Sqrt(Math.Max(0, variance(slope)));
        }

        double meanError = Error(tau => (tau - mean) / sum);
        double widthError = width > 0 ? Error(tau => (Math.Pow(tau - mean, 2) - square) / (2 * width * sum)) : 0;
        double shareError = Error(_ => (1 - share) / total, outside: -share / total);

        // A peak on a single point of the grid could lie anywhere in that point's cell.
        double cell = mean * Math.Log(grid[1] / grid[0]);
        double unseen = Math.Sqrt(Math.Max(0, cell * cell / 12 - square));
        return new PalsPeak(
            mean,
            double.Hypot(meanError, unseen),
            width,
            double.Hypot(widthError, unseen),
            share,
            shareError
        );
    }
}
