using PalsPS.Common;
using PalsPS.Models.Parameters;
using PalsPS.Models.Samples;

namespace PalsPS.Analysis;

/// <summary>
/// Lists the values of a fit that differ from a reference by more than some errors of their difference.
/// </summary>
internal static class FitComparer
{
    /// <summary>Fixed values agree if they differ only by rounding.</summary>
    public const double Rounding = 1e-9;

    public static bool AgreesWithAnything(PalsFit fit) =>
        fit.Warnings.Any(warning => warning.Code == WarningCodes.Degenerate);

    public static List<PalsDifference> Compare(PalsFit fit, FitReference reference, double tolerance)
    {
        FitPair? pair = reference.Fit is null ? null : new FitPair(fit, reference.Fit);
        Dictionary<string, double> expected = InConventionOf(fit, reference);
        Dictionary<string, PalsParameter> found = fit.Parameters.ToDictionary(parameter => parameter.Name);
        foreach (SampleMean mean in pair?.Means ?? [])
        {
            found[mean.Name] = fit.MeanOf(mean);
            expected[mean.Name] = reference.Fit!.At(mean).Value;
        }

        List<PalsDifference> differences = [];
        foreach (string name in found.Keys.Union(expected.Keys).Where(name => pair?.Compares(name, tolerance) != false))
        {
            PalsParameter? own = found.GetValueOrDefault(name);
            double? other = expected.TryGetValue(name, out double value) ? value : null;
            if (own is null || other is null)
            {
                if (!MayBeMissing(name, own?.Value ?? other))
                    differences.Add(new(fit.Name, name, own?.Value, other, own?.Error ?? 0, double.PositiveInfinity));
                continue;
            }

            double error = pair?.ErrorOfDifference(name) ?? own.Error;
            double gap = own.Value - other.Value;
            double allowed = tolerance * error + Rounding * (1 + Math.Abs(own.Value));
            if (!(Math.Abs(gap) <= allowed))
                differences.Add(new(fit.Name, name, own.Value, other, error, gap / error));
        }

        if (differences.Count == 0 && pair?.JointMove() is { } move && move > tolerance + Rounding)
            differences.Add(new(fit.Name, PalsDifference.Together, move, 0, 1, move));
        return differences;
    }

    /// <summary>
    /// The smaller error, unless that is a fixed value's: a fit that has gone degenerate must not excuse itself.
    /// </summary>
    public static double Yardstick(double own, double other) =>
        own > 0 && other > 0 ? Math.Min(own, other) : Math.Max(own, other);

    /// <summary>
    /// A plain model and a trapping model share their lifetimes and intensities, and a sigma of zero is no sigma.
    /// </summary>
    private static bool MayBeMissing(string name, double? value) =>
        Quantity.Of(name) is { } quantity && (quantity.OfTrapping || (quantity.Optional && value == quantity.Neutral));

    /// <summary>
    /// Only time_zero + shift, counted from the zero channel, has a meaning. So the reference is moved to the fit's
    /// zero channel, and its position is divided between time zero and the shifts as the fit's is.
    /// </summary>
    private static Dictionary<string, double> InConventionOf(PalsFit fit, FitReference reference)
    {
        Dictionary<string, double> values = new(reference.Values);
        PalsParameter zero = fit.Find(Quantity.TimeZero.Name)!;
        double channels = (reference.ZeroChannel ?? fit.ZeroChannel) - fit.ZeroChannel;
        double origin = channels * fit.Spectrum.ChannelWidth!.Value + values.GetValueOrDefault(zero.Name);

        PalsParameter? anchor = fit.All(Quantity.Shift)
            .FirstOrDefault(shift => !shift.Free && values.ContainsKey(shift.Name));
        double timeZero = zero.Free && anchor is not null ? origin + values[anchor.Name] - anchor.Value : zero.Value;
        foreach (string name in reference.Values.Keys.Where(name => Quantity.Of(name) == Quantity.Shift))
            values[name] += origin - timeZero;
        values[zero.Name] = timeZero;
        return values;
    }
}
