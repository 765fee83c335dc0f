namespace PalsPS.Common;

/// <summary>The units of temperature, as laboratories write them.</summary>
internal static class Temperatures
{
    public const string Kelvin = "K";
    public const string Celsius = "°C";
    private const string Fahrenheit = "°F";
    private const double ZeroCelsius = 273.15;

    /// <summary>The usual spelling of a unit of temperature. Any other unit stays as it is.</summary>
    public static string Spelled(string unit) =>
        unit.Replace(" ", "", StringComparison.Ordinal).TrimStart('°', 'º', '˚').ToLowerInvariant() switch
        {
            "k" or "kelvin" => Kelvin,
            "c" or "℃" or "degc" or "oc" or "celsius" => Celsius,
            "f" or "℉" or "degf" or "fahrenheit" => Fahrenheit,
            _ => unit,
        };

    /// <summary>Null if the unit is not one of temperature.</summary>
    public static double? InKelvin(double value, string unit) =>
        Spelled(unit) switch
        {
            Kelvin => value,
            Celsius => value + ZeroCelsius,
            Fahrenheit => (value - 32) / 1.8 + ZeroCelsius,
            _ => null,
        };
}
