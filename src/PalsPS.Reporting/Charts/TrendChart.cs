using PalsPS.Common;

namespace PalsPS.Reporting.Charts;

/// <summary>One property's values and errors, in the order of a trend's points.</summary>
internal sealed record TrendColumn(Symbol Symbol, double[] Values, double[] Errors);

/// <summary>Properties against another, each in a panel of its own.</summary>
internal static class TrendChart
{
    /// <summary>Stacked panels are lower than one that stands alone.</summary>
    private const double StackedHeight = 0.62;

    /// <summary>The groups of one category stand side by side, over this part of its width.</summary>
    private const double CategoryWidth = 0.6;

    /// <paramref name="groups"/> has each point's group, which is empty if there are none.
    public static Chart Of(Axis axis, double[] x, TrendColumn[] columns, string[] groups, bool logY)
    {
        string[] names = [.. groups.Distinct()];
        bool sharePlaces = axis.Categories is not null && x.Zip(groups).Distinct().Count() > x.Distinct().Count();
        Series Points(TrendColumn column, string name, int style)
        {
            double[] Own(double[] all) => [.. all.Where((_, i) => groups[i] == name)];
            double aside = sharePlaces ? CategoryWidth * ((style + 0.5) / names.Length - 0.5) : 0;
            return new Series(
                name,
                [.. Own(x).Select(place => place + aside)],
                Own(column.Values),
                Mark.ErrorBars,
                Palette.Nth(style),
                Own(column.Errors)
            )
            {
                Style = style,
            };
        }

        Panel PanelOf(TrendColumn column) =>
            new(
                new Axis(column.Symbol.ToString(), logY),
                [.. names.Select((name, style) => Points(column, name, style))],
                columns.Length > 1 ? StackedHeight : 1
            );

        string[] Row(double value, int i) =>
            [
                axis.Categories?[(int)value] ?? Numbers.Short(value, 6),
                .. names.Length > 1 ? [groups[i]] : Array.Empty<string>(),
                .. columns.Select(column => Numbers.WithError(column.Values[i], column.Errors[i])),
            ];
        string[] heading =
        [
            axis.Label,
            .. names.Length > 1 ? [""] : Array.Empty<string>(),
            .. columns.Select(column => column.Symbol.ToString()),
        ];
        return new Chart("", axis, Array.ConvertAll(columns, PanelOf)) { Table = [heading, .. x.Select(Row)] };
    }

    /// <summary>Dates become the hours or days since the first.</summary>
    public static (Axis Axis, double[] Places) Since(DateTime[] dates)
    {
        const double MostHours = 72;
        DateTime first = dates.Min();
        bool inHours = (dates.Max() - first).TotalHours <= MostHours;
        string label = inHours
            ? Invariant($"Hours after {first:yyyy-MM-dd HH:mm}")
            : Invariant($"Days after {first:yyyy-MM-dd}");
        return (
            new Axis(label),
            Array.ConvertAll(dates, date => inHours ? (date - first).TotalHours : (date - first.Date).TotalDays)
        );
    }
}
