using PalsPS.Common;
using PalsPS.Fitting.Experiments;
using PalsPS.Fitting.Finishing;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Objective;
using PalsPS.Fitting.Search;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice.Candidates;

/// <summary>One member in one form. Before it is fitted, its part holds the start.</summary>
/// <param name="Fwhm">The name of the main Gaussian's width, if a form may make that the member's own.</param>
internal sealed record Trial(Member Member, Form Form, JointPart Part, string? Fwhm = null)
{
    /// <summary>Its unknowns.</summary>
    public ParameterMap Map { get; init; } = null!;

    /// <summary>Null if the fit ended too far from the counts to have one.</summary>
    public double[][]? Covariance { get; private init; }

    /// <summary>False if a component or the background only imitates a flaw of the spectrometer.</summary>
    public bool IsPhysical { get; private init; } = true;

    public Doubt[] Doubts { get; private init; } = [];

    /// <summary>False if it shares a lifetime that we chose to share, and that has turned out not to be weak.</summary>
    public bool SharesOnlyWeak { get; private init; } = true;

    /// <summary>In standard deviations: how far its background lies above the level before the peak.</summary>
    public double ExcessBackground { get; private init; }

    /// <summary>
    /// True if it counts in the total errors, but must not win. No richer sample replaces the user's.
    /// </summary>
    public bool IsOnlyRival =>
        Form.Shape?.IsOnlyRival == true
        || (
            Member is { IsReference: false, Given: { KeepsDoubts: true, Model: { ChoosesComponents: false } given } }
            && (Form.Components > given.Layout.Components || Form is { Widths: > 0, Extra: 0 })
        );

    /// <summary>True for a reference that still has its one stated lifetime.</summary>
    public bool Calibrates => Member.IsReference && Form is { Extra: 0, HasOwnLifetime: false };

    public bool WouldBeMarked => !IsPhysical || Doubts is [{ Marks: true }, ..];

    public double CountsBefore => Part.Data.LevelBefore.Predicted(Part.Fitted);

    /// <summary>Its part, with the lifetimes that are its own in rising order.</summary>
    public JointPart Sorted => Part with { State = new ComponentOrder(Part.Held).WithAlikeSorted(Part.State) };

    /// <summary>Its values and errors, without the checks of a finished fit. Null if it has no errors.</summary>
    public PalsFit? AsFit() =>
        Covariance is null
            ? null
            : FitBuilder.Bare(Part.Data, Part.Fitted, Part.State, Covariance, amplitude: 0) with
            {
                Converged = true,
                Sharing = Part.Sharing,
            };

    public Trial Fitted(double[] state, double[][]? covariance)
    {
        JointPart part = Part with { State = state };
        return this with
        {
            Part = part,
            Covariance = covariance,
            IsPhysical = Physical.Holds(part.Data, part.Model, state, covariance),
            ExcessBackground = part.Data.LevelBefore.ExcessOf(part.Model, state, part.Data.Window),
            Doubts = Doubt.AllOf(part, covariance),
            SharesOnlyWeak = (Form.SharedLifetimes & ~WeakLifetimes.Of(part, Form.SharedLifetimes)) == 0,
        };
    }
}

/// <summary>A form for every member of an experiment, fitted on the coarse bins.</summary>
internal sealed class Candidate
{
    /// <summary>What the counts before the peak add to the statistic.</summary>
    private readonly double _outsideWindow;

    public Candidate(Trial[] trials, double statistic, Prices? prices = null)
    {
        Trials = trials;
        Statistic = statistic;
        Prices = prices ?? Prices.Of(trials);
        _outsideWindow = Prices.OfLevelsBefore(trials);
        Forms = Array.ConvertAll(trials, trial => trial.Form);
        Moved = [.. Enumerable.Range(0, trials.Length)];
        UnphysicalGroups = trials.GroupBy(trial => trial.Member.Kind).Count(IsUnphysical);
        Score = Bic + Prices.OfDoubts(trials) + Slopes.Price(trials);
    }

    public Trial[] Trials { get; }
    public Form[] Forms { get; }
    public double Statistic { get; }
    public Prices Prices { get; }

    /// <summary>The Bayesian criterion, with a surcharge for what is in doubt. The lowest wins.</summary>
    public double Score { get; }

    public double Bic => Statistic + _outsideWindow + Prices.Bayes;
    public double Aic => Statistic + _outsideWindow + Prices.Akaike;

    /// <summary>The groups in which half of the members have a component that only imitates a flaw.</summary>
    public int UnphysicalGroups { get; }

    /// <summary>The members that were fitted. The others took part as a parabola, and keep their trials.</summary>
    public int[] Moved { get; init; }

    public Parabola? Others { get; init; }

    /// <summary>False if its descent was given up, since it could not win.</summary>
    public bool Converged { get; init; }

    public bool IsOnlyRival => Trials.Any(trial => trial.IsOnlyRival);

    /// <summary>True if most members leave a lifetime undetermined.</summary>
    public bool IsLoose =>
        2 * Trials.Count(trial => trial.Doubts is [{ Marks: true, Code: WarningCodes.Degenerate }, ..]) > Trials.Length;

    /// <summary>The members of each of its set-ups.</summary>
    public IEnumerable<int[]> Setups() =>
        Enumerable.Range(0, Forms.Length).GroupBy(b => Forms[b].Setup).Select(setup => setup.ToArray());

    /// <summary>A spectrum that all but lacks a component can give it any lifetime. So half must agree.</summary>
    private static bool IsUnphysical(IEnumerable<Trial> group) =>
        2 * group.Count(trial => !trial.IsPhysical) >= group.Count()
        || 2 * group.Count(trial => !trial.SharesOnlyWeak) >= group.Count();
}
