using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Fitting.Series;

/// <summary>A whole series under one form, fitted on the coarse bins. Each part's state is the fitted one.</summary>
/// <param name="Statistics">Each spectrum's share of the statistic.</param>
/// <param name="Own">The number of one spectrum's own unknowns.</param>
/// <param name="Common">The number of the shared ones.</param>
internal sealed record SeriesTrial(Trial Pilot, JointPart[] Parts, double[] Statistics, int Own, int Common) : ITrial
{
    /// <summary>The descent has to tell forms apart that differ by a few units in a sum over all spectra.</summary>
    private static readonly Effort Scouting = new(Tolerance: 0.01, Evaluations: 300);

    public Form Form => Pilot.Form;

    /// <summary>True if a lifetime is undetermined in more than the odd spectrum.</summary>
    public bool IsLoose { get; private init; }

    /// <summary>A sum over many spectra can hide a fault that they all share.</summary>
    public bool IsAdequate => false;

    public double Statistic => Statistics.Sum();

    /// <summary>
    /// Each spectrum pays for its own unknowns, so that a component is one that a single spectrum can show.
    /// </summary>
    public double Penalty =>
        Own * Parts.Sum(part => FormFitter.Price(part.Data))
        + Common * Math.Log(Parts.Sum(part => (double)part.Data.Full.Channels));

    /// <summary>
    /// A component that cannot be determined plays another part in each spectrum, and spoils their comparison. As for a
    /// single spectrum, it then has to win decisively: here, in each of them.
    /// </summary>
    public double Handicap => IsLoose ? ModelSelector.Decisive * Parts.Length : 0;

    public double Score => Statistic + Penalty + Handicap;

    public double CountsBefore =>
        Parts.Sum(part => LevelBefore.Of(part.Data.Window).Predicted(FormFitter.Fitted(part.Model, part.State)));

    /// <summary>
    /// One joint descent from the parts' states, whose shared values must agree. It is given up where its score cannot
    /// get below <paramref name="goal"/>: a needless component would keep some spectrum moving for hundreds of steps.
    /// </summary>
    public static SeriesTrial Descend(
        Trial pilot,
        JointPart[] parts,
        SeriesWork work,
        double goal = double.PositiveInfinity
    )
    {
        SpectrumObjective[] objectives = work.Each(parts.Length, b =>
            parts[b].Objective(parts[b].Data.Coarse, parts.Length)
        );
        double[][] starts = Array.ConvertAll(parts, part => part.State);
        ParameterMap map = objectives[0].Space.Map(starts[0]);
        var started = new SeriesTrial(pilot, parts, Statistics: [], map.Own, map.Count - map.Own);
        (FitProblem problem, Minimum minimum) = LocalFit.Run(
            objectives,
            starts,
            work.Budget(parallel: true),
            Scouting with
            {
                Goal = goal - started.Penalty,
            },
            holdSums: true
        );
        work.Step();

        double[] statistics = work.Each(parts.Length, b => objectives[b].Value(problem.States[b]));
        JointPart Fitted(JointPart part, double[] state) =>
            part with
            {
                State = new ComponentOrder(part.Model, part.Shared).WithAlikeSorted(state),
            };
        double[][][]? covariances = problem.TryCovariances(minimum, out _);
        int loose = parts
            .Where((part, b) => FormFitter.HasLooseLifetime(part.Model, problem.States[b], covariances?[b]))
            .Count();
        return started with
        {
            Parts = [.. parts.Zip(problem.States, Fitted)],
            Statistics = statistics,
            IsLoose = loose * Strangers.SpectraPerStranger > parts.Length,
        };
    }
}
