using PalsPS.Optimizers;

namespace PalsPS.Analysis.Distributions;

/// <summary>
/// The penalty is the negative entropy Σ [a ln(a/m) − a + m] against a small flat default m, as in MELT.
/// </summary>
internal sealed class EntropyRegulariser(double[][] matrix, double[] right, int count)
    : Regulariser(matrix, right, count)
{
    /// <summary>m: where the counts say nothing, an amplitude stays this far below any that is reported.</summary>
    private const double Default = 1e-6;

    /// <summary>Keeps the logarithm and the curvature finite.</summary>
    private const double LeastAmplitude = 1e-30;

    /// <summary>A step that promises less than this in χ² is not worth taking.</summary>
    private const double Tolerance = 1e-5;

    /// <summary>Some hundred times the rounding in H, which is singular without the penalty.</summary>
    private const double Ridge = 1e-13;

    /// <summary>An amplitude falls linearly by up to this part of itself, and beyond that exponentially.</summary>
    private const double LinearFall = 0.9;

    // From a nearby strength Newton's method needs about ten steps. The limits only end what rounding keeps going.
    private const int MostSteps = 200;
    private const int MostHalvings = 30;

    /// <summary>Newton's method, with each step halved until it goes downhill.</summary>
    public override double[] Solve(double strength, double[]? from)
    {
        int n = Right.Length;
        double[] amplitudes = from is null ? [.. Enumerable.Repeat(1.0 / Count, n)] : [.. from];
        double[] curvature = new double[n * n];
        for (int iteration = 0; iteration < MostSteps; iteration++)
        {
            double[] slope = new double[n];
            double[] downhill = new double[n];
            for (int i = 0; i < n; i++)
            {
                slope[i] = Vectors.Dot(amplitudes, Matrix[i]) - Right[i];
                downhill[i] = -slope[i] - (i < Count ? strength * Math.Log(amplitudes[i] / Default) : 0);
                Matrix[i].CopyTo(curvature, i * n);
                curvature[i * n + i] *= 1 + Ridge;
            }

            AddCurvature(strength, amplitudes, curvature, n);
            if (!Cholesky.Eliminate(curvature, n, n))
                break;
            double[] step = [.. downhill];
            Cholesky.Solve(curvature, n, step);
            if (Vectors.Dot(downhill, step) < Tolerance)
                break;

            if (Better(strength, amplitudes, slope, step) is not { } better)
                break;
            amplitudes = better;
        }

        return amplitudes;
    }

    public override void AddCurvature(double strength, double[] amplitudes, double[] flat, int size)
    {
        for (int i = 0; i < Count; i++)
            flat[i * size + i] += strength / amplitudes[i];
    }

    /// <summary>An amplitude stays positive however far it is told to fall.</summary>
    private static double Moved(double amplitude, double change)
    {
        if (change > -LinearFall * amplitude)
            return amplitude + change;
        double shrunk = (1 - LinearFall) * amplitude * Math.Exp(change / amplitude + LinearFall);
        return Math.Max(shrunk, LeastAmplitude);
    }

    private static double NegativeEntropy(double amplitude) => amplitude * (Math.Log(amplitude / Default) - 1);

    private double[]? Better(double strength, double[] amplitudes, double[] slope, double[] step)
    {
        for (int halvings = 0; halvings < MostHalvings; halvings++)
        {
            double part = Math.Pow(0.5, halvings);
            double[] next =
            [
                .. amplitudes.Select((value, i) => i < Count ? Moved(value, part * step[i]) : value + part * step[i]),
            ];
            double[] move = [.. next.Zip(amplitudes, (after, before) => after - before)];
            double fitChange = Vectors.Dot(slope, move) + Vectors.Form(move, Matrix, move) / 2;
            double penaltyChange = Enumerable
                .Range(0, Count)
                .Sum(i => NegativeEntropy(next[i]) - NegativeEntropy(amplitudes[i]));
            if (fitChange + strength * penaltyChange < 0)
                return next;
        }

        return null;
    }
}
