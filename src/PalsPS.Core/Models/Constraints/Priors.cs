using PalsPS.Models.Parameters;
using PalsPS.Optimizers;

namespace PalsPS.Models.Constraints;

/// <summary>
/// What is known of a model's parameters from elsewhere, as equations whose excess is a standard normal variable each.
/// </summary>
internal static class Priors
{
    public static List<LinearEquation> Of(PalsModel model)
    {
        List<LinearEquation> pulls = OfCalibration(model);
        for (int i = 0; i < model.All.Length; i++)
        {
            if (model.All[i].Prior is not { } prior)
                continue;
            double[] coefficients = new double[model.Layout.StateSize];
            coefficients[i] = 1 / prior.Error;
            pulls.Add(new LinearEquation(coefficients, prior.Value / prior.Error));
        }

        return pulls;
    }

    /// <summary>Those, and the source fraction's law as it is near a state.</summary>
    public static List<LinearEquation> Near(PalsModel model, double[] state)
    {
        if (!model.FollowsLaw)
            return Of(model);
        var tangent = new LinearEquation(new double[model.Layout.StateSize], 0);
        double excess = OfLaw(model, state, tangent.Coefficients);
        return [.. Of(model), tangent with { Constant = tangent.Excess(state) - excess }];
    }

    /// <summary>The fraction's departure from its law, in units of the spread. Also writes its gradient.</summary>
    public static double OfLaw(PalsModel model, double[] state, double[] gradient)
    {
        FractionLaw law = model.Law!;
        ModelLayout layout = model.Layout;
        int fraction = layout[Quantity.SourceFraction];
        int baseFraction = layout[Quantity.BaseFraction];
        gradient[fraction] = FractionLaw.LogOdds(state[fraction]).Slope / law.Spread;
        gradient[baseFraction] = -FractionLaw.LogOdds(state[baseFraction]).Slope / law.Spread;
        gradient[layout[Quantity.FractionExponent]] = -law.Heaviness / law.Spread;
        return (law.Departure(layout, state) - law.ExpectedDeparture) / law.Spread;
    }

    public static List<LinearEquation> OfCalibration(PalsModel model)
    {
        List<LinearEquation> pulls = [];
        if (model.Calibrated is not { } calibration)
            return pulls;
        foreach (Calibration.Mode mode in calibration.Modes)
        {
            double[] coefficients = new double[model.Layout.StateSize];
            foreach ((string name, double pull) in calibration.Names.Zip(mode.Pull))
                coefficients[model.Layout.IndexOf(name)] = pull;
            pulls.Add(new LinearEquation(coefficients, Vectors.Dot(mode.Pull, calibration.Values)));
        }

        return pulls;
    }

    /// <summary>The model with every prior measured again, if this state were the truth.</summary>
    public static PalsModel Redrawn(PalsModel model, double[] state, Func<double> standardNormal)
    {
        model = model.Map(
            (parameter, i) =>
                parameter.Prior is { } prior
                    ? parameter with
                    {
                        Prior = prior with { Value = state[i] + prior.Error * standardNormal() },
                    }
                    : parameter
        );
        if (model.FollowsLaw)
        {
            double departure = model.Law.Departure(model.Layout, state) + model.Law.Spread * standardNormal();
            model = model with { Law = model.Law with { ExpectedDeparture = departure } };
        }

        if (model.Calibrated is not { } calibration)
            return model;

        double[] values = Array.ConvertAll(calibration.Names, name => state[model.Layout.IndexOf(name)]);
        foreach (Calibration.Mode mode in calibration.Modes)
            Vectors.AddTo(values, standardNormal(), mode.Step);
        return model with { Calibrated = calibration with { Values = values } };
    }
}
