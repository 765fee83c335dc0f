using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;
using PalsPS.Common;

namespace PalsPS.Spectra.Features;

/// <summary>
/// Tells counts from rates and from normalised curves. Every error rests on the noise that counts have.
/// </summary>
internal static class ScaledCounts
{
    /// <summary>A peak that is lower than this cannot be fitted as counts.</summary>
    private const double LowestPeak = 10;

    /// <summary>
    /// The variance, as a part of that of counts. Shifting counts by half a channel leaves a sixth of it in the bends
    /// between neighbours, so only scaling gives less than this.
    /// </summary>
    private const double LeastVariance = 0.1;

    /// <summary>
    /// Noise changes the sign of about seven in ten bends. A simulation without noise changes hardly any.
    /// </summary>
    private const double NoisyTurns = 0.5;

    /// <summary>Even 10⁸ counts scatter by this part of themselves. Less is the rounding of printed numbers.</summary>
    private const double LeastNoise = 1e-4;

    /// <summary>The median of a χ² with one degree of freedom.</summary>
    private const double MedianSquare = 0.455;

    public static PalsWarning? Doubt(double[] values) =>
        AreWhole(values) || (values.Max() >= LowestPeak && !ScatterTooLittle(values))
            ? null
            : new PalsWarning(
                WarningCodes.NotCounts,
                "These values are fractions that scatter far less than counts do, like a rate or a normalised curve. "
                    + "So all errors, and the choice of a model, are wrong. Export the raw counts."
            );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AreWhole(double[] values)
    {
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (Vector<double> some in vectors)
        {
            if (some != Vector.Floor(some))
                return false;
        }

        return values[(vectors.Length * Vector<double>.Count)..].All(double.IsInteger);
    }

    private static bool ScatterTooLittle(double[] values)
    {
        double Level(int i) => (values[i - 1] + values[i] + values[i + 1]) / 3;
        double Bend(int i) => values[i - 1] - 2 * values[i] + values[i + 1];
        int[] filled = [.. Enumerable.Range(1, Math.Max(0, values.Length - 3)).Where(i => values[i] > 0)];
        bool isNoisy =
            filled.Count(i => Bend(i) * Bend(i + 1) < 0) > NoisyTurns * filled.Length
            && filled.Select(i => Math.Abs(Bend(i)) / Level(i)).Median() > LeastNoise;

        // The bend of three counts has six times the variance of one.
        return isNoisy
            && filled.Select(i => Bend(i) * Bend(i) / (6 * Level(i))).Median() < LeastVariance * MedianSquare;
    }
}
