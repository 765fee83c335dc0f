using PalsPS.Common;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;
using PalsPS.Spectra.Text;

namespace PalsPS.Configuration.Palsfit;

/// <summary>PALSfit's constraints on intensities, which end a block of lifetimes, as fixed values and ties.</summary>
internal static class PalsfitConstraints
{
    public static Settings Read(PalsfitBlock block, int components)
    {
        var settings = new Settings();
        int count = block.Whole("the number of intensity constraints", -components, components);
        if (count > 0)
            Fix(block, components, count, settings);
        for (int row = 0; row < -count; row++)
            Tie(block, components, settings);
        return settings;
    }

    /// <summary>The components' numbers, and then their intensities in percent.</summary>
    private static void Fix(PalsfitBlock block, int components, int count, Settings settings)
    {
        double[] values = block.Values(2 * count, "the intensity constraints: components, then their intensities");
        string[] intensities = [.. Enumerable.Repeat(ModelKeys.Auto, components)];
        foreach ((double number, double percent) in values[..count].Zip(values[count..]))
        {
            bool isComponent = number % 1 == 0 && number >= 1 && number <= components;
            if (!isComponent || intensities[(int)number - 1] != ModelKeys.Auto)
            {
                throw block.Lines.Error(
                    $"the intensity constraints name component {Numbers.Exact(number)}. Name each of 1 to "
                        + $"{components} at most once."
                );
            }

            intensities[(int)number - 1] = Numbers.Exact(Numbers.Tidy(percent / 100));
        }

        IEnumerable<string> flags = intensities.Select(intensity => Setting.TextOf(intensity == ModelKeys.Auto));
        settings.Set("sample.intensity", string.Join(", ", intensities), block.Lines.Place);
        settings.Set("sample.intensity.fit", string.Join(", ", flags), block.Lines.Place);
    }

    /// <summary>A coefficient for each component: Σ c · I = 0.</summary>
    private static void Tie(PalsfitBlock block, int components, Settings settings)
    {
        double[] coefficients = block.Values(components, "a row of the intensity constraints");
        string Term(int c) => $"{Numbers.Exact(Math.Abs(coefficients[c]))} * Intensity{c + 1}";
        string Side(int sign) =>
            string.Join(
                " + ",
                Enumerable.Range(0, components).Where(c => Math.Sign(coefficients[c]) == sign).Select(Term)
            );

        string[] sides = [.. new[] { Side(1), Side(-1) }.Where(side => side.Length > 0)];
        if (sides.Length == 0)
            throw block.Lines.Error("this row of the intensity constraints holds only zeros. Correct or remove it.");
        TieKeys.AddTie(settings, sides[0], sides.ElementAtOrDefault(1) ?? "0", block.Lines.Place);
    }
}
