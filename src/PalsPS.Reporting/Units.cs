using PalsPS.Models.Parameters;

namespace PalsPS.Reporting;

/// <summary>The units of the properties that results have.</summary>
internal static class Units
{
    public static string Of(string name)
    {
        name = name.EndsWith("Error", StringComparison.Ordinal) ? name[..^"Error".Length] : name;
        return name switch
        {
            "MeanLifetime" or "ChannelWidth" => "ns",
            "Size" or "Spread" => "nm",
            _ => Quantity.Of(name)?.Dimension.Unit ?? "",
        };
    }

    public static string Label(string name) => Of(name) is { Length: > 0 } unit ? $"{name} ({unit})" : name;
}
