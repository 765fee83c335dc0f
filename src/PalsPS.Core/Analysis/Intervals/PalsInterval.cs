using PalsPS.Analysis.Intervals;
using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS;

/// <summary>An interval for one free parameter of a fit, or for its mean lifetime.</summary>
public sealed record PalsInterval
{
    internal PalsInterval(PalsFit fit, PalsParameter parameter, string method, double level, double lower, double upper)
    {
        Fit = fit.Name;
        Name = parameter.Name;
        Value = parameter.Value;
        Error = parameter.Error;
        Method = method;
        Level = level;
        Lower = lower;
        Upper = upper;
    }

    /// <summary>The name of the fit.</summary>
    public string Fit { get; }

    public string Name { get; }
    public double Value { get; }

    /// <summary>The plain error, from the covariance.</summary>
    public double Error { get; }

    public double Lower { get; }
    public double Upper { get; }
    public string Method { get; }
    public double Level { get; }

    /// <summary>
    /// The bootstrap's refitted values, or the chains one after another. Those of one fit line up by index.
    /// </summary>
    public ImmutableArray<double> Samples { get; internal init; } = [];

    /// <summary>MCMC only: the split Gelman–Rubin statistic, which should be under 1.05.</summary>
    public double? RHat { get; internal init; }

    /// <summary>MCMC only: the number of independent samples that the chains are worth.</summary>
    public double? EffectiveSamples { get; internal init; }

    public IReadOnlyList<PalsWarning> Warnings
    {
        get;
        internal init => field = PalsWarning.AllOf(Fit, value);
    } = [];

    /// <summary>A profile's curve, which takes further refits and so is traced only when it is drawn.</summary>
    internal Lazy<ProfilePoint[]>? Profile { get; init; }

    /// <summary>The unit of its numbers.</summary>
    public string Unit => Quantity.UnitOf(Name);

    public override string ToString() =>
        $"{Name} = {Numbers.RoundedTo(Value, Error)} [{Numbers.RoundedTo(Lower, Error)}, "
        + $"{Numbers.RoundedTo(Upper, Error)}]";
}
