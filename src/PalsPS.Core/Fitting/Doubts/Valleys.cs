using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Fitting.Checks;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Results;
using PalsPS.Fitting.Search;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Doubts;

/// <summary>
/// A vague lifetime or trapping rate lies in a curved valley of the statistic, which can reach much further than its
/// error says. So it is held at values further and further out, and each of those solutions becomes a rival.
/// </summary>
internal sealed class Valleys
{
    /// <summary>A value that is known to a smaller part of itself than this has a straight valley.</summary>
    private const double LeastRelativeError = 0.03;

    /// <summary>The first step, in errors. Each further one doubles the distance in the logarithm.</summary>
    private const double FirstErrors = 2;

    /// <summary>In the logarithm: a longer step would lose the valley.</summary>
    private const double LongestStep = 0.7;

    /// <summary>Enough to follow a value over a factor of a thousand.</summary>
    private const int MostSteps = 12;

    /// <summary>
    /// A step that changes the components' order, or overshoots, is halved. Three times is near enough.
    /// </summary>
    private const int MostHalvings = 3;

    /// <summary>Doubling a step of two errors gives a rise of 16. One of twice that has overshot.</summary>
    private const double LostRise = 32;

    /// <summary>A solution that widens no error by this factor is not worth keeping.</summary>
    private const double LeastWidening = 1.05;

    /// <summary>In 1/ns. The positrons are then trapped within a picosecond.</summary>
    private const double SaturatedRate = 1000;

    /// <summary>In units of the statistic: saturation is ruled out at three standard deviations.</summary>
    private const double NotSaturated = 9;

    /// <summary>A lower limit lies two standard deviations from the best.</summary>
    private const double LimitSigmas = 2;

    // A vacancy lives about half again as long as the bulk, and no defect less than a twentieth longer.
    private const double UsualDefectPerBulk = 1.5;
    private const double LeastDefectPerBulk = 1.05;

    /// <summary>The statistic is needed to a small part of one, and each start lies in the valley already.</summary>
    private static readonly Effort Probing = new(Tolerance: 0.05, Evaluations: 40);

    private readonly PalsFit _fit;
    private readonly PalsModel _model;
    private readonly FitData _data;
    private readonly CancellationToken _cancellation;
    private readonly Solution _best;

    private Valleys(PalsFit fit, FitData data, CancellationToken cancellation)
    {
        _fit = fit;
        _data = data;
        _cancellation = cancellation;

        // The configuration of a joint fit holds what the other spectra say.
        _model = fit.Joint is null ? fit.Model : fit.Config.Model;
        _best = Descend(SpectrumObjective.Of(_model, data.Coarse), fit.State);
    }

    private ModelLayout Layout => _model.Layout;

    public static PalsFit AddedTo(PalsFit fit, FitData data, CancellationToken cancellation)
    {
        bool IsVague(int i) =>
            fit.Model.All[i] is { Free: true, Quantity: { Part: Part.Sample } quantity }
            && (quantity.IsLifetime || quantity == Quantity.Kappa)
            && Math.Sqrt(fit.StateCovariance[i][i]) > LeastRelativeError * fit.State[i];
        int[] vague = [.. Enumerable.Range(0, fit.Model.All.Length).Where(IsVague)];

        // The coarse bins need whole counts, and a fit without constraints has no single best state.
        bool canProbe = fit.Converged && data.Full.Poisson && fit.Config.Constraints != ConstraintModes.None;
        return vague.Length > 0 && canProbe ? new Valleys(fit, data, cancellation).Along(vague) : fit;
    }

    private PalsFit Along(int[] vague)
    {
        List<Solution> found = [];
        List<(int Element, double? Limit)> saturated = [];
        foreach (int i in vague)
        {
            var objective = SpectrumObjective.Of(
                _model.Map((one, k) => k == i ? one with { GivenFree = false } : one),
                _data.Coarse
            );
            Solution[] below = [.. Walk(objective, i, direction: -1)];
            found.AddRange([.. below, .. Walk(objective, i, direction: 1)]);
            if (Layout.Quantities[i] == Quantity.Kappa && Saturated(objective, i) is { } end)
            {
                found.Add(end);
                saturated.Add((i, LowerLimit(i, below)));
            }
        }

        Rival[] rivals = [.. found.Where(Widens).Select(one => Rival.Solution(_fit, InFit(one), Rise(one)))];
        PalsFit fit = rivals.Length > 0 ? _fit with { Rivals = [.. _fit.Rivals, .. rivals] } : _fit;
        foreach ((int element, double? limit) in saturated)
        {
            string name = Layout.Names[element];
            fit = fit.WithParameters(one => one.Name == name ? one with { LowerLimit = limit } : one);
            fit = fit.Warned(SaturatedWarning(name, limit));
        }

        return fit;
    }

    private static PalsWarning SaturatedWarning(string name, double? limit) =>
        new(
            WarningCodes.Saturated,
            limit is { } least
                ? $"All positrons may be trapped, so the counts say only that {name} {Numbers.Above(least)} per ns."
                : $"The counts cannot tell a sample without these defects from one that traps every positron, "
                    + $"so {name} may have any value. Fix BulkTau, or share it in a series with an annealed sample."
        );

    private Solution Descend(SpectrumObjective objective, double[] state)
    {
        double[] start = [.. state];
        objective.Space.MakeFeasible(start);
        return LocalFit.Run(objective, start, new Budget(null, _cancellation), Probing);
    }

    private double Rise(Solution other) => other.Statistic - _best.Statistic;

    /// <summary>The coarse bins move the minimum a little, so a solution is taken as a shift from theirs.</summary>
    private double[] InFit(Solution other) => [.. _fit.State.Select((own, i) => own + other.State[i] - _best.State[i])];

    private bool Widens(Solution other) =>
        _fit.ComparedElements()
            .Any(i =>
                Rival.ErrorToReach(other.State[i] - _best.State[i], Rise(other))
                > LeastWidening * Math.Sqrt(_fit.StateCovariance[i][i])
            );

    /// <summary>
    /// It ends where the counts rule the value out, at a bound, or where two components change places.
    /// </summary>
    private IEnumerable<Solution> Walk(SpectrumObjective objective, int element, int direction)
    {
        PalsModelParameter parameter = _model.All[element];
        double relativeError = Math.Sqrt(_fit.StateCovariance[element][element]) / _fit.State[element];
        double step = Math.Min(FirstErrors * relativeError, LongestStep);
        Solution last = _best;
        int halvings = 0;
        for (int k = 0; k < MostSteps && halvings <= MostHalvings; k++)
        {
            double[] start = [.. last.State];
            start[element] *= Math.Exp(direction * step);
            if (start[element] <= parameter.Min || start[element] >= Furthest(element))
                yield break;

            Solution next = Descend(objective, start);
            bool keepsOrder = Layout.RisingOrder(next.State).SequenceEqual(Layout.Unmoved());
            bool isLost = Rise(next) > LostRise && Rise(last) < Math.Pow(LimitSigmas, 2);
            if (!double.IsFinite(next.Statistic) || !keepsOrder || isLost)
            {
                step /= 2;
                halvings++;
                continue;
            }

            last = next;
            yield return last;

            // The next step would at least double the rise.
            if (2 * Rise(last) > Math.Pow(Rival.RuledOutSigmas, 2))
                yield break;
            if (halvings == 0)
                step = Math.Min(Math.Abs(Math.Log(last.State[element] / _best.State[element])), LongestStep);
        }
    }

    /// <summary>
    /// Far beyond the window a lifetime is part of the background, so a spare component could go there in any fit. Only
    /// one that is long already is followed so far.
    /// </summary>
    private double Furthest(int element)
    {
        PalsModelParameter parameter = _model.All[element];
        bool isShort = parameter.Quantity.IsLifetime && !ParameterChecks.IsLong(_fit.State[element], _data.Window);
        return isShort ? Math.Min(parameter.Max, _data.Window.End) : parameter.Max;
    }

    /// <summary>
    /// The solution in which this defect traps every positron. A single lifetime looks the same whether it is the
    /// bulk's or the defect's, so it may lie far from the fit. Null if the counts rule it out.
    /// </summary>
    private Solution? Saturated(SpectrumObjective objective, int rate)
    {
        int bulk = Layout[Quantity.BulkTau];
        int defect = Layout[Quantity.DefectTau, Layout.MemberAt(rate)];
        double[] start = [.. _best.State];
        start[rate] = Math.Min(SaturatedRate, _model.All[rate].Max);
        if (_model.All[defect].Free && _fit.MeanPositronLifetime > 0)
            start[defect] = _fit.MeanPositronLifetime;
        if (_model.All[bulk].Free)
            start[bulk] = Math.Min(start[bulk], start[defect] / UsualDefectPerBulk);

        Solution end = Descend(objective, start);
        bool isDefect = end.State[defect] > LeastDefectPerBulk * Math.Min(start[bulk], end.State[bulk]);
        return start[rate] == SaturatedRate && isDefect && Rise(end) < NotSaturated ? end : null;
    }

    /// <summary>
    /// Null if no solution below is bad enough. Between two of them, the root of the rise is nearly linear.
    /// </summary>
    private double? LowerLimit(int element, Solution[] below)
    {
        double Sigmas(Solution one) => Math.Sqrt(Math.Max(Rise(one), 0));
        int outside = Array.FindIndex(below, one => Sigmas(one) > LimitSigmas);
        if (outside < 0)
            return null;
        Solution inside = outside > 0 ? below[outside - 1] : _best;
        double part = (LimitSigmas - Sigmas(inside)) / (Sigmas(below[outside]) - Sigmas(inside));
        return inside.State[element] * Math.Pow(below[outside].State[element] / inside.State[element], part);
    }
}
