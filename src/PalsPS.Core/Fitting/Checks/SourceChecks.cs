using PalsPS.Common;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Checks;

/// <summary>Warns of a source term that cannot be one, or that rests on something doubtful.</summary>
internal static class SourceChecks
{
    /// <summary>In ns. No solid has a shorter lifetime, so such a component belongs to the resolution.</summary>
    private const double ShortestSource = 0.1;

    /// <summary>Chance takes a material this many spreads from the law once in a thousand fits.</summary>
    private const double ConflictSpreads = 3.29;

    private static readonly PalsWarning UnknownMaterial = new(
        WarningCodes.UnknownMaterial,
        "The source fraction depends on the sample's material, and none was named. So it may differ from the "
            + "reference's by some 30%, and the total errors include that. To shrink them, name the materials of the "
            + "reference and the samples, as in -Material @{ 'Si*' = 'Si'; '*' = 'W' }."
    );

    public static IEnumerable<PalsWarning> Run(PalsFit fit)
    {
        foreach (
            PalsParameter tau in fit.All(Quantity.SourceTau)
                .Where(tau => tau is { Free: true, Value: < ShortestSource })
        )
        {
            yield return new PalsWarning(
                WarningCodes.ImplausibleSource,
                $"{tau} ns is shorter than any solid's, so it stands in for the resolution, and the source fraction "
                    + "means nothing. Use -Reference, which keeps the source term physical, or raise source.tau.min."
            );
        }

        if (fit.Model.Calibrated is { Marks: [_, ..] marks } calibration)
        {
            yield return new PalsWarning(
                WarningCodes.PoorReference,
                $"This fit rests on the calibration on {calibration.Source}, which was itself marked "
                    + $"({string.Join(", ", marks)}). Mend that fit first; its Warnings say how."
            );
        }

        if (fit.Model.HasUnknownMaterial)
            yield return UnknownMaterial;
        if (AgainstLaw(fit) is { } conflict)
            yield return conflict;
    }

    private static PalsWarning? AgainstLaw(PalsFit fit)
    {
        if (fit.Model is not { FollowsLaw: true, Law: { } law } model || !model[Quantity.SourceFraction].Free)
            return null;
        double departure = law.Departure(model.Layout, fit.State);
        bool isFarOff = model.HasUnknownMaterial
            ? law.RulesOut(model.Layout, fit.State)
            : Math.Abs(departure) > ConflictSpreads * law.Spread;
        if (!isFarOff)
            return null;

        double expected = law.Fraction(
            model[Quantity.BaseFraction].Value ?? 0,
            model[Quantity.FractionExponent].Value ?? 0
        );
        string beside = law.Material.AtomicNumber is null ? "" : $" beside {law.Material}";
        return new PalsWarning(
            WarningCodes.PriorConflict,
            $"The counts pull the source fraction to {Numbers.Short(model[Quantity.SourceFraction].Value ?? 0, 3)}, "
                + $"where the reference leads one to expect {Numbers.Short(expected, 3)}{beside}. Check the material, "
                + "the number of components, and that the source is the same. -SourceFraction holds one that you know."
        );
    }
}
