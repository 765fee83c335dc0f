using PalsPS.Common;
using PalsPS.Fitting.Checks;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;

namespace PalsPS.Analysis;

/// <summary>
/// The trapping model's rates from a fit's components: λb = Σ I λ and κ_j = I_j (λ1 − λ_j), over the chosen components
/// with their intensities renormalised. The first chosen is the reduced bulk component.
/// </summary>
internal sealed class Trapping
{
    public const double NanosecondsPerSecond = 1e9;

    private const string GiveKnownLifetimes =
        "The fit does not separate the bulk from a defect. Give your material's two lifetimes with -BulkTau and "
        + "-DefectTau, and the rate follows from the mean lifetime.";

    private readonly int[] _parts;

    private Trapping(int[] parts) => _parts = parts;

    /// <summary>Components are numbered from 1. Coefficients μ are in 1/s, one for all defects or one each.</summary>
    public static PalsTrapping From(PalsFit fit, int[]? chosen, double[]? coefficients)
    {
        var sample = new SampleAt(fit.Model.Layout, fit.State);
        int[] parts = Parts(fit, chosen);
        var formulas = new Trapping(parts);
        int defects = parts.Length - 1;
        if (coefficients is { Length: > 1 } && coefficients.Length != defects)
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                $"{coefficients.Length} trapping coefficients were given for {defects} defect(s). "
                    + "Give one for all, or one for each."
            );
        }

        if (!(sample.Derive(formulas.Total).Value > 0))
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                "the chosen components have no intensity. Choose others with -Component."
            );
        }

        Dictionary<string, CountedValue> values = [];
        PalsEstimate Estimate(FormattableString name, Func<SampleComponent[], Dual> formula)
        {
            values[Invariant(name)] = CountedValue.Of(fit, at => at.Derive(formula));
            return fit.Estimate(Invariant(name), at => at.Derive(formula));
        }

        bool escapes = fit.Model.Uses(Quantity.Detrapping);
        if (escapes && chosen is not null)
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                "with detrapping no component belongs to one defect, and the rates are the fit's own. Leave out "
                    + "-Component."
            );
        }

        PalsEstimate Own(Quantity quantity, int j)
        {
            PalsParameter own = fit.All(quantity).ElementAt(j - 1);
            values[own.Name] = Origin.OfParameter(fit, own);
            return new PalsEstimate(own.Name, own.Value, own.Error)
            {
                TotalError = own.TotalError,
                LowerLimit = own.LowerLimit,
            };
        }
        List<PalsEstimate> results = [Estimate($"BulkTau", all => 1 / formulas.BulkRate(all))];
        List<PalsWarning> warnings = [];
        for (int j = 1; j <= defects; j++)
        {
            int c = parts[j];
            PalsEstimate tau = escapes ? Own(Quantity.DefectTau, j) : Estimate($"DefectTau{j}", all => all[c].Tau);
            PalsEstimate kappa = escapes
                ? Own(Quantity.Kappa, j)
                : Estimate($"Kappa{j}", all => formulas.Kappa(all, c));
            if (chosen is null && fit.Find(kappa.Name) is { } fitted)
            {
                kappa = kappa with { LowerLimit = fitted.LowerLimit };
                values[kappa.Name] = Origin.OfParameter(fit, fitted);
            }

            results.AddRange([tau, kappa]);
            if (escapes)
                results.Add(Own(Quantity.Detrapping, j));
            if (coefficients is not null)
            {
                double coefficient = coefficients[Math.Min(j, coefficients.Length) - 1];
                results.Add(Concentration(kappa, j, coefficient, warnings));
                values[results[^1].Name] = values[kappa.Name].Times(NanosecondsPerSecond / coefficient);
            }

            if (kappa.Value < 0)
                warnings.Add(NegativeRate(kappa));
            bool fitSaysSo =
                c < fit.Model.Layout.Trapped && fit.Warnings.Any(warning => warning.Code == WarningCodes.NotADefect);
            if (tau.Value > ParameterChecks.LongestDefectTau && !fitSaysSo)
                warnings.Add(ParameterChecks.NotADefect($"Tau{c + 1}", tau.Value, WithoutPositronium(fit)));
        }

        return new PalsTrapping(
            fit.Name,
            Lists.Of(results),
            PalsWarning.AllOf(fit.Name, [.. warnings, .. fit.Warnings])
        )
        {
            Origin = Origin.Of(fit, values),
        };
    }

    /// <summary>c = κ / μ. One that cannot be adds a warning.</summary>
    public static PalsEstimate Concentration(
        PalsEstimate kappa,
        int defect,
        double coefficient,
        List<PalsWarning> warnings
    )
    {
        double perRate = NanosecondsPerSecond / coefficient;
        var concentration = new PalsEstimate(
            Invariant($"Concentration{defect}"),
            perRate * kappa.Value,
            perRate * kappa.Error
        )
        {
            TotalError = perRate * kappa.TotalError,
            LowerLimit = perRate * kappa.LowerLimit,
        };
        if (concentration.Value is > 1 and < double.PositiveInfinity)
            warnings.Add(TooManyDefects(concentration));
        return concentration;
    }

    private static int[] Parts(PalsFit fit, int[]? chosen)
    {
        ModelLayout layout = fit.Model.Layout;
        int count = layout.SampleComponents;
        int[] parts = chosen is null
            ? [.. Enumerable.Range(0, layout.Trapped > 0 ? layout.Trapped : count)]
            : Array.ConvertAll(chosen, number => number - 1);
        bool distinct = parts.Distinct().Count() == parts.Length;
        if (parts.Length >= 2 && distinct && parts.All(c => c >= 0 && c < count))
            return parts;
        bool hasEnough = NotPositronium(fit).Length >= 2;
        throw PalsException.CannotAnalyse(
            fit.Name,
            $"the trapping model needs two or more different components out of the fit's {count}. "
                + (hasEnough ? "Correct -Component." : GiveKnownLifetimes)
        );
    }

    /// <summary>The trapping model needs two components, so positronium can only be left out if two remain.</summary>
    private static string WithoutPositronium(PalsFit fit)
    {
        int[] others = NotPositronium(fit);
        return others.Length >= 2 ? $"Leave it out with -Component {string.Join(", ", others)}." : GiveKnownLifetimes;
    }

    /// <summary>The numbers of the components that are short enough for the bulk or a defect.</summary>
    private static int[] NotPositronium(PalsFit fit)
    {
        double[] taus = new SampleAt(fit.Model.Layout, fit.State).Tau;
        return
        [
            .. Enumerable.Range(1, taus.Length).Where(number => taus[number - 1] <= ParameterChecks.LongestDefectTau),
        ];
    }

    private static PalsWarning NegativeRate(PalsEstimate kappa) =>
        new(
            WarningCodes.NegativeRate,
            $"{kappa.Name} is negative, so these components do not follow the trapping model. "
                + "List the shortest first in -Component, and check the fit."
        );

    private static PalsWarning TooManyDefects(PalsEstimate concentration) =>
        new(
            WarningCodes.OutsideModel,
            $"{concentration.Name} is {Numbers.Short(concentration.Value, 3)}, more than one defect for each atom. "
                + "-TrappingCoefficient is in 1/s, such as 1e15."
        );

    private Dual Total(SampleComponent[] all) => Sum(c => all[c].Intensity);

    private Dual BulkRate(SampleComponent[] all) => Sum(c => all[c].Intensity / all[c].Tau) / Total(all);

    private Dual Kappa(SampleComponent[] all, int defect) =>
        all[defect].Intensity / Total(all) * (1 / all[_parts[0]].Tau - 1 / all[defect].Tau);

    private Dual Sum(Func<int, Dual> term) => _parts.Select(term).Aggregate((a, b) => a + b);
}
