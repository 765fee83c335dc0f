using PalsPS.Reporting.Columns;

namespace PalsPS.Binding;

/// <summary>-Unit and -Percent, as tables and figures take them.</summary>
internal static class UnitSwitches
{
    public static Units Of(string unit, bool percent) =>
        new(unit.Equals("ps", StringComparison.OrdinalIgnoreCase), percent);

    public static void WarnIfIdle(Units units, IEnumerable<Column> columns, Action<string> warn)
    {
        string[] shown = [.. columns.SelectMany(column => column.AllUnits)];
        if (units.Picoseconds && !shown.Contains("ps"))
            warn(
                "-Unit ps has no effect: nothing here is known to be in ns. Name a time of your own like 'Delay (ns)'."
            );
        if (units.Percent && !shown.Contains("%"))
            warn("-Percent has no effect: nothing here is an intensity or another of our shares.");
    }
}
