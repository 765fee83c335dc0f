using PalsPS.Fitting.Data;
using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Forms;

/// <summary>Makes the model of a form out of the user's, whose own settings all stay.</summary>
internal static class FormModels
{
    public static PalsModel Build(FitData data, Form form)
    {
        PalsModel model = Build(data.Config.Model, form);
        PalsPrior? level = form.TakesLevelBefore ? data.LevelBefore.Background : null;
        return level is null
            ? model
            : model.Map((one, _) => one.Quantity == Quantity.Background ? one with { Prior = level } : one);
    }

    public static PalsModel Build(PalsModel given, Form form)
    {
        PalsModel model = given.Resized(form.AllComponents, form.Shape?.Gaussians ?? given.Layout.Gaussians);
        if (form.Extra > 0)
            model = model.Map(
                (one, _) => one is { Free: true, Quantity.Family: Family.Sample } ? one with { Value = null } : one
            );
        if (form.HasOwnLifetime)
            model = model.Map(
                (one, _) => one.Quantity == Quantity.Tau ? one with { GivenFree = true, Prior = null } : one
            );
        model = WithSource(model, form.Source);
        Tails tails = form.Shape?.Tails ?? Tails.None;
        bool IsAdded(Quantity quantity, int member) =>
            (quantity == Quantity.BackgroundSlope && form.Sloping)
            || (quantity == Quantity.Sigma && form.HasWidth(member))
            || (quantity == Quantity.LeftTail && tails != Tails.None)
            || (quantity == Quantity.RightTail && tails is Tails.Equal or Tails.Separate);

        ModelLayout layout = model.Layout;
        model = model.Map((one, i) => IsAdded(one.Quantity, layout.MemberAt(i)) ? one with { GivenFree = true } : one);
        IEnumerable<Tie> ties = model
            .All.Where(parameter =>
                parameter.Quantity.Dimension == Dimension.Tail && tails is Tails.Equal or Tails.Separate
            )
            .GroupBy(tail => tails == Tails.Equal ? null : tail.Quantity, tail => tail.Name)
            .SelectMany(alike => alike.Skip(1).Select(name => Tie.Equal(name, alike.First())));
        return model with { Equations = [.. model.Equations, .. ties] };
    }

    /// <summary>A model that starts from another's fitted values, as far as they mean the same in both.</summary>
    /// <param name="part">The only part to take values for. Without it, all are taken.</param>
    public static PalsModel StartedFrom(PalsModel model, PalsModel fitted, Part? part = null)
    {
        ModelLayout layout = model.Layout;
        bool Carries(Quantity quantity) =>
            quantity.List switch
            {
                _ when quantity.Part != (part ?? quantity.Part) => false,
                ListKind.Sample => layout.Components == fitted.Layout.Components,
                ListKind.Source => layout.Sources == fitted.Layout.Sources,
                ListKind.Gaussian when quantity == Quantity.Weight => layout.Gaussians == fitted.Layout.Gaussians,
                ListKind.Gaussian => layout.Gaussians >= fitted.Layout.Gaussians,
                _ => fitted.Uses(quantity) || quantity.Part != Part.Source,
            };

        return model.Map(
            (parameter, _) =>
            {
                int source = fitted.Layout.IndexOf(parameter.Name);
                if (
                    !parameter.Free
                    || source < 0
                    || !Carries(parameter.Quantity)
                    || fitted.All[source].Value is not { } value
                )
                {
                    return parameter;
                }

                return parameter with
                {
                    Value = Math.Clamp(value, parameter.Min, parameter.Max),
                };
            }
        );
    }

    /// <summary>A model that starts from another's source term, with the fraction that its own material has.</summary>
    /// <param name="alike">A fit of the same material, whose departure from the law it takes over.</param>
    public static PalsModel WithSourceOf(PalsModel model, PalsModel fitted, PalsModel alike)
    {
        model = StartedFrom(model, fitted, Part.Source);
        if (!model.FollowsLaw || model[Quantity.BaseFraction].Value is not { } baseFraction)
            return model;

        double[] theirs = Array.ConvertAll(alike.All, one => one.Value ?? 0);
        bool isAlike = alike.FollowsLaw && alike.Law == model.Law;
        double departure = isAlike ? model.Law.Departure(alike.Layout, theirs) : 0;
        double fraction = model.Law.Fraction(baseFraction, model[Quantity.FractionExponent].Value ?? 0, departure);
        fraction = Math.Min(fraction, model[Quantity.SourceFraction].Max);
        PalsModelParameter Started(PalsModelParameter one, int index) =>
            one is { Free: true, Quantity.Family: Family.Fractions }
                ? one with
                {
                    Value = one.Quantity == Quantity.SourceFraction ? fraction : 1 - fraction,
                }
                : one;
        return model.Map(Started);
    }

    /// <summary>A source that is null is the user's.</summary>
    public static PalsModel WithSource(PalsModel model, SourceForm? source)
    {
        if (source is null)
            return model;
        int hidden = source.HiddenFoil is null ? 0 : 1;
        if (source.Components + hidden == 0)
            return FractionLaw.Without(model);
        model = model.Resized(model.Layout.Sizes with { Sources = source.Components + hidden });
        PalsModelParameter Described(PalsModelParameter parameter, int index)
        {
            int component = model.Layout.MemberAt(index) - hidden;
            if (parameter.Quantity == Quantity.BaseFraction && hidden > 0)
                return parameter.Held() with { Value = SourceTerm.UsualFraction };
            if (parameter.Quantity != Quantity.SourceTau)
                return parameter;
            if (component < 0)
                return SourceTerm.AnyFoil(parameter, source.HiddenFoil!.Value);

            bool isFirst = component == 0;
            bool isLast = component == source.Components - 1;
            return parameter with
            {
                Value = isFirst ? SourceTerm.KaptonTau : SourceTerm.UsualSaltTau,
                GivenFree = !(isFirst && source.IsKapton),
                GivenMin = isFirst ? SourceTerm.ShortestFoil : SourceTerm.LongestFoil,
                GivenMax = isLast ? SourceTerm.LongestSalt : SourceTerm.LongestFoil,
            };
        }

        return SourceTerm.Opened(model.Map(Described));
    }
}
