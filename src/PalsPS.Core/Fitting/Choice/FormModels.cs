using PalsPS.Models.Parameters;

namespace PalsPS.Fitting.Choice;

/// <summary>Makes the model of a form out of the user's, whose own settings all stay.</summary>
internal static class FormModels
{
    public static PalsModel Build(PalsModel given, Form form)
    {
        PalsModel model = given.Resized(form.Components, form.Shape?.Gaussians ?? given.Layout.Gaussians);
        Tails tails = form.Shape?.Tails ?? Tails.None;
        bool IsAdded(Quantity quantity) =>
            (quantity == Quantity.BackgroundSlope && form.Sloping)
            || (quantity == Quantity.LeftTail && tails != Tails.None)
            || (quantity == Quantity.RightTail && tails is Tails.Equal or Tails.Separate);

        model = model.Map(
            (parameter, _) => IsAdded(parameter.Quantity) ? parameter with { GivenFree = true } : parameter
        );
        if (tails != Tails.Equal)
            return model;

        string[] names =
        [
            .. model.All.Where(parameter => parameter.Quantity.Dimension == Dimension.Tail).Select(tail => tail.Name),
        ];
        return model with { Equations = [.. model.Equations, .. names[1..].Select(name => Tie.Equal(name, names[0]))] };
    }

    /// <summary>A model that starts from another's fitted values, as far as they mean the same in both.</summary>
    public static PalsModel StartedFrom(PalsModel model, PalsModel fitted)
    {
        ModelLayout layout = model.Layout;
        bool Carries(Quantity quantity) =>
            quantity.Group switch
            {
                Group.Sample => layout.Components == fitted.Layout.Components,
                Group.Gaussian when quantity == Quantity.Weight => layout.Gaussians == fitted.Layout.Gaussians,
                Group.Gaussian => layout.Gaussians >= fitted.Layout.Gaussians,
                _ => true,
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
}
