using PalsPS.Reporting.Columns;

namespace PalsPS.Binding;

/// <summary>-Unit and -Percent, as tables and figures take them.</summary>
internal static class UnitSwitches
{
    public static Units Of(string unit, bool percent) =>
        new(unit.Equals("ps", StringComparison.OrdinalIgnoreCase), percent);

    public static void WarnIfIdle(Units units, IEnumerable<Column> columns, Action<string> warn) =>
        WarnIfIdle(units, columns.SelectMany(column => column.AllUnits), warn);

    /// <param name="used">The units of all that is shown.</param>
    public static void WarnIfIdle(Units units, IEnumerable<string> used, Action<string> warn)
    {
        string[] shown = [.. used.Select(unit => unit.Split('/')[0])];
        if (units.Picoseconds && !shown.Contains("ps"))
            warn(
                "-Unit ps has no effect: nothing here is known to be in ns. Name a time of your own like 'Delay (ns)'."
            );
        if (units.Percent && !shown.Contains("%"))
            warn("-Percent has no effect: nothing here is an intensity or another of our shares.");
    }
}
