using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Forms;

/// <summary>Makes the model of a form out of the user's, whose own settings all stay.</summary>
internal static class FormModels
{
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
        if (tails != Tails.Equal)
            return model;

        string[] names =
        [
            .. model.All.Where(parameter => parameter.Quantity.Dimension == Dimension.Tail).Select(tail => tail.Name),
        ];
        return model with { Equations = [.. model.Equations, .. names[1..].Select(name => Tie.Equal(name, names[0]))] };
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

    /// <summary>A source that is null is the user's.</summary>
    public static PalsModel WithSource(PalsModel model, SourceForm? source)
    {
        if (source is not { Components: > 0 })
            return model;
        model = model.Resized(model.Layout.Sizes with { Sources = source.Components });
        PalsModelParameter Described(PalsModelParameter parameter, int index)
        {
            if (parameter.Quantity != Quantity.SourceTau)
                return parameter;
            bool isFirst = model.Layout.MemberAt(index) == 0;
            bool isLast = model.Layout.MemberAt(index) == source.Components - 1;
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
