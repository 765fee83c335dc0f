using PalsPS.Configuration.Text;
using PalsPS.Fitting.Checks;
using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Joint;

/// <summary>One spectrum of a joint fit: first fitted alone, then moved to the agreed shared values.</summary>
internal sealed class JointMember
{
    /// <summary>A search's minimum replaces the nearby one only if it is better by a standard deviation.</summary>
    private const double Better = 1;

    private readonly FitData _data;
    private readonly PalsModel _model;
    private readonly bool[] _shared;
    private readonly Solution _alone;

    public JointMember(FitData data, bool[] shared, CancellationToken cancellation)
    {
        _data = data;
        _shared = shared;
        _model = SharedNames.Prepared(data.Config.Model);
        Budget = new Budget(null, cancellation);

        var alone = SpectrumObjective.Of(_model, data.Full);
        _alone = Searches.Solve(data, alone, Searches.Start(data, alone.Space), Budget);
        State = Rising(alone, _alone.State);
        var problem = new FitProblem([alone], [State], Budget);
        double[][] covariance = problem.Covariances(new Minimum(problem.Start, _alone.Statistic, true), out _)[0];
        Variances = [.. covariance.Select((row, i) => Math.Abs(row[i]))];

        Space = alone.Space;
    }

    public ParameterSpace Space { get; }

    public Budget Budget { get; }

    public JointPart Part => new(_data, _model, _shared, State) { Listed = _data.Config.Model.Settled() };

    /// <summary>What only the fit alone could show.</summary>
    public PalsWarning[] Warnings => NameChecks.BetterOrder(_model, _alone);

    public double[] State { get; private set; }

    /// <summary>Of the fit alone.</summary>
    public double[] Variances { get; }

    /// <summary>Fits this spectrum's own parameters to suit the agreed values of the shared ones.</summary>
    public double[] Refit(double[] agreed)
    {
        var objective = SpectrumObjective.Of(Part.Held, _data.Full);
        double[] moved = [.. State.Select((value, i) => IsShared(i) ? agreed[i] : value)];
        double[] start = StartValues.Completed(objective.Space, _data, moved);
        Solution best = LocalFit.Run(objective, start, Budget);
        if (_data.Config.Method == Methods.Auto)
        {
            // A shared lifetime is held here, but unlike a fixed one it has to keep its rank.
            var order = new ComponentOrder(_model, _shared);
            Solution far = new GlobalSearch(_data, objective, order, Budget).Run(start);
            bool farHolds = order.Holds(far.State);
            bool bothOrNeitherHold = farHolds == order.Holds(best.State);
            if (bothOrNeitherHold ? far.Statistic < best.Statistic - Better : farHolds)
                best = far;
        }

        State = best.State;
        return State;
    }

    private bool IsShared(int index) => _shared[index] && _model.All[index].Free;

    /// <summary>
    /// So that Tau3 means the same component in every spectrum, even where a local fit let two of them cross.
    /// </summary>
    private double[] Rising(SpectrumObjective alone, double[] state)
    {
        var order = new ComponentOrder(_model);
        if (order.Holds(state))
            return order.WithAlikeSorted(state);
        return StartValues.Completed(alone.Space, _data, order.Restored(state, alone.Space.Free));
    }
}
