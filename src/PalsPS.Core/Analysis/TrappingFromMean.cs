using PalsPS.Common;
using PalsPS.Fitting.Results;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;
using PalsPS.Optimizers;

namespace PalsPS.Analysis;

/// <summary>
/// The trapping rate of one defect from the mean positron lifetime τ, which the counts give far better than the
/// components: κ = (τ − τb) / (τb · (τd − τ)). The bulk's lifetime τb is known, and the defect's τd is known or fitted.
/// </summary>
internal static class TrappingFromMean
{
    /// <summary>Within this many total errors of the defect's lifetime, the rate may be infinite.</summary>
    private const double SaturatedErrors = 2;

    /// <summary>A mean this many total errors below the bulk's is not there by chance.</summary>
    private const double ClearErrors = 3;

    private const string Kappa = "Kappa1";
    private const string DefectTau = "DefectTau1";

    /// <param name="coefficient">μ in 1/s, if a concentration is wanted.</param>
    public static PalsTrapping From(PalsFit fit, PalsPrior bulk, PalsPrior? defect, double? coefficient)
    {
        int longest = Array.FindLastIndex(new SampleAt(fit.Model.Layout, fit.State).Tau, tau =>
            tau < SampleAt.ShortestPositronium
        );
        if (longest < (defect is null ? 1 : 0))
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                longest < 0
                    ? "it has only positronium, and so no mean positron lifetime."
                    : "the fit shows no defect's lifetime. Give that too, with -DefectTau."
            );
        }

        Dual DefectOf(SampleComponent[] all) => defect?.Value ?? all[longest].Tau;
        PalsEstimate tau = defect is null
            ? fit.Estimate(DefectTau, at => at.Derive(DefectOf))
            : Known(DefectTau, defect);
        double mean = fit.MeanPositronLifetime;
        Derived RateAt(SampleAt at) =>
            at.Derive(all => Rate(SampleAt.PositronMean(all), bulk.Value, DefectOf(all))) with
            {
                ByPositronMean = defect is null ? 0 : Rate(new Dual(mean, 1), bulk.Value, tau.Value).Slope,
            };

        // The known lifetimes' errors move the rates of all spectra together.
        Dictionary<string, double> WithGiven(double at) =>
            new()
            {
                [$"BulkTau = {bulk}"] = Rate(at, new Dual(bulk.Value, bulk.Error), tau.Value).Slope,
                [$"DefectTau = {defect}"] = Rate(at, bulk.Value, new Dual(tau.Value, defect?.Error ?? 0)).Slope,
            };
        Dictionary<string, double> withGiven = WithGiven(mean);
        double ofGiven = Math.Sqrt(withGiven.Values.Sum(move => move * move));
        PalsEstimate own = fit.Estimate(Kappa, RateAt);
        PalsEstimate kappa =
            mean < tau.Value
                ? own with
                {
                    Error = double.Hypot(own.Error, ofGiven),
                    TotalError = double.Hypot(own.TotalError, ofGiven),
                }
                : new PalsEstimate(Kappa, double.PositiveInfinity, double.PositiveInfinity);

        kappa = kappa with
        {
            LowerLimit = LeastRate(fit, bulk, tau) is > 0 and < double.PositiveInfinity and var least ? least : null,
        };
        var sample = new SampleAt(fit.Model.Layout, fit.State);
        Dependence DependenceOf(double factor)
        {
            Derived rate = RateAt(sample);
            var scaled = new Derived(0, Vectors.Times(factor, rate.Slope))
            {
                ByPositronMean = factor * rate.ByPositronMean,
            };
            return Dependence.Of(fit, scaled) with
            {
                WithGiven = withGiven.ToDictionary(one => one.Key, one => factor * one.Value),
            };
        }

        List<PalsEstimate> results = [Known(Quantity.BulkTau.Name, bulk), tau, kappa];
        List<PalsWarning> warnings = [.. Doubts(fit, bulk, tau)];
        Dictionary<string, Dependence> origin = new() { [Kappa] = DependenceOf(1) };
        Dictionary<string, CountedValue> counted = new(StringComparer.OrdinalIgnoreCase)
        {
            [Kappa] = new(fit, RateAt(sample).Slope)
            {
                Formula = (state, near) =>
                    new SampleAt(fit.Model.Layout, state).Derive(all =>
                        RateNear(near, SampleAt.PositronMean(all), bulk.Value, DefectOf(all))
                    ),
                WithGiven = rate => WithGiven(MeanAt(rate, bulk.Value, tau.Value).Value),
                Min = 0,
            },
        };
        if (defect is null)
        {
            origin[DefectTau] = Dependence.Of(fit, sample.Derive(DefectOf));
            counted[DefectTau] = CountedValue.Of(fit, at => at.Derive(DefectOf));
        }

        if (coefficient is { } mu)
        {
            results.Add(Trapping.Concentration(kappa, defect: 1, mu, warnings));
            origin[results[^1].Name] = DependenceOf(Trapping.NanosecondsPerSecond / mu);
            counted[results[^1].Name] = counted[Kappa].Times(Trapping.NanosecondsPerSecond / mu);
        }

        return new PalsTrapping(
            fit.Name,
            Lists.Of(results),
            PalsWarning.AllOf(fit.Name, [.. warnings, .. fit.Warnings])
        )
        {
            Origin = new Origin(fit.IsReference, origin) { Counted = counted },
        };
    }

    /// <summary>A lifetime in ns, and perhaps its error, as the user has given them.</summary>
    public static PalsPrior Lifetime(double[] given, string parameter)
    {
        if (
            given is [> 0 and < SampleAt.ShortestPositronium, ..]
            && (given.Length == 1 || (given is [_, >= 0] && given[1] < given[0]))
        )
            return new PalsPrior(given[0], given.ElementAtOrDefault(1));
        throw PalsException.BadConfig(
            parameter,
            Invariant($"give one lifetime in ns, under {SampleAt.ShortestPositronium}, and perhaps its error, ")
                + "as in 0.11 or 0.11, 0.002."
        );
    }

    private static Dual Rate(Dual mean, Dual bulk, Dual defect) => (mean - bulk) / (bulk * (defect - mean));

    private static Dual MeanAt(double rate, double bulk, Dual defect) => bulk * (1 + rate * defect) / (1 + rate * bulk);

    /// <summary>
    /// The rate's tangent at some rate. Unlike the rate, it stays finite where the mean reaches the defect's.
    /// </summary>
    private static Dual RateNear(double rate, Dual mean, double bulk, Dual defect)
    {
        double perMean = Math.Pow(1 + rate * bulk, 2) / (bulk * (defect.Value - bulk));
        return rate + perMean * (mean - MeanAt(rate, bulk, defect));
    }

    private static PalsEstimate Known(string name, PalsPrior given) => new(name, given.Value, given.Error);

    /// <summary>Null unless the mean reaches the defect's lifetime, so that the rate may be infinite.</summary>
    private static double? LeastRate(PalsFit fit, PalsPrior bulk, PalsEstimate defect)
    {
        PalsParameter mean = fit.MeanOf(SampleMean.OfPositrons);
        double reach = SaturatedErrors * double.Hypot(mean.TotalError, defect.TotalError);
        return mean.Value + reach >= defect.Value
            ? Rate(Math.Min(mean.Value, defect.Value) - reach, bulk.Value, defect.Value).Value
            : null;
    }

    private static IEnumerable<PalsWarning> Doubts(PalsFit fit, PalsPrior bulk, PalsEstimate defect)
    {
        PalsParameter mean = fit.MeanOf(SampleMean.OfPositrons);
        if (LeastRate(fit, bulk, defect) is { } least)
        {
            string limit = least is > 0 and < double.PositiveInfinity
                ? $"above {Numbers.Short(least, 2)} per ns"
                : "high";
            yield return new PalsWarning(
                WarningCodes.Saturated,
                $"{mean} ns reaches the defect's lifetime, so nearly all positrons are trapped, or there is a larger "
                    + $"defect. The counts say only that the rate is {limit}."
            );
        }

        if (mean.Value + ClearErrors * double.Hypot(mean.TotalError, bulk.Error) < bulk.Value)
        {
            yield return new PalsWarning(
                WarningCodes.NegativeRate,
                $"{mean} ns is below the bulk's lifetime, so {Kappa} is negative. Check -BulkTau and the source term."
            );
        }
    }
}
