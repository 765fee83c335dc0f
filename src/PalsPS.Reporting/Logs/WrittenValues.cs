using System.Text.RegularExpressions;
using PalsPS.Common;

namespace PalsPS.Reporting.Logs;

/// <summary>
/// Reads the values of one property as numbers, dates or text. What one value leaves open, such as the comma in 1,500,
/// the others may settle; if they do not, it stays text.
/// </summary>
internal sealed partial class WrittenValues
{
    private readonly WrittenValues? _rest;
    private readonly bool _hasDecimalComma;
    private readonly bool _hasDecimalPoint;
    private readonly bool _hasThousandsComma;
    private readonly bool _hasThousandsPoint;
    private readonly bool _hasDayFirst;
    private readonly bool _hasMonthFirst;
    private readonly bool _hasMostlyNumbers;
    private readonly bool _hasLabels;

    /// <summary>Two texts that would become one number, such as 1.1 and 1.10.</summary>
    private readonly string[]? _namesakes;

    /// <param name="rest">All values of the same file. They settle nothing, but they can raise a doubt.</param>
    /// <param name="mayBeLabels">False where a unit says that the values are numbers.</param>
    public WrittenValues(IEnumerable<string> texts, WrittenValues? rest = null, bool mayBeLabels = false)
    {
        _rest = rest;
        int leadOfNumbers = 0;
        foreach (string text in texts.Where(text => text.Length > 0))
        {
            bool isSure = !Numbers.MayHaveThousandsMark(text);
            bool isPlain = Plain(text) is not null;
            string thousands = isSure && !isPlain ? ThousandsMarks().Match(text).Groups["mark"].Value : "";
            bool isNumber = isPlain || thousands.Length > 0;
            leadOfNumbers += isNumber ? 1 : -1;
            _hasThousandsComma |= thousands == ",";
            _hasThousandsPoint |= thousands == ".";
            _hasDecimalComma |= isSure && isNumber && thousands != "," && text.Contains(',');
            _hasDecimalPoint |= isSure && isNumber && thousands != "." && text.Contains('.');

            (DateTime? dayFirst, DateTime? monthFirst) = Dates.Readings(text);
            _hasDayFirst |= dayFirst is not null && monthFirst is null;
            _hasMonthFirst |= monthFirst is not null && dayFirst is null;
        }

        _hasMostlyNumbers = leadOfNumbers > 0;
        if (!mayBeLabels)
            return;

        // Among 3A1 and 3B2, 3E2 is a label too. So are all numbers of a column that has a 007.
        bool IsCode(string text) => Code().IsMatch(text) && Plain(text) is null;
        _hasLabels =
            texts.Any(text => LeadingZero().IsMatch(text))
            || (texts.Any(IsCode) && texts.All(text => text is "" || Code().IsMatch(text)));
        _namesakes = texts
            .Distinct()
            .Where(text =>
                Plain(text) is not null && !Numbers.MayHaveThousandsMark(text) && HasDecimals().IsMatch(text)
            )
            .GroupBy(Plain)
            .Select(same => same.DistinctBy(text => text.Length).ToArray())
            .FirstOrDefault(same => same.Length > 1);
    }

    /// <summary>Whoever writes 1.200.000 writes decimal commas.</summary>
    private bool UsesComma => _hasDecimalComma || _hasThousandsPoint;

    private bool UsesPoint => _hasDecimalPoint || _hasThousandsComma;

    /// <paramref name="doubt"/> says why a value that looks like a number or a date stays text.
    public object? Read(string text, out string? doubt)
    {
        doubt = null;
        if (text.Length == 0)
            return null;

        if (_namesakes is [string one, string other, ..] && (text == one || text == other))
            doubt = $"is in a column that has both {one} and {other}. If those are numbers, write them alike";
        if (_hasLabels || _namesakes is not null)
            return text;

        bool isOpen = Numbers.MayHaveThousandsMark(text);
        if (Plain(text) is { } number && (!isOpen || IsDecimalMark(text)))
            return number;
        if (isOpen && !IsThousandsMark(text))
        {
            doubt =
                "may have a decimal mark or a thousands mark. Write it with fewer or more decimals, or without "
                + "the mark";
            return text;
        }

        string mark = ThousandsMarks().Match(text).Groups["mark"].Value;
        if (mark.Length > 0 && Plain(text.Replace(mark, "", StringComparison.Ordinal)) is { } large)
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

    /// <summary>Word processors turn a minus into a dash.</summary>
    private static double? Plain(string text) =>
        Numbers.TryParse(text.Replace('–', '-'), out double number) ? number : null;

    /// <summary>
    /// A point is a decimal mark unless something speaks against that, and a comma only if something says so.
    /// </summary>
    private bool IsDecimalMark(string text)
    {
        if (text.Contains(','))
            return UsesComma && !UsesPoint;
        return !UsesComma && (UsesPoint || _rest is not { UsesComma: true, UsesPoint: false });
    }

    private bool IsThousandsMark(string text) =>
        text.Contains(',') ? _hasThousandsComma && !UsesComma : _hasThousandsPoint && !UsesPoint;

    [GeneratedRegex(@"^0\d+$")]
    private static partial Regex LeadingZero();

    [GeneratedRegex(@"^\d+\p{L}\d+$")]
    private static partial Regex Code();

    /// <summary>Nobody tells two samples apart as 20 and 20.0.</summary>
    [GeneratedRegex(@"^\d+[.,]\d*[1-9]0*$")]
    private static partial Regex HasDecimals();

    /// <summary>One mark between groups of three digits, and perhaps another one before the decimals.</summary>
    [GeneratedRegex(@"^[-+−–]?[1-9]\d{0,2}(?<mark>[.,'\s])\d{3}(\k<mark>\d{3})*((?!\k<mark>)[.,]\d+)?$")]
    private static partial Regex ThousandsMarks();
}
