using PalsPS.Fitting.Data;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Samples;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Trends;

/// <summary>Spectra that were fitted with their values at some targets.</summary>
/// <param name="Points">The points that stand for their counts there.</param>
internal sealed record Pulled(Observation[] Points, double Statistic, double[][] States);

/// <summary>The counts behind those points of a trend that were fitted together, or behind one point alone.</summary>
internal sealed class JointCounts
{
    /// <summary>
    /// The pull of each spring is read from the end of the descent, so that must be close to its minimum.
    /// </summary>
    private static readonly Effort Pulling = new(Tolerance: 1e-3, Evaluations: 100);

    private readonly Observation[] _points;
    private readonly JointPart[] _parts;
    private readonly SpectrumObjective[] _objectives;
    private readonly JointWork _work;

    /// <summary>The spectra of the series that are no points, such as its references.</summary>
    private readonly Parabola? _others;

    public JointCounts(Observation[] points, JointWork work)
    {
        _points = points;
        _work = work;
        _parts = work.Each(points, point => PartOf(point.Counted!.Fit));
        Dictionary<SharedParameter, int> sharers = JointPart.Sharers(_parts);
        _objectives = work.Each(_parts, part => part.Objective(part.Data.Full, sharers));
        _others = FitOf(0).Joint?.Spectra > points.Length ? Others() : null;
    }

    /// <summary>
    /// Draws each value to its target by a spring, in one fit of all the counts. A parabola that has the statistic's
    /// slope and curvature there stands for the counts. The points that are given back are that parabola's minimum
    /// and errors. Null if the fit ended where it has no errors.
    /// </summary>
    /// <param name="before">The fit to start from. Null for the spectra's own.</param>
    public Pulled? Near(double[] targets, double[] slacks, Pulled? before)
    {
        Derived ValueAt(int b, double[] state) => _points[b].Counted!.At(state, _points[b].Y, targets[b]);
        SpectrumObjective Sprung(SpectrumObjective objective, int b) =>
            objective.WithSpring(state => ValueAt(b, state), targets[b], slacks[b]);

        Budget budget = _work.Budget(parallel: _parts.Length > 1);
        bool holdSums = _parts[0].HoldsSums;
        double[][] states = before?.States ?? Array.ConvertAll(_parts, part => part.State);
        var sprung = new FitProblem([.. _objectives.Select(Sprung)], states, budget, holdSums, _others);
        (sprung, Minimum end) = LocalFit.Run(sprung, budget, Pulling);
        states = sprung.States;

        var free = new FitProblem(_objectives, states, budget, holdSums, _others);
        var here = new Minimum(free.Start, 0, Converged: true);
        if (Covariances.TryOf(free, here, Array.ConvertAll(_parts, part => part.Data)) is not { } covariances)
            return null;

        Derived[] values = _work.Each(_parts.Length, b => ValueAt(b, states[b]));
        Observation[] near = _work.Each(_parts.Length, b => WithErrors(b, values[b], covariances[b]));

        // The counts balance each spring's force f. So their own minimum lies C·f away, where C is the covariance.
        double[] forces = [.. values.Select((value, b) => (value.Value - targets[b]) / (slacks[b] * slacks[b]))];
        double[] common = new double[near[0].Dependence!.WithSeries.Length];
        foreach ((Observation point, double force) in near.Zip(forces))
            Vectors.AddTo(common, force, point.Dependence!.WithSeries);
        Observation Released(Observation point, int b)
        {
            double[] moves = point.Dependence!.WithSeries;
            double own = Math.Pow(values[b].Error(covariances[b].Matrix), 2) - Vectors.Dot(moves, moves);
            return point with { Y = point.Y + own * forces[b] + Vectors.Dot(moves, common) };
        }

        near = [.. near.Select(Released)];

        // Going the rest of the way to the targets would cost twice what the springs hold.
        double statistic = end.Value + forces.Zip(slacks, (force, slack) => Math.Pow(force * slack, 2)).Sum();
        bool isUsable = double.IsFinite(statistic) && near.All(point => double.IsFinite(point.Y) && point.Error > 0);
        return isUsable ? new Pulled(near, statistic, states) : null;
    }

    private static JointPart PartOf(PalsFit fit)
    {
        SharedParameter?[] sharing = fit.Joint is null ? new SharedParameter?[fit.State.Length] : fit.Sharing;
        return new JointPart(new FitData(fit.Spectrum, fit.Config).Pooled(), fit.Model, sharing, fit.State);
    }

    private PalsFit FitOf(int point) => _points[point].Counted!.Fit;

    /// <summary>A point with its errors in the present state. Its doubts keep their size relative to those.</summary>
    private Observation WithErrors(int b, Derived value, Covariances covariances)
    {
        Observation point = _points[b];
        PalsFit fit = FitOf(b);
        Dependence now = point.Dependence!.Moved(fit, value.Slope, covariances.Matrix, covariances.Common) with
        {
            WithGiven = point.Counted!.WithGiven?.Invoke(value.Value) ?? [],
        };
        double ofCounts = value.Error(covariances.Matrix);
        double error = Math.Sqrt(ofCounts * ofCounts + now.WithGiven.Values.Sum(move => move * move));
        return point with
        {
            Y = value.Value,
            Error = error,
            TotalError = double.Hypot(error, now.RelativeDoubt * ofCounts),
            Dependence = now,
        };
    }

    private Parabola? Others()
    {
        // The coarse bins move each spectrum's own minimum a little, which must not pass for a slope.
        Parabola Own(int b)
        {
            var held = SpectrumObjective.Of(_parts[b].Held, _parts[b].Data.Full);
            double[] state = LocalFit.Run(held, _parts[b].State, _work.Budget(), Pulling, _parts[b].HoldsSums).State;
            return Parabola.Of(_objectives[b], state, _parts[b].HoldsSums);
        }

        Parabola members = Parabola.Sum(_work.Each(_parts.Length, Own));
        Dictionary<SharedParameter, double[]> moves = [];
        foreach ((int b, JointPart part) in _parts.Index())
        {
            foreach (int i in part.SharedElements().Where(i => !moves.ContainsKey(part.Sharing[i]!)))
                moves[part.Sharing[i]!] = Array.ConvertAll(FitOf(b).CommonErrors, move => move[i]);
        }

        double[][] ofUnknowns = Array.ConvertAll(members.Unknowns, unknown => moves[unknown.Parameter]);
        double[] Row(double[] a) => Array.ConvertAll(ofUnknowns, b => Vectors.Dot(a, b));
        return OtherSpectra.Beside(members, Array.ConvertAll(ofUnknowns, Row));
    }
}
