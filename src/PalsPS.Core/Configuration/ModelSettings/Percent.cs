using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;

namespace PalsPS.Configuration.ModelSettings;

/// <summary>Shares that sum to 100 are percentages, and so are the bounds that were written beside them.</summary>
internal static class Percent
{
    /// <summary>What rounding shares to whole percent can do to their sum.</summary>
    private const double Tolerance = 0.5;

    /// <summary>
    /// One layer of settings with its percentages as fractions. This has to happen before layers are merged: bounds
    /// from another layer are fractions, unless they are above one and can only be percent.
    /// </summary>
    public static Settings AsFractions(Settings layer)
    {
        var converted = new Settings(layer.All);
        foreach (Quantity quantity in Quantity.All.Where(quantity => quantity.Family != Family.None))
        {
            if (layer[quantity.Key] is not { } values)
                continue;
            bool percent = Math.Abs(Parsed(values, quantity).Sum() - 100) < Tolerance;
            if (percent)
                converted.Set(Divided(values, quantity));
            if (!percent && !values.WasPercent)
                continue;

            foreach (string suffix in (string[])[ModelKeys.Min, ModelKeys.Max])
            {
                if (layer[quantity.Key + suffix] is not { WasPercent: false } bounds)
                    continue;
                if (percent || Parsed(bounds, quantity).Any(bound => bound > 1))
                    converted.Set(Divided(bounds, quantity));
            }
        }

        return converted;
    }

    /// <summary>NaN stands for a word, such as auto.</summary>
    private static IEnumerable<double> Parsed(Setting setting, Quantity quantity) =>
        setting.Items(quantity).Select(item => Numbers.TryParse(item, out double share) ? share : double.NaN);

    private static Setting Divided(Setting setting, Quantity quantity)
    {
        string Fraction(string item) =>
            Numbers.TryParse(item, out _) ? Numbers.Exact(Numbers.Tidy(setting.Number(item, 0, 100) / 100)) : item;
        return setting with { Text = string.Join(", ", setting.Items(quantity).Select(Fraction)), WasPercent = true };
    }
}
