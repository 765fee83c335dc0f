using PalsPS.Common;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Charts;

/// <summary>Properties against another, each in a panel of its own.</summary>
internal sealed class TrendChart
{
    /// <summary>Stacked panels are lower than one that stands alone.</summary>
    private const double StackedHeight = 0.62;

    /// <summary>The groups of one category stand side by side, over this part of its width.</summary>
    private const double CategoryWidth = 0.6;

    private readonly TrendPoints _points;
    private readonly Axis _axis;
    private readonly double[] _x;
    private readonly string[] _groups;
    private readonly string[] _names;

    /// <param name="groups">Each point's group, which is empty if there are none.</param>
    public TrendChart(TrendPoints points, string x, bool logX, string[] groups)
    {
        _points = points;
        _groups = groups;
        _names = [.. groups.Distinct()];
        (_axis, _x) = points.Along(x, logX);
    }

    private Row[] Rows => _points.Rows;

    public Chart Of(string[] y, bool logY)
    {
        Column[] columns = Array.ConvertAll(y, name => _points.Numbers(name, logY));
        Panel PanelOf(Column column)
        {
            string units = string.Join(" or ", column.AllUnits.Where(unit => unit.Length > 0));
            var axis = new Axis(Headings.WithUnit(column.Heading.Bare, Symbols.Raised(units)), logY);
            return new Panel(axis, [.. SeriesOf(column)], columns.Length > 1 ? StackedHeight : 1);
        }

        Panel[] panels = Array.ConvertAll(columns, PanelOf);
        string[] OfGroup(string name) => _names.Length > 1 ? [name] : [];
        static string Cell(Column column, Row row) =>
            column.LimitAt(row) is { } limit
                ? Numbers.Above(limit)
                : Numbers.WithError(column.ValueAt(row)!.Value, column.ErrorAt(row) ?? 0);
        string[] Cells(Row row, int i) =>
            [
                _axis.Categories?[(int)_x[i]] ?? Symbols.Number(_x[i]),
                .. OfGroup(_groups[i]),
                .. columns.Select(column => Cell(column, row)),
            ];

        string[] heading = [_axis.Label, .. OfGroup(""), .. panels.Select(panel => panel.Y.Label)];
        return new Chart("", _axis, panels)
        {
            Table = [heading, .. Rows.Select(Cells)],
            Remarks = [$"Bars give {ErrorColumns.InWords(columns.SelectMany(column => column.ErrorsUsed))}."],
        };
    }

    /// <summary>Each group's measurements, and then the marks of the points that are less than that.</summary>
    private IEnumerable<Series> SeriesOf(Column column)
    {
        double[] places = Places();
        double[] values = [.. Rows.Select(row => column.LimitAt(row) ?? column.ValueAt(row)!.Value)];
        double[] errors = [.. Rows.Select(row => column.ErrorAt(row) ?? 0)];
        bool[] isLimit = [.. Rows.Select(row => column.LimitAt(row) is not null)];
        bool[] isKnown = [.. values.Select((value, i) => !isLimit[i] && Numbers.IsDetermined(value, errors[i]))];
        bool[] isOfOtherModel = _points.OfOtherModel(column.Name, _groups);
        double[] Where(double[] all, Func<int, bool> isKept) => [.. all.Where((_, i) => isKept(i))];
        Series Marked(string name, Mark mark, string colour, Func<int, bool> has) =>
            new(name, Where(places, has), Where(values, has), mark, colour);

        foreach ((int style, string name) in _names.Index())
        {
            bool IsShown(int i) => _groups[i] == name && isKnown[i];
            Series points = Marked(name, Mark.ErrorBars, Palette.Nth(style), IsShown);
            yield return points with
            {
                Errors = Where(errors, IsShown),
                Style = style,
            };
        }

        bool IsWarned(int i) => isKnown[i] && WarningColumns.SeriousIn(Rows[i]).Length > 0;
        Series[] marks =
        [
            Marked("Serious warning", Mark.Ring, Palette.Ink, IsWarned),
            Marked("Other number of components", Mark.Box, Palette.Ink, i => isKnown[i] && isOfOtherModel[i]),
            Marked("Not determined", Mark.Upright, Palette.Background, i => !isKnown[i] && !isLimit[i]),
            Marked("Lower limit", Mark.Limit, Palette.Ink, i => isLimit[i]),
        ];
        foreach (Series mark in marks.Where(mark => mark.X.Length > 0))
            yield return mark;
    }

    private double[] Places()
    {
        bool sharePlaces = _axis.Categories is not null && _x.Zip(_groups).Distinct().Count() > _x.Distinct().Count();
        double Aside(string group) => CategoryWidth * ((Array.IndexOf(_names, group) + 0.5) / _names.Length - 0.5);

        return sharePlaces ? [.. _x.Zip(_groups, (place, group) => place + Aside(group))] : _x;
    }
}
