namespace PalsPS.Reporting.Columns;

/// <summary>The units of temperature, as laboratories write them.</summary>
internal static class Temperatures
{
    private const double ZeroCelsius = 273.15;

    /// <summary>Null if the unit is not one of temperature.</summary>
    public static double? InKelvin(double value, string unit) =>
        unit.Replace(" ", "", StringComparison.Ordinal).TrimStart('°', 'º', '˚').ToLowerInvariant() switch
        {
            "k" or "kelvin" => value,
            "c" or "℃" or "degc" or "oc" or "celsius" => value + ZeroCelsius,
            "f" or "℉" or "degf" or "fahrenheit" => (value - 32) / 1.8 + ZeroCelsius,
            _ => null,
        };
}
