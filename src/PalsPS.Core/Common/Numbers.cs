using System.Globalization;
using System.Runtime.CompilerServices;

namespace PalsPS.Common;

/// <summary>Numbers to text and back, the same in every culture.</summary>
internal static class Numbers
{
    /// <summary>No number is written with more characters; the limit keeps the copy on the stack small.</summary>
    private const int LongestNumber = 100;

    /// <summary>Whole numbers of up to this many digits are exact in a double.</summary>
    private const int ExactDigits = 15;

    /// <summary>An error of this many times the value says nothing but "unknown".</summary>
    private const double DwarfingError = 100;

    /// <summary>Two digits from here on round up to the next power of ten: 0.995 is written 1.0.</summary>
    private const double RoundsUp = 0.995;

    /// <summary>No spectrum has the 10²⁰ counts that would give a value this relative error.</summary>
    private const double FinestError = 1e-10;

    private const int MostDecimals = 12;

    // Thousands need no decimals, and beyond the millions a power of ten reads better.
    private const double WholeFrom = 1e3;
    private const double WrittenOutBelow = 1e7;

    /// <summary>A smaller value, such as a concentration, reads better with a power of ten.</summary>
    private const double LeastPlain = 1e-3;

    /// <summary>Reads a finite number with a decimal point or a decimal comma.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        if (text.Length > LongestNumber)
            return false;
        Span<char> plain = stackalloc char[text.Length];
        text.Replace(plain, ',', '.');
        plain.Replace('−', '-');
        bool parsed = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        return parsed && double.IsFinite(value);
    }

    /// <summary>
    /// The usual number in a spectrum: a few digits, perhaps with a minus and a decimal point. Gives its length, or 0
    /// if there is none. One division rounds as parsing would, and takes a fifth of the time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ReadPlain(ReadOnlySpan<char> text, out double value)
    {
        int first = text is ['-', ..] ? 1 : 0;
        int i = first;
        long digits = 0;
        for (; (uint)i < (uint)text.Length && char.IsAsciiDigit(text[i]); i++)
            digits = 10 * digits + (text[i] - '0');
        value = digits;
        if (i > first && i < text.Length && text[i] == '.')
        {
            double scale = 1;
            for (i++; i < text.Length && char.IsAsciiDigit(text[i]); i++, scale *= 10)
                digits = 10 * digits + (text[i] - '0');
            value = digits / scale;
        }

        value = first == 0 ? value : 0 - value;
        return i - first is > 0 and <= ExactDigits ? i : 0;
    }

    /// <summary>True for text such as 1,500 or 12.345, whose mark may be a decimal or a thousands mark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MayHaveThousandsMark(ReadOnlySpan<char> text) =>
        text is [_, .., '.' or ',', _, _, _]
        && text[..^4].TrimStart("-+−–") is [not '0', ..] and { Length: <= 3 } whole
        && !whole.ContainsAnyExceptInRange('0', '9')
        && !text[^3..].ContainsAnyExceptInRange('0', '9');

    /// <summary>In a setting, a point is always a decimal mark.</summary>
    public static bool HasAmbiguousComma(ReadOnlySpan<char> text) => MayHaveThousandsMark(text) && text[^4] == ',';

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Exact(double value) => value == 0 ? "0" : value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>A few significant digits. Whole numbers up to the millions are written out.</summary>
    public static string Short(double value, int digits = 4)
    {
        if (value == 0)
            return "0";
        string text = value.ToString($"G{digits}", CultureInfo.InvariantCulture);
        double size = Math.Abs(value);
        bool writtenOut =
            size < WrittenOutBelow && (size >= WholeFrom || text.Contains("E+", StringComparison.Ordinal));
        return writtenOut ? Fixed(value, 0) : text;
    }

    /// <summary>A value that rounds to zero has no sign.</summary>
    public static string Fixed(double value, int decimals)
    {
        string text = value.ToString($"F{decimals}", CultureInfo.InvariantCulture);
        return text.AsSpan().ContainsAnyExcept("-0.") ? text : text.TrimStart('-');
    }

    /// <summary>0.14363 with error 0.0035 is "0.1436(35)". An error that dwarfs the value is "(?)".</summary>
    public static string WithError(double value, double error)
    {
        if (error == 0 || IsRoundingNoise(error, value))
            return Short(value, 5);

        if (!IsDetermined(value, error))
            return $"{Short(value, 3)}(?)";

        int decimals = Decimals(error);
        bool spansThePoint = error is >= RoundsUp and < 10 * RoundsUp;
        string digits = spansThePoint ? Fixed(error, 1) : Fixed(error * Math.Pow(10, decimals), 0);
        return $"{Fixed(value, decimals)}({digits})";
    }

    /// <summary>A value with its error, and the power of ten that a very small or large one is divided by.</summary>
    public static (string Digits, int Power) Scientific(double value, double error)
    {
        bool isKnown = IsDetermined(value, error);
        double size = Math.Max(Math.Abs(value), isKnown ? error : 0);
        bool needsPower = size is > 0 and (< LeastPlain or >= WrittenOutBelow) || (isKnown && error >= WholeFrom);
        int power = needsPower ? (int)Math.Floor(Math.Log10(size)) : 0;
        double unit = Math.Pow(10, power);
        return (WithError(value / unit, error / unit), power);
    }

    /// <summary>
    /// False if an error dwarfs its value. One near zero, such as a shift, may well have an error of 1.
    /// </summary>
    public static bool IsDetermined(double value, double error) => error < Math.Max(DwarfingError * Math.Abs(value), 1);

    /// <summary>True for the error that arithmetic leaves on a value which follows from fixed ones alone.</summary>
    public static bool IsRoundingNoise(double error, double value) => error < FinestError * Math.Abs(value);

    /// <summary>The value, to the decimal place of its error's second digit.</summary>
    public static string RoundedTo(double value, double error)
    {
        bool usable = error > 0 && error < DwarfingError * Math.Max(Math.Abs(value), 1);
        return usable ? Fixed(value, Decimals(error)) : Short(value, 6);
    }

    /// <summary>Removes the noise that binary arithmetic leaves in a product or quotient of decimal numbers.</summary>
    public static double Tidy(double value)
    {
        string rounded = value.ToString("G12", CultureInfo.InvariantCulture);
        return double.Parse(rounded, CultureInfo.InvariantCulture);
    }

    /// <summary>The decimals that show two digits of an error.</summary>
    public static int Decimals(double error)
    {
        int firstDigit = (int)Math.Floor(Math.Log10(error / RoundsUp));
        return Math.Clamp(1 - firstDigit, 0, MostDecimals);
    }

    /// <summary>
    /// Up to nine digits of a value, or null unless it is below 2³¹. A decimal is written many times faster than a
    /// double, and a curve has thousands.
    /// </summary>
    public static decimal? Rounded(double value, int digits)
    {
        // A component's far tail is of no use, and would take many digits in every channel.
        const double Negligible = 1e-12;
        double size = Math.Abs(value);
        if (!(size < int.MaxValue))
            return null;
        if (size < Negligible)
            return 0;
        int decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
        int whole = (int)Math.Round(size * double.Exp10(decimals));
        for (; decimals > 0 && whole % 10 == 0; decimals--)
            whole /= 10;
        return new decimal(whole, 0, 0, value < 0, (byte)decimals);
    }

    /// <summary>A lower limit, such as "> 42". It has two digits.</summary>
    public static string Above(double limit) => $"> {Short(limit, 2)}";
}
