namespace PalsPS;

/// <summary>A derived value with its standard error.</summary>
public sealed record PalsEstimate(string Name, double Value, double Error)
{
    public override string ToString() => $"{Name} = {Numbers.WithError(Value, Error)}";
}

/// <summary>
/// The trapping model's quantities: BulkTau, and DefectTau, Kappa and perhaps Concentration for each defect.
/// </summary>
public sealed record PalsTrapping(
    string Name,
    IReadOnlyList<PalsEstimate> Parameters,
    IReadOnlyList<PalsWarning> Warnings
);

internal static class Trapping
{
    /// <summary>
    /// λb = Σ I λ and κ_j = I_j (λ1 − λ_j), over the chosen components (numbered from 1) with their intensities
    /// renormalised. The first chosen is the reduced bulk component. Coefficients μ are in 1/s, one for all defects or
    /// one each.
    /// </summary>
    public static PalsTrapping From(PalsFit fit, int[]? chosen, double[]? coefficients)
    {
        ModelLayout layout = fit.Model.Layout;
        var sample = SampleComponents.Of(layout, fit.State);
        int[] parts = chosen is null
            ? [.. Enumerable.Range(0, layout.Trapped > 0 ? layout.Trapped : sample.Tau.Length)]
            : [.. chosen.Select(number => number - 1)];
        if (
            parts.Length < 2
            || parts.Distinct().Count() < parts.Length
            || parts.Any(c => c < 0 || c >= sample.Tau.Length)
        )
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                $"the trapping model needs two or more different components out of the fit's {sample.Tau.Length}. "
                    + "Fit more, or correct -Component."
            );
        }
        if (coefficients is { Length: > 1 } && coefficients.Length != parts.Length - 1)
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                $"{coefficients.Length} trapping coefficients were given for {parts.Length - 1} defect(s). "
                    + "Give one for all, or one for each."
            );
        }

        Uncertain[] rates = [.. parts.Select(c => 1 / new Uncertain(sample.Tau[c], sample.TauSlope[c]))];
        Uncertain[] shares = [.. parts.Select(c => new Uncertain(sample.Intensity[c], sample.IntensitySlope[c]))];
        Uncertain total = shares.Aggregate((a, b) => a + b);
        Uncertain bulkRate = shares.Zip(rates, (share, rate) => share * rate).Aggregate((a, b) => a + b) / total;
        if (!(total.Value > 0))
        {
            throw PalsException.CannotAnalyse(
                fit.Name,
                "the chosen components have no intensity. Choose others with -Component."
            );
        }
        PalsEstimate Estimate(string name, Uncertain x, double factor = 1) =>
            new(name, factor * x.Value, factor * Vectors.Error(x.Slope, fit.StateCovariance));

        List<PalsEstimate> results = [Estimate("BulkTau", 1 / bulkRate)];
        List<PalsWarning> warnings = [];
        for (int j = 1; j < parts.Length; j++)
        {
            Uncertain kappa = shares[j] / total * (rates[0] - rates[j]);
            results.AddRange([
                Estimate(Invariant($"DefectTau{j}"), 1 / rates[j]),
                Estimate(Invariant($"Kappa{j}"), kappa),
            ]);
            if (coefficients is not null)
            {
                results.Add(
                    Estimate(
                        Invariant($"Concentration{j}"),
                        kappa,
                        1e9 / coefficients[Math.Min(j, coefficients.Length) - 1]
                    )
                );
            }
            if (kappa.Value < 0)
            {
                warnings.Add(
                    new(
                        "NegativeRate",
                        $"Kappa{j} is negative, so these components do not follow the trapping model. "
                            + "List the shortest first in -Component, and check the fit."
                    )
                );
            }
            if (chosen is null && layout.Trapped == 0 && sample.Tau[parts[j]] > 0.6)
            {
                warnings.Add(
                    new(
                        "NotADefect",
                        $"Tau{parts[j] + 1} is {Numbers.Short(sample.Tau[parts[j]], 3)} ns, "
                            + "which is positronium and not a vacancy. Leave it out with -Component."
                    )
                );
            }
        }
        return new PalsTrapping(fit.Name, [.. results], [.. warnings, .. fit.Warnings]);
    }

    /// <summary>
    /// A value with its gradient by the fit's state, so that its error goes through the full covariance.
    /// </summary>
    private readonly record struct Uncertain(double Value, double[] Slope)
    {
        public static Uncertain operator +(Uncertain a, Uncertain b) => Mix(a.Value + b.Value, a, 1, b, 1);

        public static Uncertain operator -(Uncertain a, Uncertain b) => Mix(a.Value - b.Value, a, 1, b, -1);

        public static Uncertain operator *(Uncertain a, Uncertain b) => Mix(a.Value * b.Value, a, b.Value, b, a.Value);

        public static Uncertain operator /(Uncertain a, Uncertain b) => a * (1 / b);

        public static Uncertain operator /(double a, Uncertain b) =>
            Mix(a / b.Value, b, -a / (b.Value * b.Value), b, 0);

        private static Uncertain Mix(double value, Uncertain a, double perA, Uncertain b, double perB) =>
            new(value, [.. a.Slope.Zip(b.Slope, (x, y) => perA * x + perB * y)]);
    }
}
