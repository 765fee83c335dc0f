using PalsPS.Fitting.Data;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice.Candidates;

/// <summary>Fits a form to one spectrum, or to one sum of spectra, by a global search on the coarse bins.</summary>
internal sealed class LoneSearch(Member member, JointWork work)
{
    /// <summary>With fewer channels for each parameter, the criterion's large-sample form means nothing.</summary>
    private const int LeastChannelsPerParameter = 2;

    private int _evaluations;

    public int Evaluations => _evaluations;

    private FitData Data => member.Data;

    /// <summary>Only a score below <paramref name="goal"/> is of use. Null if the form cannot be fitted.</summary>
    public Candidate? Try(Form form, Trial? nearest, Form? leader, double goal)
    {
        PalsModel model = ListOrder.Sorted(FormModels.Build(Data, form));
        if (nearest is not null && Data.Full.Channels < LeastChannelsPerParameter * model.FreeCount)
            return null;
        model = form.Shape is null
            ? ResolutionLimits.WhereLeftOpen(model, Data)
            : ResolutionLimits.Applied(model, Data.Window);
        if (nearest is not null)
            model = FormModels.StartedFrom(model, nearest.Sorted.Fitted);

        var space = new ParameterSpace(model, freeArea: true);
        double[] start = Searches.Start(Data, space);
        var part = new JointPart(Data, model, new SharedParameter?[start.Length], start);
        var trial = new Trial(member, form, part) { Map = space.Map(start) };
        Prices prices = Prices.Of([trial]);

        Budget budget = new(Data.Config.MaxEvaluations, work.Cancellation);
        var order = new ComponentOrder(model);
        var search = GlobalSearch.ForChoice(Data, SpectrumObjective.Of(model, Data.Coarse), order, budget);
        Solution? found = nearest?.Form is { } near
            ? search.BestMinimumNear(start, goal - prices.Bayes, NoveltyOf(form, near, leader!))
            : search.BestMinimum(start);
        Interlocked.Add(ref _evaluations, budget.Used);
        if (found?.End is not var (problem, minimum))
            return nearest is null ? throw Searches.NoCounts(Data) : null;

        double[][]? covariance = Covariances.TryMatrices(problem, minimum, [Data])?[0];
        trial = trial.Fitted(found.State, covariance);
        return new Candidate([trial], found.Statistic, prices) { Converged = found.Converged };
    }

    /// <summary>
    /// Several Gaussians have many minima. Where they lead, all of them are moved, unless the form differs from the
    /// nearest in a way that hardly moves the resolution. A shape that cannot win needs no other minimum.
    /// </summary>
    private static Novelty NoveltyOf(Form form, Form nearest, Form leader)
    {
        bool mayMove = form.Shape is { Gaussians: > 1 } shape && !(shape.IsOnlyRival && nearest.Shape!.Gaussians > 1);
        bool hasOtherSample = (form.Components, form.Widths) != (nearest.Components, nearest.Widths);

        // A third Gaussian would be free to stand in for the slope.
        bool changesSlope = form.Shape?.Gaussians == 2 && nearest == form.WithSlopeToggled();
        bool keepsResolution = (form.Shape == nearest.Shape && hasOtherSample) || changesSlope;
        return new Novelty(
            Sample: form.Components != nearest.Components || form.TakesLevelBefore != nearest.TakesLevelBefore,
            Source: form.Source != nearest.Source,
            LastGaussian: mayMove && form.Shape != nearest.Shape,
            AllGaussians: mayMove && leader.Shape!.Gaussians > 1 && !keepsResolution
        );
    }
}
