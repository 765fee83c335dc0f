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
        if (model.Calibrated is not { } calibration)
            return model;

        double[] values = Array.ConvertAll(calibration.Names, name => state[model.Layout.IndexOf(name)]);
        foreach (Calibration.Mode mode in calibration.Modes)
            Vectors.AddTo(values, standardNormal(), mode.Step);
        return model with { Calibrated = calibration with { Values = values } };
    }
}
