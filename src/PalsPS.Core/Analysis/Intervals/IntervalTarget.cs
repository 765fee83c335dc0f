using System.IO.Enumeration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;
using PalsPS.Optimizers;

namespace PalsPS.Analysis.Intervals;

/// <summary>
/// What an interval is sought for: a parameter with its place in the state, or a mean lifetime, which has none.
/// </summary>
internal sealed record IntervalTarget(PalsParameter Parameter, int? Index)
{
    /// <summary>Null for a parameter.</summary>
    public SampleMean? Mean { get; private init; }

    /// <summary>
    /// The free parameters, or those that are named. A mean lifetime comes only if it is asked for.
    /// </summary>
    public static IntervalTarget[] Select(PalsFit fit, string[]? names)
    {
        IEnumerable<string> offered = ParameterNames.Offered(fit.Model);
        bool Names(string pattern, SampleMean mean) =>
            FileSystemName.MatchesSimpleExpression(pattern, mean.Name)
            && !offered.Any(name => FileSystemName.MatchesSimpleExpression(pattern, name));
        bool NamesOnlyMean(string pattern) => SampleMean.Both.Any(mean => Names(pattern, mean));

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
        foreach (SampleMean mean in SampleMean.Both.Where(mean => names?.Any(name => Names(name, mean)) == true))
        {
            PalsParameter value = fit.MeanOf(mean) with { Min = 0, Max = Dimension.Lifetime.Max };
            if (value.Error > 0)
                targets.Add(new IntervalTarget(value, Index: null) { Mean = mean });
        }

        if (targets.Count > 0 || names is null)
            return [.. targets];
        throw PalsException.CannotAnalyse(
            fit.Name,
            "-Parameter names only parameters that this fit holds, which have no interval. Name a free one."
        );
    }

    public double ValueIn(double[] state, ModelLayout layout) =>
        Index is { } index ? state[index] : Mean!.Formula(new SampleAt(layout, state)).Value;

    /// <summary>How far it moves with a small shift of a fit's state.</summary>
    public double ShiftWith(double[] shift, PalsFit fit) =>
        Index is { } index ? shift[index] : Vectors.Dot(fit.At(Mean!).Slope, shift);
}
