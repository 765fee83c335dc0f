namespace PalsPS.Optimizers;

/// <summary>
/// Bounded least squares by the trust-region-reflective method (Coleman and Li), on the normal equations. Iterates stay
/// strictly inside the box, and the region narrows along unknowns that are heading for a near bound.
/// </summary>
internal static class TrustRegionReflective
{
    /// <summary>A start on a bound moves inside by this share of its scale.</summary>
    private const double Margin = 1e-9;

    /// <summary>Below this share of the expected gain the quadratic model is poor, and the region shrinks.</summary>
    private const double PoorGain = 0.25;

    /// <summary>Above this share the model is good, and a region that limited the step doubles.</summary>
    private const double GoodGain = 0.7;

    private const double ShrinkAfterGain = 0.5;
    private const double ShrinkAfterLoss = 0.3;

    /// <summary>
    /// Where H is singular the Gauss–Newton step never gets short, so this many idle steps end the fit.
    /// </summary>
    private const int MostIdleSteps = 4;

    /// <summary>A descent is given up when this many steps like its last few would not take it to its goal.</summary>
    private const double Patience = 5;

    /// <summary>With several blocks, one that is hard to fit shortens the steps of all for a while.</summary>
    private const double PatienceWithBlocks = 10;

    /// <summary>What is left of a step's gain in that pace after each further step.</summary>
    private const double Fading = 0.5;

    /// <summary>A correction is at most this share of its step, so that it stays in the same valley.</summary>
    private const double LongestCorrection = 0.3;

    /// <summary>
    /// Stops after a full Gauss–Newton step that was expected to gain less than the tolerance, or once it is too slow
    /// to get below <paramref name="goal"/>.
    /// </summary>
    public static Minimum Minimize(
        ILeastSquaresProblem problem,
        ReadOnlySpan<double> start,
        double tolerance,
        double goal = double.PositiveInfinity
    )
    {
        int n = start.Length;
        double[] scales = new double[n];
        var current = new Point(problem);
        var trial = new Point(problem);
        start.CopyTo(current.X);
        MoveInside(problem, current.X, scales);
        current.Evaluate();

        // Each block may move by about twice its scales, and the blocks' steps add in quadrature.
        double largestRadius = 2 * Math.Sqrt(current.Matrix.Blocks.Length);
        double radius = largestRadius / 2;
        var step = new ReflectiveStep(n, problem.Lower, problem.Upper);
        bool converged = n == 0;
        int idleSteps = 0;
        double pace = 0;
        double patience = current.Matrix.Blocks.Length > 1 ? PatienceWithBlocks : Patience;
        Correction? correction = null;
        while (!converged && double.IsFinite(current.Value) && !problem.Exhausted)
        {
            problem.Scales(current.X, scales);
            step.Propose(current.X, current.Gradient, current.Matrix, scales, radius);
            if (!(step.Gain > 0))
            {
                // No gain is left. A gain of NaN means that no step could be solved for.
                converged = step.Gain <= 0;
                break;
            }

            pace = step.IsWhole ? step.Gain : Math.Max(Fading * pace, step.Gain);
            if (current.Value - goal > patience * pace)
                break;

            trial.MoveTo(current, step);
            bool overshot = trial.Value > current.Value && double.IsFinite(trial.Value) && step.Gain > tolerance;
            if (overshot && !problem.Exhausted)
            {
                correction ??= new Correction(problem);
                double wanted = current.Value - GoodGain * step.Gain;
                trial = correction.Improve(trial, scales, LongestCorrection * step.Length, wanted);
            }

            double gain = current.Value - trial.Value;
            radius = Math.Min(NextRadius(radius, step, gain / step.Gain), largestRadius);

            double noise = RoundingNoise(current.Value);
            bool last = !step.Limited && step.Gain < tolerance;
            bool idle = step.Gain < tolerance / 10 + noise;
            idleSteps = idle ? idleSteps + 1 : 0;
            converged = last || idleSteps >= MostIdleSteps;
            if (gain > 0 || (last && gain > -noise))
                (current, trial) = (trial, current);
        }
        return new Minimum(current.X, current.Value, converged && double.IsFinite(current.Value))
        {
            Matrix = current.Matrix,
        };
    }

    /// <summary>What rounding leaves in a sum over thousands of channels.</summary>
    private static double RoundingNoise(double value) => 1e-9 + 1e-13 * value;

    private static double NextRadius(double radius, ReflectiveStep step, double shareOfExpected)
    {
        if (shareOfExpected > GoodGain && step.Limited)
            return 2 * radius;
        if (shareOfExpected > PoorGain)
            return radius;
        double shrink = shareOfExpected > 0 ? ShrinkAfterGain : ShrinkAfterLoss;
        return shrink * Math.Min(step.Length, radius);
    }

    private static void MoveInside(ILeastSquaresProblem problem, double[] x, double[] scales)
    {
        problem.Scales(x, scales);
        for (int i = 0; i < x.Length; i++)
        {
            double margin = Margin * Math.Min(scales[i], problem.Upper[i] - problem.Lower[i]);
            x[i] = Math.Max(x[i], problem.Lower[i] + margin);
            x[i] = Math.Min(x[i], problem.Upper[i] - margin);
        }
    }

    /// <summary>A place, with the function's expansion there.</summary>
    private sealed class Point(ILeastSquaresProblem problem)
    {
        public double[] X { get; } = new double[problem.Lower.Length];
        public double[] Gradient { get; } = new double[problem.Lower.Length];
        public NormalMatrix Matrix { get; } = problem.CreateMatrix();
        public double Value { get; private set; }

        public void Evaluate() => Value = problem.Expand(X, Gradient, Matrix);

        public void MoveTo(Point from, ReflectiveStep step)
        {
            for (int i = 0; i < X.Length; i++)
                X[i] = Math.Clamp(from.X[i] + step.Step[i], problem.Lower[i], problem.Upper[i]);
            Evaluate();
        }
    }

    /// <summary>
    /// A straight step along a curved valley, such as that of a tail against a width, ends up on its side. A short
    /// second step from there reaches the floor, where shrinking the region would take many.
    /// </summary>
    private sealed class Correction(ILeastSquaresProblem problem)
    {
        private readonly ReflectiveStep _step = new(problem.Lower.Length, problem.Lower, problem.Upper);
        private Point _spare = new(problem);

        /// <summary>The better of two points. The second is tried only if it promises the wanted value.</summary>
        public Point Improve(Point overshot, double[] scales, double radius, double wanted)
        {
            _step.Propose(overshot.X, overshot.Gradient, overshot.Matrix, scales, radius);
            if (!(overshot.Value - _step.Gain < wanted))
                return overshot;

            Point corrected = _spare;
            corrected.MoveTo(overshot, _step);
            if (!(corrected.Value < overshot.Value))
                return overshot;
            _spare = overshot;
            return corrected;
        }
    }
}
