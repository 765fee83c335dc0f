using System.Diagnostics;

namespace PalsPS;

/// <summary>Fits several spectra at once, with some parameters common to all.</summary>
internal static class JointFitter
{
    public static PalsFit[] Fit(
        IReadOnlyList<(PalsSpectrum Spectrum, PalsConfig Config)> inputs,
        string[] sharedNames,
        int threads,
        CancellationToken cancellation = default
    )
    {
        long began = Stopwatch.GetTimestamp();
        PalsConfig config = inputs[0].Config;
        PalsModel model = Settled(config.Model);
        bool[] shared = Shared(model, sharedNames);
        foreach ((PalsSpectrum spectrum, PalsConfig own) in inputs)
        {
            if (
                own.Objective != config.Objective
                || !Settled(own.Model).All.Select(Structure).SequenceEqual(model.All.Select(Structure))
            )
            {
                throw PalsException.CannotFit(
                    spectrum.Label,
                    $"its settings differ from those of {inputs[0].Spectrum.Label}, and a joint fit needs one model. "
                        + "Give it with -Config or -Model."
                );
            }
        }

        Member[] members = Workers.Map(
            inputs.Count,
            threads,
            i => Fitter.WithShapeHint(inputs[i].Spectrum, inputs[i].Config, data => new Member(data, cancellation)),
            cancellation
        );
        if (shared.Contains(true))
            AgreeOnShared(members, shared, threads, cancellation);

        var budget = new Budget(config.MaxEvaluations, cancellation);
        (FitProblem problem, Minimum minimum) = LocalFit.Run(
            [.. members.Select(m => m.Objective)],
            [.. members.Select(m => m.State)],
            budget,
            config.Constraints != ConstraintModes.None,
            shared,
            LocalFit.Tolerance,
            3000
        );
        if (!double.IsFinite(minimum.Value))
        {
            throw PalsException.CannotFit(
                inputs[0].Spectrum.Label,
                "no values of the shared parameters suit every spectrum's bounds. Share fewer, or widen the bounds."
            );
        }
        double[][][] covariances = problem.Covariances(minimum);
        PalsFit[] fits = Workers.Map(
            members.Length,
            threads,
            b => members[b].Result(problem.States[b], covariances[b], problem.Maps[b].Own, shared, minimum.Converged),
            cancellation
        );

        // Each spectrum's degrees of freedom count only its own parameters; the shared ones are taken off once, here.
        int common =
            config.Objective == Objectives.Poisson
                ? problem.Maps[0].Count - problem.Maps[0].Own
                : shared.Count(flag => flag);
        var joint = new PalsJoint(
            fits.Length,
            [.. model.Layout.Names.Where((_, i) => shared[i])],
            fits.Sum(f => f.Statistic),
            fits.Sum(f => f.ChiSquare),
            fits.Sum(f => f.DegreesOfFreedom) - common
        );
        return
        [
            .. fits.Select(
                (fit, b) =>
                    fit with
                    {
                        Joint = joint,
                        Evaluations = budget.Used + members[b].Budget.Used,
                        Elapsed = Stopwatch.GetElapsedTime(began),
                    }
            ),
        ];
    }

    /// <summary>
    /// The free parameters that the names pick. It is an error for a name to match nothing, or nothing that is fitted.
    /// </summary>
    public static bool[] Shared(PalsModel model, string[] names)
    {
        model = Settled(model);
        bool[] shared = new bool[model.Layout.Area + 1];
        foreach (string name in names)
        {
            int[] matches =
            [
                .. ModelEditor
                    .Select(model, [name], "-Shared")
                    .Index()
                    .Where(pair => pair.Item && model.All[pair.Index].Free)
                    .Select(pair => pair.Index),
            ];
            if (matches.Length == 0)
            {
                throw PalsException.BadConfig(
                    "-Shared",
                    $"{Lines.Quote(name)} names only fixed parameters, which are common already. "
                        + "Free them, or leave the name out."
                );
            }
            foreach (int i in matches)
                shared[i] = true;
        }
        return shared;
    }

    private static (string, bool, double, double) Structure(PalsModelParameter p) => (p.Name, p.Free, p.Min, p.Max);

    private static PalsModel Settled(PalsModel model) =>
        model.ChoosesComponents
            ? throw PalsException.BadConfig(
                "Invoke-PalsJointFit",
                "a joint fit needs the number of components. "
                    + "Pass -Components, -Model or -Config; Find-PalsModel can choose it."
            )
            : model.Resized(model.Layout.Components, model.Layout.Gaussians);

    /// <summary>
    /// Starts each shared parameter at the median of the separate fits, weighted by their precision, and refits the
    /// rest to suit.
    /// </summary>
    private static void AgreeOnShared(Member[] members, bool[] shared, int threads, CancellationToken cancellation)
    {
        double[] agreed = [.. members[0].State];
        for (int i = 0; i < shared.Length; i++)
        {
            if (!shared[i])
                continue;
            var votes = members
                .Select(m => (Value: m.State[i], Weight: 1 / Math.Sqrt(m.Variances[i] + 1e-20)))
                .OrderBy(vote => vote.Value)
                .ToArray();
            double left = votes.Sum(vote => vote.Weight) / 2;
            agreed[i] = votes.First(vote => (left -= vote.Weight) <= 0).Value;
        }
        members[0].Objective.Space.MakeFeasible(agreed);
        Workers.Map(members.Length, threads, b => members[b].Refit(shared, agreed), cancellation);
    }

    private sealed class Member
    {
        private readonly FitData _data;
        private readonly PalsModel _model;

        public Member(FitData data, CancellationToken cancellation)
        {
            _data = data;
            _model = Settled(data.Config.Model);
            Budget = new Budget(null, cancellation);
            Objective = SpectrumObjective.Of(_model, data.Full);
            Solution alone = Fitter.Solve(data, _model, Objective, Fitter.Start(data, _model, Objective), Budget);
            State = InRisingOrder(alone.State);
            var problem = new FitProblem([Objective], [State], Budget);
            double[][] covariance = problem.Covariances(new Minimum(problem.Start, alone.Statistic, true))[0];
            Variances = [.. covariance.Select((row, i) => Math.Abs(row[i]))];
        }

        public Budget Budget { get; }
        public SpectrumObjective Objective { get; }
        public double[] State { get; private set; }
        public double[] Variances { get; }

        public double[] Refit(bool[] shared, double[] agreed)
        {
            PalsModel held = Held(shared);
            var objective = SpectrumObjective.Of(held, _data.Full);
            double[] start = StartValues.Completed(
                objective.Space,
                _data,
                [.. State.Select((value, i) => shared[i] ? agreed[i] : value)]
            );
            Solution near = LocalFit.Run(objective, start, Budget);
            Solution far =
                _data.Config.Method == Methods.Auto
                    ? new GlobalSearch(held, _data, objective, Budget).Run(start)
                    : near;
            return State = (far.Statistic < near.Statistic - 1 ? far : near).State;
        }

        /// <summary>
        /// The fit's configuration holds the shared parameters at their joint values, so that it reproduces the result
        /// alone.
        /// </summary>
        public PalsFit Result(double[] state, double[][] covariance, int own, bool[] shared, bool converged)
        {
            var solution = new Solution([.. state], Objective.Evaluate(state, derivatives: false), converged);
            PalsFit fit = FitBuilder.Build(
                new FitOutcome(_data, _model, state, Objective, solution, covariance, own) { Shared = shared }
            );
            return fit with
            {
                Config = fit.Config with { Model = Held(shared).WithValues(state), Method = Methods.Trf },
            };
        }

        private PalsModel Held(bool[] shared) =>
            _model.Map((parameter, i) => shared[i] ? parameter with { GivenFree = false } : parameter);

        /// <summary>
        /// So that Tau3 means the same component in every spectrum; but only if no fixed value or bound has to move for
        /// it.
        /// </summary>
        private double[] InRisingOrder(double[] state)
        {
            int[] from = _model.Layout.RisingOrder(state);
            ParameterSpace space = Objective.Space;
            bool allowed = from.Index()
                .All(pair =>
                    space.Free[pair.Index]
                        ? state[pair.Item] >= space.Min[pair.Index] && state[pair.Item] <= space.Max[pair.Index]
                        : state[pair.Item] == state[pair.Index]
                );
            return allowed ? [.. from.Select(i => state[i])] : state;
        }
    }
}
