using PalsPS.Fitting.Data;
using PalsPS.Models.Constraints;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;
using PalsPS.Models.Simd;

namespace PalsPS.Fitting.Objective;

/// <summary>
/// The statistic of one spectrum as a function of a state: the sum of its counts' term and any others. One instance
/// serves one thread, and allocates nothing once built.
/// </summary>
internal sealed class SpectrumObjective
{
    private readonly CountsTerm _counts;
    private readonly IObjectiveTerm[] _terms;

    private SpectrumObjective(ParameterSpace space, CountsTerm counts, IObjectiveTerm[] terms)
    {
        Space = space;
        _counts = counts;
        _terms = terms;
    }

    public ParameterSpace Space { get; }

    public BinnedCounts Data => _counts.Data;

    /// <summary>N of the last evaluation: the signal counts over all time.</summary>
    public double Amplitude => _counts.Amplitude;

    public static SpectrumObjective Of(PalsModel model, BinnedCounts data, bool? wide = null) =>
        Of(new ParameterSpace(model, freeArea: data.Poisson), data, _ => 1, wide);

    /// <paramref name="priorPart"/> gives the part of a prior that this spectrum carries.
    public static SpectrumObjective Of(
        ParameterSpace space,
        BinnedCounts data,
        Func<LinearEquation, double> priorPart,
        bool? wide = null
    )
    {
        var counts = new CountsTerm(space, data, wide ?? Lanes.AreWide);
        List<IObjectiveTerm> terms = [counts];
        foreach (LinearEquation pull in Priors.Of(space.Model))
            terms.Add(new PriorTerm(pull, priorPart(pull)));
        if (space.Model.FollowsLaw)
        {
            // The law counts once for each fraction, however many spectra share its other unknowns.
            double[] fraction = new double[space.Layout.StateSize];
            fraction[space.Layout[Quantity.SourceFraction]] = 1;
            terms.Add(new FractionLawTerm(space.Model, priorPart(new LinearEquation(fraction, 0))));
        }

        return new SpectrumObjective(space, counts, [.. terms]);
    }

    public SpectrumObjective With(IEnumerable<IObjectiveTerm> more) => new(Space, _counts, [.. _terms, .. more]);

    public SpectrumObjective WithMeanNear(SampleMean mean, double target, double slack) =>
        WithSpring(state => mean.Formula(new SampleAt(Space.Layout, state)), target, slack);

    public SpectrumObjective WithSpring(Func<double[], Derived> formula, double target, double slack) =>
        With([new SpringTerm(formula, target, slack)]);

    /// <summary>Under χ² this also writes the area into the state.</summary>
    public double Value(double[] state)
    {
        double sum = 0;
        foreach (IObjectiveTerm term in _terms)
            sum += term.Value(state);
        return sum;
    }

    /// <summary>Gives F, and sets g and H over the map's unknowns.</summary>
    public double Expand(double[] state, ParameterMap map, Span<double> gradient, double[] matrix)
    {
        gradient.Clear();
        Array.Clear(matrix);
        double sum = 0;
        foreach (IObjectiveTerm term in _terms)
            sum += term.Expand(state, map, gradient, matrix);
        return sum;
    }

    /// <summary>
    /// Writes the expected counts, in the data's padded layout. Gives the statistic of the counts alone.
    /// </summary>
    public double Curve(double[] state, double[] curve) => _counts.Evaluate(state, derivatives: false, curve);
}
