namespace PalsPS;

/// <summary>
/// Bounded least squares by the trust-region-reflective method (Coleman and Li), on the normal equations.
/// Iterates stay strictly inside the box, and the region narrows along unknowns that are heading for a near bound.
/// </summary>
internal static class TrustRegionReflective
{
    /// <summary>
    /// Stops after a full Gauss–Newton step that was expected to gain less than <paramref name="tolerance"/>.
    /// </summary>
    public static Minimum Minimize(ILeastSquaresProblem problem, ReadOnlySpan<double> start, double tolerance)
    {
        int n = start.Length;
        double[] x = start.ToArray();
        double[] trial = new double[n];
        double[] gradient = new double[n];
        double[] trialGradient = new double[n];
        double[] scales = new double[n];
        NormalMatrix matrix = problem.CreateMatrix();
        NormalMatrix trialMatrix = matrix.CreateLike();
        problem.Scales(x, scales);
        for (int i = 0; i < n; i++)
        {
            double margin = 1e-9 * Math.Min(scales[i], problem.Upper[i] - problem.Lower[i]);
            x[i] = Math.Min(Math.Max(x[i], problem.Lower[i] + margin), problem.Upper[i] - margin);
        }

        double value = problem.Expand(x, gradient, matrix);
        double largest = 2 * Math.Sqrt(matrix.Blocks.Length);
        double radius = largest / 2;
        var steps = new ReflectiveStep(n, problem.Lower, problem.Upper);
        bool converged = n == 0;
        int idle = 0;
        while (!converged && double.IsFinite(value) && !problem.Exhausted)
        {
            problem.Scales(x, scales);
            steps.Propose(x, gradient, matrix, scales, radius);
            if (!(steps.Gain > 0))
            {
                converged = steps.Gain <= 0;
                break;
            }

            for (int i = 0; i < n; i++)
                trial[i] = Math.Clamp(x[i] + steps.Step[i], problem.Lower[i], problem.Upper[i]);
            double trialValue = problem.Expand(trial, trialGradient, trialMatrix);
            double gain = value - trialValue;
            double ratio = gain / steps.Gain;
            if (!(ratio > 0.25))
                radius = (ratio > 0 ? 0.5 : 0.3) * Math.Min(steps.Length, radius);
            else if (ratio > 0.7 && steps.Limited)
                radius = Math.Min(2 * radius, largest);

            // Where H is singular the Gauss–Newton step never gets short; there, steps that keep gaining nothing end
            // the fit.
            double noise = 1e-9 + 1e-13 * value;
            bool last = !steps.Limited && steps.Gain < tolerance;
            idle = steps.Gain < tolerance / 10 + noise ? idle + 1 : 0;
            converged = last || idle >= 4;
            if (gain > 0 || (last && gain > -noise))
            {
                (x, trial, gradient, trialGradient, matrix, trialMatrix, value) = (
                    trial,
                    x,
                    trialGradient,
                    gradient,
                    trialMatrix,
                    matrix,
                    trialValue
                );
            }
        }
        return new Minimum(x, value, converged && double.IsFinite(value)) { Matrix = matrix };
    }
}
