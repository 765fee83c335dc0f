using System.Globalization;

namespace PalsPS.Reporting.Logs;

/// <summary>Dates as people write them. The order of day and month is never guessed.</summary>
internal static class Dates
{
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

    public static string Text(DateTime date) =>
        date.ToString(date == date.Date ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    private static string[] With(params string[] days) =>
        [.. days.SelectMany(_ => Clocks, (day, clock) => day + clock)];

    private static DateTime? Read(string text, string[] formats) =>
        DateTime.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date)
            ? date
            : null;
}
