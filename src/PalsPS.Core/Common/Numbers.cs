using System.Globalization;

namespace PalsPS;

/// <summary>Numbers to text and back, the same in every culture.</summary>
internal static class Numbers
{
    /// <summary>Reads a finite number with a decimal point or a decimal comma.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        if (text.Length > 100)
            return false;
        Span<char> plain = stackalloc char[text.Length];
        text.Replace(plain, ',', '.');
        plain.Replace('−', '-');
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    public static string Short(double value, int digits = 4) =>
        Math.Abs(value) is >= 1e3 and < 1e7
            ? Fixed(value, 0)
            : value.ToString($"G{digits}", CultureInfo.InvariantCulture);

    public static string Fixed(double value, int decimals) =>
        value.ToString($"F{decimals}", CultureInfo.InvariantCulture);

    /// <summary>0.14363 with error 0.0035 is "0.1436(35)". An error that dwarfs the value is "(?)".</summary>
    public static string WithError(double value, double error)
    {
        if (error == 0)
            return Short(value, 5);
        if (!(error < 100 * Math.Max(Math.Abs(value), 0.01)))
            return $"{Short(value, 3)}(?)";
        int decimals = Decimals(error);
        return $"{Fixed(value, decimals)}({(error is >= 0.995 and < 9.95 ? Fixed(error, 1) : Fixed(error * Math.Pow(10, decimals), 0))})";
    }

    /// <summary>The value, to the decimal place of its error's second digit.</summary>
    public static string RoundedTo(double value, double error) =>
        error > 0 && error < Math.Max(Math.Abs(value), 1) * 100 ? Fixed(value, Decimals(error)) : Short(value, 6);

    /// <summary>Removes the noise that binary arithmetic leaves in a product or quotient of decimal numbers.</summary>
    public static double Tidy(double value) =>
        double.Parse(value.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static int Decimals(double error) => Math.Clamp(1 - (int)Math.Floor(Math.Log10(error / 0.995)), 0, 12);
}
