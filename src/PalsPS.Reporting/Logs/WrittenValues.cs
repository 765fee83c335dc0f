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
    private readonly bool _hasMostlyNumbers;

    public WrittenValues(IEnumerable<string> texts)
    {
        int leadOfNumbers = 0;
        foreach (string text in texts.Where(text => text.Length > 0))
        {
            leadOfNumbers += Numbers.TryParse(text, out _) ? 1 : -1;
            bool isSure = Numbers.TryParse(text, out _) && !MayHaveThousandsMark().IsMatch(text);
            _hasDecimalComma |= isSure && text.Contains(',');
            _hasDecimalPoint |= isSure && text.Contains('.');
            (DateTime? dayFirst, DateTime? monthFirst) = Dates.Readings(text);
            _hasDayFirst |= dayFirst is not null && monthFirst is null;
            _hasMonthFirst |= monthFirst is not null && dayFirst is null;
        }

        _hasMostlyNumbers = leadOfNumbers > 0;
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

        if (
            ThousandsMarks().Match(text) is { Success: true } marks
            && Numbers.TryParse(text.Replace(marks.Groups["mark"].Value, ""), out double large)
        )
            return large;
        if (Dates.Unambiguous(text) is { } date)
            return date;
        (DateTime? dayFirst, DateTime? monthFirst) = Dates.Readings(text);
        if (dayFirst is null && monthFirst is null)
        {
            doubt = _hasMostlyNumbers ? "is no number, unlike most of its column. Correct it, or leave it empty" : null;
            return text;
        }

        if (dayFirst is null || monthFirst is null || dayFirst == monthFirst)
            return dayFirst ?? monthFirst;
        if (_hasDayFirst != _hasMonthFirst)
            return _hasDayFirst ? dayFirst : monthFirst;
        doubt = "may have the day or the month first. Write it as 2024-05-03";
        return text;
    }

    [GeneratedRegex(@"^[-+−–]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex MayHaveThousandsMark();

    /// <summary>One mark between groups of three digits, and perhaps another one before the decimals.</summary>
    [GeneratedRegex(@"^[-+−]?[1-9]\d{0,2}(?<mark>[.,'\s])\d{3}(\k<mark>\d{3})*((?!\k<mark>)[.,]\d+)?$")]
    private static partial Regex ThousandsMarks();
}
