namespace PalsPS.Reporting.Charts;

/// <summary>The colours of the module's pictures.</summary>
internal static class Palette
{
    public const string Counts = "#8c96a0";
    public const string Outside = "#c9cfd5";
    public const string Excluded = "#e8c9a0";
    public const string Source = "#7b3294";
    public const string Background = "#666666";
    public const string Ink = "#111111";

    /// <summary>
    /// Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness. They are seven, so that
    /// a colour comes back with another shape.
    /// </summary>
    private static readonly string[] Distinct =
    [
        "#0072b2",
        "#d55e00",
        "#009e73",
        "#cc79a7",
        "#e69f00",
        "#56b4e9",
        "#333333",
    ];

    public static string Nth(int index) => Distinct[index % Distinct.Length];
}
