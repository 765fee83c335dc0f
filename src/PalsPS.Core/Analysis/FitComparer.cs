namespace PalsPS;

/// <summary>
/// A parameter that differs from its reference by <paramref name="Sigmas"/> errors. A null value means that one side
/// lacks it.
/// </summary>
public sealed record PalsDifference(
    string Name,
    string Parameter,
    double? Value,
    double? Reference,
    double Error,
    double Sigmas
)
{
    public override string ToString() =>
        Value is { } value && Reference is { } reference
            ? $"{Name}: {Parameter} is {Numbers.WithError(value, Error)} against {Numbers.Short(reference, 6)}, "
                + $"{(double.IsFinite(Sigmas) ? Numbers.Fixed(Math.Abs(Sigmas), 1) + " errors away" : "and is fixed")}"
            : $"{Name}: {Parameter} is missing from the {(Value is null ? "fit" : "reference")}";
}

/// <summary>Values to compare a fit with: another fit's, or the truth behind a simulation.</summary>
internal sealed record FitReference(IReadOnlyDictionary<string, double> Values, PalsFit? Fit, double? ZeroChannel)
{
    public static FitReference Of(PalsFit fit) =>
        new(fit.Parameters.ToDictionary(p => p.Name, p => p.Value), fit, fit.ZeroChannel);

    public static FitReference Of(PalsSpectrum spectrum) =>
        new(
            spectrum.Truth
                ?? throw PalsException.CannotAnalyse(
                    spectrum.Label,
                    "it has no truth to compare with. Pass a fit, a run folder or a truth file as -Reference."
                ),
            null,
            TruthFile.ZeroChannel(spectrum)
        );

    public static FitReference Read(string path)
    {
        if (!path.EndsWith("truth.json", StringComparison.OrdinalIgnoreCase))
            return Of(FitFile.Read(path).Fit);
        (IReadOnlyDictionary<string, double> values, double? zero) = TruthFile.Read(path);
        return new FitReference(values, null, zero);
    }
}

internal static class FitComparer
{
    /// <summary>
    /// The yardstick is the fit's own error, or the reference's if that is smaller: a fit that has gone degenerate must
    /// not excuse itself.
    /// </summary>
    public static IEnumerable<PalsDifference> Compare(PalsFit fit, FitReference reference, double tolerance)
    {
        // Only time_zero + shift from the zero channel has a meaning, so the reference is moved to the fit's convention
        // first.
        PalsParameter zero = fit.Find(Quantity.TimeZero.Name)!;
        double moved =
            ((reference.ZeroChannel ?? fit.ZeroChannel) - fit.ZeroChannel) * fit.Spectrum.ChannelWidth!.Value
            + reference.Values.GetValueOrDefault(zero.Name);
        PalsParameter? anchor = fit.All(Quantity.Shift)
            .FirstOrDefault(shift => !shift.Free && reference.Values.ContainsKey(shift.Name));
        double timeZero =
            zero.Free && anchor is not null ? moved + reference.Values[anchor.Name] - anchor.Value : zero.Value;

        foreach (string name in fit.Parameters.Select(parameter => parameter.Name).Union(reference.Values.Keys))
        {
            PalsParameter? own = fit.Find(name);
            Quantity? quantity = Quantity.Of(name);
            double? expected = reference.Values.TryGetValue(name, out double value) ? value : null;
            if (quantity == Quantity.TimeZero)
                expected = timeZero;
            else if (quantity == Quantity.Shift)
                expected += moved - timeZero;
            if (own is null || expected is null)
            {
                // A plain model and a trapping model share their lifetimes and intensities, and a sigma of zero is no
                // sigma.
                bool optional =
                    quantity == Quantity.Sigma ? (own?.Value ?? expected) == 0 : quantity?.Id < Quantity.Tau.Id;
                if (!optional)
                {
                    yield return new PalsDifference(
                        fit.Name,
                        name,
                        own?.Value,
                        expected,
                        own?.Error ?? 0,
                        double.PositiveInfinity
                    );
                }
                continue;
            }

            double other = reference.Fit?.Find(name)?.Error ?? 0;
            double error = own.Error > 0 && other > 0 ? Math.Min(own.Error, other) : Math.Max(own.Error, other);
            double gap = own.Value - expected.Value;
            if (!(Math.Abs(gap) <= tolerance * error + 1e-9 * (1 + Math.Abs(own.Value))))
                yield return new PalsDifference(fit.Name, name, own.Value, expected, error, gap / error);
        }
    }
}
