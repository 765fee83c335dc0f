using System.Collections;
using PalsPS.Analysis.Laws;
using PalsPS.Common;
using PalsPS.Reporting.Columns;

namespace PalsPS.Binding;

/// <summary>Reads the tables that describe a law: its held values, its start values and its layers.</summary>
internal static class LawInput
{
    private static readonly string[] LayerKeys = ["Material", "Density", "DepthFactor", "DepthExponent"];

    public static (string Name, double Value)[] NumbersIn(IDictionary? table, string parameter)
    {
        double Number(object key) =>
            NumberText.Read(table[key])
            ?? throw PalsException.BadConfig(
                parameter,
                $"{key} needs one number. Write it as {parameter} @{{ {key} = 0.2 }}."
            );
        return [.. table?.Keys.Cast<object>().Select(key => ($"{key}", Number(key))) ?? []];
    }

    /// <summary>Each parameter becomes a property of the result, so it cannot have the name of another.</summary>
    public static OwnLaw Own(string formula, (string, double)[] starts)
    {
        var law = new OwnLaw(formula, starts);
        static bool IsTaken(string name) =>
            ErrorColumns.Measured(name) != name
            || typeof(PalsTrend)
                .GetMembers()
                .Any(member => member.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return law.Parameters.Select(one => one.Name).FirstOrDefault(IsTaken) is { } taken
            ? throw PalsException.BadConfig(
                "-Formula",
                $"a trend uses the name {taken} itself. Give the parameter another."
            )
            : law;
    }

    /// <param name="index">Its place from the surface down.</param>
    public static DepthLayer LayerOf(IDictionary table, int index)
    {
        string place = Invariant($"-Layer {index + 1}");
        Dictionary<string, object?> given = new(StringComparer.OrdinalIgnoreCase);
        foreach (object key in table.Keys)
            given[$"{key}"] = table[key];
        if (given.Keys.Except(LayerKeys, given.Comparer).FirstOrDefault() is { } stray)
        {
            throw PalsException.BadConfig(
                place,
                $"a layer has no {Lines.Quote(stray)}. It takes {string.Join(", ", LayerKeys)}. To hold a thickness or "
                    + "a diffusion length, use -Fix, as in @{ Thickness1 = 100 }."
            );
        }

        double Number(string key, double least, double most, double? usual)
        {
            double? value = given.TryGetValue(key, out object? typed) ? NumberText.Read(typed) : usual;
            return value >= least && value <= most
                ? value.Value
                : throw PalsException.BadConfig(
                    place,
                    Invariant($"give its {key}, as a number from {least} to {most}.")
                );
        }

        double density = Number("Density", Depth.LeastDensity, Depth.MostDensity, usual: null);
        DepthLayer layer = given.TryGetValue("Material", out object? material)
            ? DepthLayer.Of($"{material}", density, place)
            : new DepthLayer(density);
        return layer with
        {
            Factor = Number("DepthFactor", Depth.LeastFactor, Depth.MostFactor, layer.Factor),
            Exponent = Number("DepthExponent", Depth.LeastExponent, Depth.MostExponent, layer.Exponent),
        };
    }
}
