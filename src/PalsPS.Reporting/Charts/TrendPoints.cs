using System.Globalization;
using PalsPS.Common;
using PalsPS.Configuration.Text;
using PalsPS.Models.Parameters;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Logs;

namespace PalsPS.Reporting.Charts;

/// <summary>The rows that a figure shows, read as numbers, names and labels.</summary>
internal sealed class TrendPoints(Row[] rows, Units units, bool statistical)
{
    /// <summary>Up to three days are counted in hours.</summary>
    private const double MostHours = 72;

    public Row[] Rows => rows;

    public bool AllHave(string name) => rows.All(row => row.GetValueOrDefault(name) is not null);

    /// <summary>Each row's value as text, for a legend.</summary>
    public string[] Texts(string name) =>
        Array.ConvertAll(rows, row => row.IsFilled(name) ? TextOf(row[name]) : throw Missing(row, name, "value"));

    /// <summary>A column in which every row has a number that can be drawn.</summary>
    public Column Numbers(string name, bool logarithmic)
    {
        var column = new Column(name, rows, units, statistical);
        if (
            Array.Find(rows, row =>
                (column.LimitAt(row) ?? column.ValueAt(row)) is not { } value || (logarithmic && value <= 0)
            ) is
            { } lacking
        )
            throw Missing(lacking, name, logarithmic ? "positive number" : "number");

        // A value may lack an error, but text that cannot be read must not pass for one.
        foreach (Row row in rows)
        {
            string? error = row.ErrorColumn(name, statistical);
            if (error is not null && row.Number(error) is null && row.Text(error) is not (null or "Infinity" or "NaN"))
                throw Missing(row, error, "number");
        }

        return column;
    }

    /// <summary>Numbers as they are, dates as the time since the first, and names as categories.</summary>
    public (Axis Axis, double[] Places) Along(string name, bool logarithmic)
    {
        object?[] values = Array.ConvertAll(rows, row => row.GetValueOrDefault(name));
        DateTime[] dates = [.. values.Select(DateOf).OfType<DateTime>()];
        if (!logarithmic && dates.Length == values.Length)
            return Since(dates);

        bool holdsNames = rows.All(row => row.IndexOf(name) is >= 0 and int i && Row.HoldsNames(row.GetAt(i).Key));
        if (!logarithmic && (holdsNames || values.All(IsName)))
        {
            string[] texts = Texts(name);
            string[] categories = [.. texts.Distinct()];
            double[] places = Array.ConvertAll(texts, text => (double)Array.IndexOf(categories, text));
            return (new Axis(name) { Categories = categories }, places);
        }

        // A zero gets a place of its own on a logarithmic axis.
        Column column = Numbers(name, logarithmic: false);
        if (
            logarithmic
            && (
                Array.Find(rows, row => column.ValueAt(row) < 0)
                ?? (rows.All(row => column.ValueAt(row) == 0) ? rows[0] : null)
            )
                is { } unfit
        )
            throw Missing(unfit, name, "positive number");
        if (column.AllUnits.Count(unit => unit.Length > 0) > 1)
        {
            throw PalsException.CannotAnalyse(
                name,
                $"it is given in different units ({string.Join(", ", column.AllUnits)}), which cannot share an axis. "
                    + "Give all its values in one unit."
            );
        }

        return (new Axis(column.Heading.ToString(), logarithmic), [.. rows.Select(row => column.ValueAt(row)!.Value)]);
    }

    /// <summary>
    /// True for each row whose value of a component, such as Tau2, cannot be compared with those of its group, because
    /// most of those have another number of components.
    /// </summary>
    public bool[] OfOtherModel(string name, string[] groups)
    {
        int[] counts = Array.ConvertAll(rows, row => ComponentsBehind(row, name) ?? 0);
        Dictionary<string, int> usual = groups
            .Zip(counts)
            .GroupBy(pair => pair.First, pair => pair.Second)
            .ToDictionary(group => group.Key, group => group.CountBy(count => count).MaxBy(pair => pair.Value).Key);
        return [.. counts.Select((count, i) => count != usual[groups[i]])];
    }

    /// <summary>The number of a fit's components. Null unless the value is that of one of them.</summary>
    public static int? ComponentsBehind(Row row, string name) =>
        Quantity.Of(name, StringComparison.OrdinalIgnoreCase)?.List == ListKind.Sample && row.Kind.Owns(name)
            ? Enumerable.Range(1, Limits.Components).Count(number => row.IsFilled(Invariant($"Tau{number}")))
            : null;

    private static DateTime? DateOf(object? value) =>
        value is string text ? Dates.Unambiguous(text) : value as DateTime?;

    private static (Axis Axis, double[] Places) Since(DateTime[] dates)
    {
        DateTime first = dates.Min();
        if ((dates.Max() - first).TotalHours <= MostHours)
        {
            var hours = new Axis(Invariant($"Hours after {first:yyyy-MM-dd HH:mm}"));
            return (hours, Array.ConvertAll(dates, date => (date - first).TotalHours));
        }

        var days = new Axis(Invariant($"Days after {first:yyyy-MM-dd}"));
        return (days, Array.ConvertAll(dates, date => (date - first.Date).TotalDays));
    }

    /// <summary>
    /// Text that starts like a number, as "5 keV" does, is no name: equal steps would draw it at a wrong place.
    /// </summary>
    private static bool IsName(object? value) =>
        value is string text && text.TrimStart(' ', '+', '-', '−', '.', ',') is [not (>= '0' and <= '9'), ..];

    public static string TextOf(object? value) =>
        value switch
        {
            DateTime date => Dates.Text(date),
            double number => Symbols.Number(number),
            bool flag => Setting.TextOf(flag),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
        };

    private static PalsException Missing(Row row, string name, string kind)
    {
        string remedy =
            row.Number(name) is not null ? "A logarithmic axis cannot show it."
            : row.IsFilled(name)
                ? $"Its value is {Lines.Quote(TextOf(row[name]))}. Write it with a decimal point and no thousands mark."
            : "Check the name, or add it with Add-PalsProperty.";
        return PalsException.CannotAnalyse(
            row.GetValueOrDefault("Name")?.ToString() ?? "an input",
            $"it has no {kind} named '{name}' to plot. {remedy}"
        );
    }
}
