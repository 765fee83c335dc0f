using System.IO.Enumeration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Intervals;

/// <summary>
/// What an interval is sought for: a parameter with its place in the state, or the mean lifetime, which has none.
/// </summary>
internal sealed record IntervalTarget(PalsParameter Parameter, int? Index)
{
    private const string Mean = nameof(PalsFit.MeanLifetime);

    /// <summary>
    /// The free parameters, or those that are named. The mean lifetime comes only if it is asked for.
    /// </summary>
    public static IntervalTarget[] Select(PalsFit fit, string[]? names)
    {
        IEnumerable<string> offered = ParameterNames.Offered(fit.Model);
        bool NamesOnlyMean(string pattern) =>
            FileSystemName.MatchesSimpleExpression(pattern, Mean)
            && !offered.Any(name => FileSystemName.MatchesSimpleExpression(pattern, name));

        bool[]? chosen = names is null
            ? null
            : ParameterNames.Select(fit.Model, names.Where(name => !NamesOnlyMean(name)), "-Parameter");
        List<IntervalTarget> targets =
        [
            .. Varying
                .In(fit)
                .Where(varying => chosen?[varying.Index] != false)
                .Select(varying => new IntervalTarget(varying.Parameter, varying.Index)),
        ];
        if (names?.Any(NamesOnlyMean) == true && fit.MeanLifetimeError > 0)
            targets.Add(new IntervalTarget(fit.Mean with { Min = 0, Max = Dimension.Lifetime.Max }, Index: null));
        if (targets.Count > 0 || names is null)
            return [.. targets];
        throw PalsException.CannotAnalyse(
            fit.Name,
            "-Parameter names only parameters that this fit holds, which have no interval. Name a free one."
        );
    }

    public double ValueIn(double[] state, ModelLayout layout) =>
        Index is { } index ? state[index] : new SampleAt(layout, state).MeanLifetime.Value;

    /// <summary>How far it moves with a small shift of a fit's state.</summary>
    public double ShiftWith(double[] shift, PalsFit fit) =>
        Index is { } index
            ? shift[index]
            : Vectors.Dot(new SampleAt(fit.Model.Layout, fit.State).MeanLifetime.Slope, shift);
}
