namespace PalsPS.Optimizers;

/// <summary>
/// Chooses one step of <see cref="TrustRegionReflective"/>. The region is |p / d| ≤ radius, with d = scale · √v and v
/// the scaled distance (at most 1) to the bound that the gradient points at; that scaling adds C = |g| / distance to H.
/// A step that would leave the box gives way to the best of four: cut short, reflected off the bound, along the
/// gradient, or solved again with the offending unknowns held at their bounds.
/// </summary>
internal sealed class ReflectiveStep(int n, double[] lower, double[] upper)
{
    /// <summary>A step goes this share of the way to a wall, so that it stays strictly inside.</summary>
    private const double StepBack = 0.995;

    /// <summary>A step's length may miss the radius by this share; a closer match gains nothing.</summary>
    private const double RadiusSlack = 0.1;

    /// <summary>A bound within this share of an unknown's scale begins to slow it.</summary>
    private const double NearBound = 0.5;

    /// <summary>The least distance to a bound, in scales, so that nothing is divided by zero.</summary>
    private const double LeastDistance = 1e-30;

    // Just above rounding, so that a singular matrix can still be factored.
    private const double LeastDamping = 1e-12;
    private const double DiagonalRidge = 1e-14;

    // Moré's iteration needs two or three rounds. After the first limit a short step will do.
    private const int PatientAttempts = 8;
    private const int MostAttempts = 30;

    /// <summary>Holding unknowns at their bounds can send others there, but rarely more often than this.</summary>
    private const int MostHoldingPasses = 4;

    private readonly double[] _metric = new double[n];
    private readonly double[] _barrier = new double[n];
    private readonly double[] _diagonal = new double[n];
    private readonly double[] _shifted = new double[n];
    private readonly double[] _newton = new double[n];
    private readonly double[] _from = new double[n];
    private readonly double[] _along = new double[n];
    private readonly double[] _work = new double[n];
    private double[] _x = [];
    private double[] _gradient = [];
    private NormalMatrix _matrix = null!;
    private double _damping;

    public double[] Step { get; } = new double[n];

    /// <summary>The fall in the function that the quadratic model expects.</summary>
    public double Gain { get; private set; }

    public double Length => Norm(Step);

    /// <summary>True if the region, and not the model's own minimum, set the step's length.</summary>
    public bool Limited => _damping > 0;

    /// <summary>True if the step goes all the way to the quadratic model's minimum.</summary>
    public bool IsWhole { get; private set; }

    public void Propose(double[] x, double[] gradient, NormalMatrix matrix, double[] scales, double radius)
    {
        _x = x;
        _gradient = gradient;
        _matrix = matrix;
        matrix.Diagonal(_diagonal);
        for (int i = 0; i < n; i++)
        {
            double toBound = gradient[i] < 0 ? upper[i] - x[i] : x[i] - lower[i];
            double distance = Math.Max(toBound, LeastDistance * scales[i]);
            _metric[i] = 1 / (scales[i] * Math.Min(scales[i], distance));
            _barrier[i] = distance < NearBound * scales[i] ? Math.Abs(gradient[i]) / distance : 0;
        }

        Gain = double.NaN;
        if (!SolveWithin(radius))
            return;
        Gain = 0;
        Array.Clear(Step);
        Array.Clear(_from);
        double reach = Reach(_newton, out int hit);
        IsWhole = reach > 1 && !Limited;
        if (reach > 1)
        {
            Consider(_newton, 1, exact: true);
            return;
        }

        // Cut short.
        Consider(_newton, StepBack * reach);

        // Along the gradient.
        for (int i = 0; i < n; i++)
            _along[i] = -gradient[i] / _metric[i];
        Consider(_along, Math.Min(radius / Norm(_along), StepBack * Reach(_along, out _)));

        // Reflected.
        for (int i = 0; i < n; i++)
        {
            _from[i] = StepBack * reach * _newton[i];
            _along[i] = i == hit ? -_newton[i] : _newton[i];
        }
        Consider(_along, Math.Min(1 - reach, StepBack * Reach(_along, out _)));
        ConsiderHeld(radius);
    }

    /// <summary>Moré's iteration for the damping at which the step is as long as the radius.</summary>
    private bool SolveWithin(double radius)
    {
        double descent = 0;
        for (int i = 0; i < n; i++)
            descent += _gradient[i] * _gradient[i] / _metric[i];
        double low = 0;
        double high = Math.Sqrt(descent) / radius;
        bool solved = false;

        // The last step's damping is mostly near, so none is tried only once the iteration points below zero.
        _damping = Math.Min(_damping, high);
        bool hasTriedNone = false;
        for (int attempt = 0; attempt < MostAttempts; attempt++)
        {
            for (int i = 0; i < n; i++)
            {
                _shifted[i] = _barrier[i] + (_damping + LeastDamping) * _metric[i] + DiagonalRidge * _diagonal[i];
                _newton[i] = -_gradient[i];
            }
            hasTriedNone |= _damping == 0;
            solved = _matrix.Factor(_shifted);
            if (!solved)
            {
                low = _damping;
                _damping = Math.Max(10 * _damping, LeastDamping * high + LeastDamping);
                continue;
            }

            _matrix.Solve(_newton);
            double length = Norm(_newton);
            bool shortEnough = length <= (1 + RadiusSlack) * radius;
            bool longEnough = _damping == 0 || length >= (1 - RadiusSlack) * radius || attempt > PatientAttempts;
            if (shortEnough && longEnough)
                break;
            if (length > radius)
                low = _damping;
            else
                high = _damping;

            for (int i = 0; i < n; i++)
                _work[i] = _along[i] = _metric[i] * _newton[i];
            _matrix.Solve(_work);
            double next = _damping + (length / radius - 1) * length * length / Vectors.Dot(_work, _along);

            // Moré's safeguard, for when Newton's method leaves the bracket.
            double bisected = Math.Max(1e-3 * high, Math.Sqrt(low * high));
            double fallback = next <= 0 && !hasTriedNone ? 0 : bisected;
            _damping = next > low && next <= high ? next : fallback;
        }
        return solved && double.IsFinite(Norm(_newton));
    }

    private void ConsiderHeld(double radius)
    {
        Array.Clear(_from);
        _newton.CopyTo(_along, 0);
        for (int pass = 0; pass < MostHoldingPasses && Reach(_along, out _) <= 1; pass++)
        {
            for (int i = 0; i < n; i++)
            {
                double target = _x[i] + _from[i] + _along[i];
                if (target > lower[i] && target < upper[i])
                    continue;
                _from[i] = StepBack * ((target <= lower[i] ? lower[i] : upper[i]) - _x[i]);
                _shifted[i] = double.PositiveInfinity;
            }
            _matrix.Multiply(_from, _along);
            for (int i = 0; i < n; i++)
                _along[i] = -_gradient[i] - _along[i];
            if (!_matrix.Factor(_shifted))
                return;
            _matrix.Solve(_along);
        }
        double withinRegion = Math.Min(1, (1 + RadiusSlack) * radius / Norm(_along));
        double withinBox = StepBack * Reach(_along, out _);
        Consider(_along, Math.Min(withinRegion, withinBox));
    }

    /// <summary>Keeps the best point of from + t · direction, 0 ≤ t ≤ most, if it beats the best so far.</summary>
    private void Consider(double[] direction, double most, bool exact = false)
    {
        _matrix.Multiply(direction, _work);
        double curve = Vectors.Dot(direction, _work);
        double slope = Vectors.Dot(_gradient, direction) + Vectors.Dot(_from, _work);
        double t = exact || !(curve > 0) ? most : Math.Clamp(-slope / curve, 0, Math.Max(most, 0));
        double gain = -t * (2 * slope + t * curve);
        if (!exact)
        {
            _matrix.Multiply(_from, _work);
            gain -= 2 * Vectors.Dot(_gradient, _from) + Vectors.Dot(_from, _work);
        }
        if (!(gain > Gain))
            return;
        Gain = gain;
        for (int i = 0; i < n; i++)
            Step[i] = _from[i] + t * direction[i];
    }

    /// <summary>
    /// How many times the direction fits between x + from and the box's wall, and which unknown meets it.
    /// </summary>
    private double Reach(double[] direction, out int hit)
    {
        double reach = double.PositiveInfinity;
        hit = -1;
        for (int i = 0; i < n; i++)
        {
            if (direction[i] == 0)
                continue;
            double wall = direction[i] < 0 ? lower[i] : upper[i];
            double t = (wall - _x[i] - _from[i]) / direction[i];
            if (t < reach)
            {
                reach = t;
                hit = i;
            }
        }
        return reach;
    }

    private double Norm(double[] p)
    {
        double sum = 0;
        for (int i = 0; i < n; i++)
            sum += _metric[i] * p[i] * p[i];
        return Math.Sqrt(sum);
    }
}
