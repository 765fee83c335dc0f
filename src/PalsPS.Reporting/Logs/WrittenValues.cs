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

    /// <param name="rest">All values of the same file. They settle nothing, but they can raise a doubt.</param>
    public WrittenValues(IEnumerable<string> texts, WrittenValues? rest = null)
    {
        _rest = rest;
        int leadOfNumbers = 0;
        foreach (string text in texts.Where(text => text.Length > 0))
        {
            bool isSure = !MayHaveThousandsMark().IsMatch(text);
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

        bool isOpen = MayHaveThousandsMark().IsMatch(text);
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

    [GeneratedRegex(@"^[-+−–]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex MayHaveThousandsMark();

    /// <summary>One mark between groups of three digits, and perhaps another one before the decimals.</summary>
    [GeneratedRegex(@"^[-+−–]?[1-9]\d{0,2}(?<mark>[.,'\s])\d{3}(\k<mark>\d{3})*((?!\k<mark>)[.,]\d+)?$")]
    private static partial Regex ThousandsMarks();
}
