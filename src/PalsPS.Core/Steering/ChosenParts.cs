using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Steering;

/// <summary>
/// Turns a part of the model that we chose into the user's own, so that it can be edited. The other parts are still
/// chosen at each fit, and so still count in the total errors.
/// </summary>
internal static class ChosenParts
{
    /// <summary>A start value needs no more digits, and people read these in the INI file.</summary>
    private const int StartDigits = 4;

    public static readonly Part[] All = [Part.Sample, Part.Resolution, Part.Source];

    /// <summary>The model with these parts as a fit has them, as far as they were open.</summary>
    public static PalsModel Taken(PalsModel model, PalsModel fitted, params IEnumerable<Part> parts)
    {
        model = Rows.Numbered(model);
        foreach (Part part in parts.Where(part => IsOpen(model, fitted, part)))
        {
            bool takesSlope =
                part == Part.Resolution && model.ChoosesGaussians && fitted[Quantity.BackgroundSlope].Free;
            model = WithPartOf(model, FractionLaw.Without(fitted).Map(Rounded), part);
            if (takesSlope && model[Quantity.BackgroundSlope].GivenFree is null)
                model = model.Map(
                    (one, _) => one.Quantity == Quantity.BackgroundSlope ? one with { GivenFree = true } : one
                );
        }

        return model;
    }

    /// <summary>The model with one part, and the ties and priors that name it, from another model.</summary>
    public static PalsModel WithPartOf(PalsModel model, PalsModel other, Part part)
    {
        string[] counts = part switch
        {
            Part.Sample => [ModelKeys.Kind, ModelKeys.Components, ModelKeys.Defects],
            Part.Resolution => [ModelKeys.Gaussians],
            _ => [],
        };
        HashSet<string> keys =
        [
            .. counts,
            .. Quantity.All.Where(quantity => quantity.Part == part).SelectMany(ModelKeys.Of),
        ];
        bool Belongs(Setting setting) =>
            keys.Contains(setting.Key) || TieKeys.Names(setting, quantity => quantity.Part == part);

        Settings own = ConfigWriter.ToSettings(model, Edit.Place).Without(Belongs);
        var all = new Settings([.. own.All, .. ConfigWriter.ToSettings(other, Edit.Place).All.Where(Belongs)]);
        return Rows.Numbered(ModelReader.Read(all), earlier: model);
    }

    private static bool IsOpen(PalsModel model, PalsModel fitted, Part part)
    {
        // A series gives each spectrum a time zero of its own, which the user's model need not have.
        bool hasOtherPosition =
            model.Layout.Gaussians == fitted.Layout.Gaussians
            && fitted[Quantity.TimeZero].Free
            && model[Quantity.TimeZero].GivenFree is null;
        return part switch
        {
            Part.Sample => model.ChoosesComponents,
            Part.Resolution => model is { Calibrated: null, Curve: null }
                && (model.ChoosesGaussians || hasOtherPosition),
            Part.Source => model.Layout.Sources == 0
                && model[Quantity.SourceFraction].Value != 0
                && fitted.Layout.Sources > 0,
            _ => false,
        };
    }

    private static PalsModelParameter Rounded(PalsModelParameter parameter, int index)
    {
        if (parameter is not { Free: true, Value: { } value })
            return parameter;
        _ = Numbers.TryParse(Numbers.Short(value, StartDigits), out double rounded);
        return parameter with { Value = Math.Clamp(rounded, parameter.Min, parameter.Max) };
    }
}
