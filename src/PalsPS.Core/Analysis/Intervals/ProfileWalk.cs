using PalsPS.Common;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Analysis.Intervals;

/// <summary>
/// Where a profile ended, whether something other than the data ended it, and the least statistic on the way.
/// </summary>
internal readonly record struct ProfileEnd(double Value, bool AtBound, bool AtCrossing, double Least);

/// <summary>
/// Walks one parameter outwards from the fit, each refit starting from the last point inside. The root of the
/// statistic's rise is close to linear in the parameter, which guides the steps.
/// </summary>
internal sealed class ProfileWalk
{
    /// <summary>Doubling steps cross any range in forty; as many again are left for closing in.</summary>
    private const int MostSteps = 80;

    /// <summary>The end is found to this part of the interval's half-width.</summary>
    private const double Precision = 2e-3;

    /// <summary>A bracket that is narrower than this part of its distance is tight.</summary>
    private const double Tight = 0.01;

    /// <summary>
    /// Interpolation keeps this part of a bracket from either end, so that the bracket always shrinks.
    /// </summary>
    private const double Margin = 0.05;

    // Without a bracket, the distance grows by at least the precision, and at most doubles.
    private const double LeastGrowth = 1.003;
    private const double MostGrowth = 2;

    /// <summary>
    /// The first step is an error, but no more than this part of a large step: a vague value's error is no guide.
    /// </summary>
    private const double FirstStep = 0.1;

    /// <summary>Stands for an infinite rise, which could not be interpolated.</summary>
    private const double HugeRise = 1e6;

    /// <summary>Halvings of a range that find a limit to the precision of a double.</summary>
    private const int Halvings = 60;

    private readonly PalsFit _fit;
    private readonly Varying _target;
    private readonly int _direction;
    private readonly CancellationToken _cancellation;
    private readonly SpectrumObjective _objective;
    private readonly ComponentOrder _order;

    public ProfileWalk(PalsFit fit, FitData data, Varying target, int direction, CancellationToken cancellation)
    {
        _fit = fit;
        _target = target;
        _direction = direction;
        _cancellation = cancellation;
        _order = new ComponentOrder(fit.Model);

        // The parameter keeps its prior, which is part of the statistic.
        PalsModel held = fit.Model.Map((spec, i) => i == target.Index ? spec with { GivenFree = false } : spec);
        _objective = SpectrumObjective.Of(held, data.Full);
    }

    private ParameterSpace Space => _objective.Space;

    public ProfileEnd To(double sigmas)
    {
        double room = Room();
        double largeStep = Space.Scale(_fit.State, _target.Index, _objective.Data.Mean);
        double distance = Math.Min(Math.Min(_target.Parameter.Error, FirstStep * largeStep), room);
        var inside = new Point(0, 0, _fit.State, Crossed: false);
        Point? outside = null;
        double least = _fit.Statistic;
        bool atCrossing = false;
        for (int step = 0; step < MostSteps; step++)
        {
            Point point = Refit(inside.State, distance, ref least);
            if (Math.Abs(point.Root - sigmas) < Precision * sigmas && !point.Crossed)
                break;

            bool isInside = point.Root < sigmas && !point.Crossed;
            if (isInside)
                inside = point;
            else
                outside = point;
            if (inside.Distance >= room)
                break;

            if (outside is null)
            {
                distance = Math.Min(room, distance * Math.Clamp(sigmas / point.Root, LeastGrowth, MostGrowth));
            }
            else if (outside.Distance - inside.Distance >= Tight * outside.Distance)
            {
                distance = Between(inside, outside, sigmas);
            }
            else if (isInside)
            {
                // The point outside may only have been a refit that lost its way, so it is tried again from close by.
                distance = outside.Distance;
                outside = null;
            }
            else
            {
                atCrossing = point.Crossed && point.Root < sigmas;
                break;
            }
        }

        return new ProfileEnd(ValueAt(distance), inside.Distance >= room, atCrossing, least);
    }

    private static double Between(Point inside, Point outside, double sigmas)
    {
        double part = outside.Crossed ? 0.5 : (sigmas - inside.Root) / (outside.Root - inside.Root);
        return inside.Distance + (outside.Distance - inside.Distance) * Math.Clamp(part, Margin, 1 - Margin);
    }

    private double ValueAt(double distance) => _target.Parameter.Value + _direction * distance;

    private Point Refit(double[] from, double distance, ref double least)
    {
        double[] start = [.. from];
        start[_target.Index] = ValueAt(distance);
        Space.MakeFeasible(start);
        Solution solution = LocalFit.Run(_objective, start, new Budget(null, _cancellation));

        bool crossed = !_order.Holds(solution.State);
        if (!crossed)
            least = Math.Min(least, solution.Statistic);
        double rise = Math.Clamp(solution.Statistic - _fit.Statistic, 0, HugeRise);
        return new Point(distance, Math.Sqrt(rise), solution.State, crossed);
    }

    /// <summary>
    /// The distance to the parameter's own bound, or to where sums and ties would push another past its bound.
    /// </summary>
    private double Room()
    {
        PalsParameter parameter = _target.Parameter;
        double bound = _direction < 0 ? parameter.Min : Math.Min(parameter.Max, Limits.Count);
        double beyond = Math.Abs(bound - parameter.Value);
        if (IsFeasible(beyond))
            return beyond;

        double within = 0;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (within + beyond) / 2;
            if (IsFeasible(middle))
                within = middle;
            else
                beyond = middle;
        }

        return within;
    }

    private bool IsFeasible(double distance)
    {
        double[] state = [.. _fit.State];
        state[_target.Index] = ValueAt(distance);
        return new Projection([.. Space.Sums, .. Space.TieEquations], Space.Free, Space.Min, Space.Max).TryMove(state);
    }

    /// <summary><paramref name="Root"/> is that of the statistic's rise.</summary>
    private sealed record Point(double Distance, double Root, double[] State, bool Crossed);
}
