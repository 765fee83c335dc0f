using System.Globalization;
using System.Text.RegularExpressions;

namespace PalsPS.Reporting.Logs;

/// <summary>Dates as people write them. The order of day and month is never guessed.</summary>
internal static partial class Dates
{
    // A spreadsheet counts the days since 30 December 1899. These are the years 1950 to 2100.
    private const double FirstDay = 18264;
    private const double LastDay = 73051;

    private static readonly string[] Clocks =
    [
        "",
        " H:mm",
        " H:mm:ss",
        "'T'H:mm",
        "'T'H:mm:ss",
        "'T'H:mm:ss.FFFFFFF",
        " h:mm tt",
        " h:mm:ss tt",
        "_HH-mm",
        "_HH-mm-ss",
        "_HHmmss",
    ];

    private static readonly string[] Plain = With(
        "yyyy-M-d",
        "yyyy/M/d",
        "yyyy.M.d",
        "yyyy_MM_dd",
        "d.M.yyyy",
        "d-MMM-yyyy",
        "d MMM yyyy",
        "d MMMM yyyy",
        "MMM d, yyyy"
    );
    private static readonly string[] DayFirst = With("d/M/yyyy", "d-M-yyyy");
    private static readonly string[] MonthFirst = With("M/d/yyyy", "M-d-yyyy");

    public static DateTime? Unambiguous(string text) => Read(text, Plain);

    /// <summary>The two readings of a date such as 3/5/2024. One that is no date is null.</summary>
    public static (DateTime? DayFirst, DateTime? MonthFirst) Readings(string text) =>
        (Read(text, DayFirst), Read(text, MonthFirst));

    /// <summary>
    /// A spreadsheet's count of days, or digits such as 20240503, under a heading that says it is a date.
    /// </summary>
    public static DateTime? OfNumber(string heading, double number)
    {
        if (!DateWord().IsMatch(heading))
            return null;
        if (number is >= FirstDay and < LastDay)
            return DateTime.FromOADate(number);
        return Read(number.ToString(CultureInfo.InvariantCulture), ["yyyyMMdd"]);
    }

    public static string Text(DateTime date) =>
        date.ToString(date == date.Date ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    private static string[] With(params string[] days) =>
        [.. days.SelectMany(_ => Clocks, (day, clock) => day + clock)];

    private static DateTime? Read(string text, string[] formats) =>
        DateTime.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date)
            ? date
            : null;

    /// <summary>A word of its own, also as in StartDate, and not the end of Update.</summary>
    [GeneratedRegex(@"((?<!\p{L})(?i:date|fecha|дата)|Date|(?i:datum))(?i:time|stamp)?(?!\p{Ll})|日期|日付")]
    private static partial Regex DateWord();
}
