using PalsPS.Common;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Intervals;

/// <summary>
/// Where a profile ended, whether something other than the data ended it, and the statistic's least rise on the way.
/// </summary>
internal readonly record struct ProfileEnd(double Value, bool AtBound, bool AtCrossing, double LeastRise);

/// <summary>By how much the statistic rises when a parameter is held at a value.</summary>
internal readonly record struct ProfilePoint(double Value, double Rise);

/// <summary>
/// Walks one parameter outwards from the fit, each refit starting from the last point inside. The root of the
/// statistic's rise is close to linear in the parameter, which guides the steps.
/// </summary>
internal sealed class ProfileWalk
{
    /// <summary>Doubling steps cross any range in forty; as many again are left for closing in.</summary>
    private const int MostSteps = 80;

    /// <summary>Within this part of the half-width, a straight line finds the end to a thousandth or two.</summary>
    private const double NearEnd = 0.015;

    /// <summary>A bracket that is narrower than this part of its distance is tight.</summary>
    private const double Tight = 0.01;

    /// <summary>
    /// Interpolation keeps this part of a bracket from either end, so that the bracket always shrinks.
    /// </summary>
    private const double Margin = 0.05;

    // Without a bracket, the distance grows by at least a little, and at most doubles.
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

    /// <summary>
    /// In errors. The mean lifetime is no parameter, so it is drawn to its place by a spring this soft.
    /// </summary>
    private const double MeanSlack = 0.2;

    // A curve is drawn with this many points on each side, and this far past the interval's end.
    private const int CurvePoints = 9;
    private const double CurveReach = 1.5;

    /// <summary>The last step is taken, so what it promised is far more than what it leaves.</summary>
    private static readonly Effort Refitting = Effort.Final with { Tolerance = 0.01 };

    private readonly PalsFit _fit;
    private readonly IntervalTarget _target;
    private readonly int _direction;
    private readonly CancellationToken _cancellation;
    private readonly SpectrumObjective _objective;
    private readonly ComponentOrder _order;
    private readonly double _statistic;
    private double _leastRise;

    public ProfileWalk(
        PalsFit fit,
        BinnedCounts counts,
        IntervalTarget target,
        int direction,
        CancellationToken cancellation
    )
    {
        _fit = fit;
        _target = target;
        _direction = direction;
        _cancellation = cancellation;
        _order = new ComponentOrder(fit.Model, OtherSpectra.Shared(fit));

        // The parameter keeps its prior, which is part of the statistic.
        PalsModel held = fit.Model.Map((spec, i) => i == target.Index ? spec with { GivenFree = false } : spec);
        _objective = SpectrumObjective.Of(held, counts);
        _statistic = _objective.Value([.. fit.State]);
    }

    private ParameterSpace Space => _objective.Space;

    public ProfileEnd To(double sigmas)
    {
        double room = Room();
        double largeStep = _target.Index is { } index
            ? Space.Scale(_fit.State, index, _objective.Data.Mean)
            : _target.Parameter.Value;
        double distance = Math.Min(Math.Min(_target.Parameter.Error, FirstStep * largeStep), room);
        var inside = new Point(0, 0, _fit.State, Crossed: false);
        Point? outside = null;
        Point point = inside;
        bool atCrossing = false;
        for (int step = 0; step < MostSteps; step++)
        {
            point = Refit(inside.State, distance);
            double share = sigmas / point.Root;
            if (Math.Abs(share - 1) < NearEnd && !point.Crossed && distance * share <= room)
            {
                double own = _target.Parameter.Value;
                return new ProfileEnd(
                    own + share * (ValueOf(point) - own),
                    AtBound: false,
                    AtCrossing: false,
                    _leastRise
                );
            }

            bool isInside = point.Root < sigmas && !point.Crossed;
            if (isInside)
                inside = point;
            else
                outside = point;
            if (inside.Distance >= room)
                break;

            if (outside is null)
            {
                distance = Math.Min(room, distance * Math.Clamp(share, LeastGrowth, MostGrowth));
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

        return new ProfileEnd(ValueOf(point), inside.Distance >= room, atCrossing, _leastRise);
    }

    /// <summary>Points from the fit outwards, to a little past an interval's end.</summary>
    public IEnumerable<ProfilePoint> Trace(double end)
    {
        double reach = Math.Min(Room(), CurveReach * Math.Abs(end - _target.Parameter.Value));
        double[] state = _fit.State;
        for (int k = 1; k <= CurvePoints && reach > 0; k++)
        {
            Point point = Refit(state, reach * k / CurvePoints);
            if (point.Crossed)
                yield break;
            state = point.State;
            yield return new ProfilePoint(ValueOf(point), point.Root * point.Root);
        }
    }

    private static double Between(Point inside, Point outside, double sigmas)
    {
        double part = outside.Crossed ? 0.5 : (sigmas - inside.Root) / (outside.Root - inside.Root);
        return inside.Distance + (outside.Distance - inside.Distance) * Math.Clamp(part, Margin, 1 - Margin);
    }

    private double ValueAt(double distance) => _target.Parameter.Value + _direction * distance;

    private double ValueOf(Point point) => _target.ValueIn(point.State, Space.Layout);

    private Point Refit(double[] from, double distance)
    {
        double[] start = [.. from];
        SpectrumObjective held = _objective;
        if (_target.Index is { } index)
            MoveAlongValley(start, index, ValueAt(distance));
        else
            held = _objective.WithMeanNear(
                _target.Mean!,
                ValueAt(distance),
                MeanSlack * Math.Min(_target.Parameter.Error, FirstStep * _target.Parameter.Value)
            );
        Space.MakeFeasible(start);

        (double[] state, double statistic, _) = LocalFit.Run(held, start, new Budget(null, _cancellation), Refitting);
        double rise = (held == _objective ? statistic : _objective.Value(state)) - _statistic;
        bool crossed = !_order.Holds(state);
        if (!crossed)
            _leastRise = Math.Min(_leastRise, rise);
        return new Point(distance, Math.Sqrt(Math.Clamp(rise, 0, HugeRise)), state, crossed);
    }

    /// <summary>The other elements follow as the covariance says, unless that takes one of them far.</summary>
    private void MoveAlongValley(double[] state, int index, double value)
    {
        double[] slope = _fit.StateCovariance[index];
        double[] move = Vectors.Times((value - state[index]) / slope[index], slope);
        bool IsShort(double step, int i) => Math.Abs(step) <= FirstStep * Space.Scale(state, i, _objective.Data.Mean);
        for (int i = 0; i < state.Length; i++)
            move[i] = Space.Free[i] ? move[i] : 0;
        if (move.Select(IsShort).All(isShort => isShort))
            Vectors.AddTo(state, 1, move);
        state[index] = value;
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
        if (_target.Index is not { } index)
            return true;
        double[] state = [.. _fit.State];
        state[index] = ValueAt(distance);
        return new Projection([.. Space.Sums, .. Space.TieEquations], Space.Free, Space.Min, Space.Max).TryMove(state);
    }

    /// <paramref name="Root"/> is that of the statistic's rise.
    private sealed record Point(double Distance, double Root, double[] State, bool Crossed);
}
