using PalsPS.Fitting.Data;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice;

/// <summary>One spectrum's form, fitted on the coarse bins. The model holds the fitted values.</summary>
internal sealed record Trial(Form Form, PalsModel Model, double Score, bool IsLoose, double CountsBefore) : ITrial
{
    public bool IsAdequate { get; init; }

    public bool IsPhysical { get; init; }

    public double Aic { get; init; }

    public bool IsPositronium(int component) => Physical.IsPositronium(Model, Model.ToState(), component);
}

/// <summary>Tries forms on one spectrum, each by a global search on the coarse bins.</summary>
internal sealed class FormFitter(FitData data, CancellationToken cancellation)
{
    /// <summary>With fewer channels for each parameter, the criterion's large-sample form means nothing.</summary>
    private const int LeastChannelsPerParameter = 2;

    /// <summary>A lifetime within two errors of zero is not determined.</summary>
    private const double SignificantErrors = 2;

    /// <summary>One true model in ten is called inadequate, which only costs it a longer search.</summary>
    private const double LeastAdequateChance = 0.1;

    private int _evaluations;

    public LevelBefore Before { get; } = LevelBefore.Of(data.Window);

    public int Evaluations => _evaluations;

    /// <summary>What the Bayesian information criterion charges for an unknown.</summary>
    public static double Price(FitData data) => Math.Log(data.Full.Channels);

    /// <summary>A model with a state's values as those of its free parameters.</summary>
    public static PalsModel Fitted(PalsModel model, double[] state) =>
        model.Map((parameter, i) => parameter.Free ? parameter with { Value = state[i] } : parameter);

    public static bool HasLooseLifetime(PalsModel model, double[] state, double[][]? covariance)
    {
        bool IsLoose(int i) =>
            covariance is null || state[i] - model.All[i].Min < SignificantErrors * Math.Sqrt(covariance[i][i]);
        return model
            .Layout.Indices(Quantity.Tau)
            .Any(i => model.All[i] is { Free: true, GivenMin: null } && IsLoose(i));
    }

    /// <summary>A form is given up where it cannot come near the leader.</summary>
    public Trial? Try(Form form, Trial? nearest, IReadOnlyList<Trial> trials)
    {
        Trial? leader = trials.MinBy(trial => trial.Score);
        return Try(
            form,
            nearest,
            leader?.Form,
            leader?.Score + ModelSelector.WorthFinishing ?? double.PositiveInfinity
        );
    }

    /// <summary>Only a score below <paramref name="goal"/> is of use.</summary>
    public Trial? Try(Form form, Trial? nearest, Form? leader, double goal)
    {
        PalsModel model = ListOrder.Sorted(FormModels.Build(data.Config.Model, form));
        if (nearest is not null && data.Full.Channels < LeastChannelsPerParameter * model.FreeCount)
            return null;
        model = form.Shape is null
            ? ResolutionLimits.WhereLeftOpen(model, data)
            : ResolutionLimits.Applied(model, data.Window);
        if (nearest is not null)
            model = FormModels.StartedFrom(model, nearest.Model);

        bool newSample = form.Components != nearest?.Form.Components;
        if (nearest is null || NeedsWholeSearch(form, nearest.Form, leader))
        {
            Trial? trial = Search(form, model, goal, (search, start, below) =>
                search.BestMinimum(start, below, newSample)
            );
            return trial is null && nearest is null ? throw Searches.NoCounts(data) : trial;
        }

        bool newGaussian = form.Shape?.Gaussians > 1 && form.Shape != nearest.Form.Shape;
        return Search(form, model, goal, (search, start, below) =>
            search.BestMinimumNear(start, below, newSample, newGaussian)
        );
    }

    /// <summary>
    /// Several Gaussians have many minima. Where they lead, each such form gets a whole search, unless it differs from
    /// the nearest trial in a way that hardly moves the resolution.
    /// </summary>
    private static bool NeedsWholeSearch(Form form, Form nearest, Form? leader)
    {
        bool hasSameShape = form.Shape == nearest.Shape;
        bool changesWidths = hasSameShape && form.Widths != nearest.Widths;
        bool dropsComponent = hasSameShape && form.Components < nearest.Components;

        // A third Gaussian would be free to stand in for the slope.
        bool changesSlope = form.Shape?.Gaussians == 2 && nearest == form with { Sloping = !form.Sloping };
        bool keepsResolution = changesWidths || dropsComponent || changesSlope;
        return form.Shape?.Gaussians > 1 && leader?.Shape?.Gaussians > 1 && !keepsResolution;
    }

    private Trial? Search(Form form, PalsModel model, double goal, Func<GlobalSearch, double[], double, Solution?> run)
    {
        var objective = SpectrumObjective.Of(model, data.Coarse);
        var budget = new Budget(data.Config.MaxEvaluations, cancellation);
        var space = new ParameterSpace(model, freeArea: data.Full.Poisson);
        double[] start = Searches.Start(data, space);
        int unknowns = space.Map(start).Count;
        Prices prices = Prices.Of(data, unknowns);
        var order = new ComponentOrder(model);
        Solution? found = run(GlobalSearch.ForChoice(data, objective, order, budget), start, goal - prices.Bayes);
        Interlocked.Add(ref _evaluations, budget.Used);
        if (found is null)
            return null;

        double[] state = order.WithAlikeSorted(found.State);
        double score = found.Statistic + prices.Bayes;
        PalsModel fitted = Fitted(model, state);
        double[][]? covariance = found.End is var (problem, minimum)
            ? problem.TryCovariances(minimum, out _)?[0]
            : null;
        bool isLoose = HasLooseLifetime(model, found.State, covariance);
        int degrees = data.Coarse.Bins - unknowns;
        bool isAdequate = degrees > 0 && PalsFit.UpperTail(found.Statistic, degrees) > LeastAdequateChance;
        return new Trial(form, fitted, score, isLoose, Before.Predicted(fitted))
        {
            IsAdequate = isAdequate,
            IsPhysical = Physical.Holds(data, model, state, covariance),

            Aic = found.Statistic + prices.Akaike,
        };
    }
}
