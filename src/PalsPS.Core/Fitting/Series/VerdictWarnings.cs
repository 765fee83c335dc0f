using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Series;

/// <summary>Puts the verdicts on a series' spectra into words.</summary>
internal static class VerdictWarnings
{
    /// <summary>The warnings of each spectrum that has stayed in the series.</summary>
    public static PalsWarning[][] Of(SeriesMember[] members, Verdicts verdicts, PalsFit[] fits)
    {
        // Every lifetime of the series rests on its references, so their faults are everyone's.
        List<PalsWarning> common = [];
        foreach ((SeriesMember member, VariantFit verdict, PalsFit fit) in members.Zip(verdicts.Best, fits))
        {
            if (member.Reference is null)
                continue;
            if (verdict.Variant is Variant.OwnLifetime or Variant.OneMoreComponent)
                common.Add(PoorReference(member, Cause(member, verdict, commonWidth: null)));
            else if (fit.Warnings.Any(warning => warning is { Code: WarningCodes.PoorFit, IsSerious: true }))
                common.Add(PoorReference(member, "the model does not describe its counts"));
        }

        if (verdicts.CommonWidth is null && fits.Length > 1 && Drift(fits) is { } drift)
            common.Add(drift);
        return
        [
            .. members.Select(
                (member, b) => (PalsWarning[])[.. common, .. Own(member, verdicts.Best[b], verdicts.CommonWidth)]
            ),
        ];
    }

    /// <summary>What sets a spectrum apart, as the end of a sentence.</summary>
    public static string Cause(SeriesMember member, VariantFit verdict, double? commonWidth)
    {
        string evidence = $"by a chi-square of {Numbers.Fixed(verdict.Gain, 0)}";
        string stated = $"{Numbers.Exact(member.Reference?.Value ?? 0)} ns";
        return verdict.Variant switch
        {
            Variant.OwnLifetime =>
                $"it is a reference of {stated}, but {Numbers.Fixed(verdict.Value!.Value, 4)} ns fits it "
                    + $"better, {evidence}",
            Variant.OneMoreComponent when member.Reference is not null =>
                $"it is a reference of {stated}, but fits better with a second lifetime, {evidence}",
            Variant.OneMoreComponent => $"it needs more components than the others, {evidence}",
            _ when verdict.Variant == Variant.OwnWidth || Verdicts.IsOtherSetting(verdict.Value, commonWidth) =>
                $"its resolution is {Numbers.Fixed(verdict.Value!.Value, 3)} ns wide, and the others' "
                    + $"{Numbers.Fixed(commonWidth!.Value, 3)} ns",
            _ => $"the others' resolution does not suit it, {evidence}",
        };
    }

    private static PalsWarning PoorReference(SeriesMember member, string cause) =>
        new(
            WarningCodes.PoorReference,
            $"{member.Spectrum.Name} does not suit its lifetime: {cause}. The "
                + "source term and all lifetimes of the series rest on it. Check the file and the stated lifetime, "
                + "or give that lifetime an error, as in 0.218, 0.003."
        );

    private static PalsWarning[] Own(SeriesMember member, VariantFit verdict, double? commonWidth)
    {
        string finding = $"{member.Spectrum.Name} differs from the series: {Cause(member, verdict, commonWidth)}.";
        return verdict.Variant switch
        {
            Variant.OwnWidth => [new(WarningCodes.InstrumentDrift, $"{finding} So it has a width of its own.")],
            Variant.OwnResolution =>
            [
                new(
                    WarningCodes.InstrumentDrift,
                    $"{finding} So it has a resolution of its own. If the spectrometer's settings changed, fit the "
                        + "spectra of each setting as a series of their own."
                ),
            ],
            Variant.OneMoreComponent when member.Reference is null =>
            [
                new(WarningCodes.MissingComponent, $"{finding} Fit the series with one more, or this spectrum alone."),
            ],
            _ => [],
        };
    }

    /// <summary>Null if the spectra have no width of their own, as where it is held.</summary>
    private static PalsWarning? Drift(PalsFit[] fits)
    {
        PalsFit sharing = fits.MaxBy(fit => fit.Joint!.Shared.Count)!;
        PalsParameter? own = sharing
            .All(Quantity.Fwhm)
            .FirstOrDefault(width => width.Free && !sharing.Joint!.Shared.Contains(width.Name));
        if (own is null)
            return null;

        PalsParameter[] widths = [.. fits.Select(fit => fit.Find(own.Name)!).OrderBy(width => width.Value)];
        string narrowest = Numbers.WithError(widths[0].Value, widths[0].Error);
        string widest = Numbers.WithError(widths[^1].Value, widths[^1].Error);
        return new PalsWarning(
            WarningCodes.InstrumentDrift,
            $"The resolution's width changes along the series by more than chance: {own.Name} runs from {narrowest} "
                + $"to {widest} ns. So each spectrum has its own width, and only the shape is shared. Check that a "
                + "trend does not follow the width."
        );
    }
}
