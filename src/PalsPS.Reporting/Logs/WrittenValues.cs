using System.Text.RegularExpressions;
using PalsPS.Common;

namespace PalsPS.Reporting.Logs;

/// <summary>
/// Reads the values of one property as numbers, dates or text. What one value leaves open, such as the comma in 1,500,
/// the others may settle; if they do not, it stays text.
/// </summary>
internal sealed partial class WrittenValues
{
    private readonly bool _hasDecimalComma;
    private readonly bool _hasDecimalPoint;
    private readonly bool _hasDayFirst;
    private readonly bool _hasMonthFirst;

    public WrittenValues(IEnumerable<string> texts)
    {
        foreach (string text in texts)
        {
            bool isSure = Numbers.TryParse(text, out _) && !MayHaveThousandsMark().IsMatch(text);
            _hasDecimalComma |= isSure && text.Contains(',');
            _hasDecimalPoint |= isSure && text.Contains('.');
            (DateTime? dayFirst, DateTime? monthFirst) = Dates.Readings(text);
            _hasDayFirst |= dayFirst is not null && monthFirst is null;
            _hasMonthFirst |= monthFirst is not null && dayFirst is null;
        }
    }

    /// <paramref name="doubt"/> says why a value that looks like a number or a date stays text.
    public object? Read(string text, out string? doubt)
    {
        doubt = null;
        if (text.Length == 0)
            return null;

        // Word processors turn a minus into a dash.
        if (Numbers.TryParse(text.Replace('–', '-'), out double number))
        {
            bool isDecimalMark = text.Contains(',') ? _hasDecimalComma && !_hasDecimalPoint : !_hasDecimalComma;
            if (isDecimalMark || !MayHaveThousandsMark().IsMatch(text))
                return number;
            doubt =
                "may have a decimal mark or a thousands mark. Write it with fewer or more decimals, or without "
                + "the mark";
            return text;
        }

        if (Dates.Unambiguous(text) is { } date)
            return date;
        (DateTime? dayFirst, DateTime? monthFirst) = Dates.Readings(text);
        if (dayFirst is null || monthFirst is null || dayFirst == monthFirst)
            return (object?)(dayFirst ?? monthFirst) ?? text;
        if (_hasDayFirst != _hasMonthFirst)
            return _hasDayFirst ? dayFirst : monthFirst;
        doubt = "may have the day or the month first. Write it as 2024-05-03";
        return text;
    }

    [GeneratedRegex(@"^[-+−–]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex MayHaveThousandsMark();
}
