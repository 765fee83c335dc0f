using PalsPS.Models.Materials;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Experiments;

/// <summary>Decides which members' source fractions follow the <see cref="FractionLaw"/>, and beside what.</summary>
internal static class SourceFractions
{
    /// <summary>The members, with the law in their models where it applies.</summary>
    public static Member[] UnderLaw(Member[] members)
    {
        // References of another lifetime are of another material.
        Member? main = members.Where(member => member.IsReference).MaxBy(member => member.Data.Full.Total);
        Material? MaterialOf(Member member)
        {
            if (member.Material is not null || main is null)
                return member.Material;
            return member.Reference?.Value == main.Reference!.Value ? Material.OfReference : Material.Unknown;
        }

        bool IsFitted(Member member) =>
            member.Data.Config.Model[Quantity.SourceFraction] is var fraction
            && (fraction.Free || (main is not null && fraction is { Value: null, GivenFree: null }));

        // A reference's fraction tells the law where it starts, also if the user has held it.
        bool hasUse = members.Any(member => IsFitted(member) || member.Material is not null);
        bool FeedsLaw(Member member) =>
            hasUse
            && member.IsReference
            && MaterialOf(member) != Material.Unknown
            && member.Data.Config.Model[Quantity.SourceFraction].Value > 0;

        Member Placed(Member member)
        {
            PalsModel model = member.Data.Config.Model;
            if (MaterialOf(member) is not { } material)
                return member;
            RequireCalibratedMaterial(member, material);
            bool follows = !HasOwnRule(model) && (IsFitted(member) || FeedsLaw(member));
            model = follows ? FractionLaw.Beside(model, material) : FractionLaw.Without(model);
            return member with { Data = member.Data.WithModel(model) };
        }

        return Array.ConvertAll(members, Placed);
    }

    /// <summary>A prior or a tie of the user's outranks the law, as a held fraction does.</summary>
    private static bool HasOwnRule(PalsModel model) =>
        model.Layout.Members(Family.Fractions).Any(i => model.All[i].Prior is not null || model.IsTied(i));

    private static void RequireCalibratedMaterial(Member member, Material material)
    {
        PalsModel model = member.Data.Config.Model;
        if (material.AtomicNumber is null || model is not { Calibrated: { } calibration, FollowsLaw: true })
            return;
        if (model.Uses(Quantity.FractionExponent))
            return;
        throw PalsException.BadConfig(
            "-Material",
            $"the source fraction beside {material} follows from the reference's, but the calibration on "
                + $"{calibration.Source} does not say what that is made of. Fit the reference again, with -Reference "
                + "and -Material."
        );
    }
}
