using System.Globalization;
using ClosedXML.Excel;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Text;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Summaries;

/// <summary>A workbook with sheets for the results, for trends and their points, and for the fits' settings.</summary>
internal static class SummaryWorkbook
{
    // A column's width, in characters: room for a number, for the filter's button beside the heading, and for a margin.
    private const int NumberWidth = 10;
    private const int ButtonWidth = 4;
    private const int MarginWidth = 2;
    private const int WidestColumn = 50;

    /// <summary>Just under the most that Excel allows in a cell.</summary>
    private const int LongestText = 32_000;

    /// <summary>Sheets count from 1, and the first row is the heading.</summary>
    private const int FirstRow = 2;

    public static readonly XLColor Doubtful = XLColor.FromHtml("#FFF2CC");

    /// <summary>Gives the columns of the sheet Summary.</summary>
    public static Column[] Write(
        SummaryTable table,
        string path,
        bool replace,
        string[]? properties = null,
        Units? units = null
    )
    {
        using var workbook = new XLWorkbook();
        (SummaryTable trends, SummaryTable results) = table.Split();
        AddResults(workbook, "Results", results);
        AddResults(workbook, "Trends", trends);
        AddPlain(workbook, "Points", table.Trends.SelectMany(ResultRows.PointsOf));
        AddPlain(workbook, "Settings", table.Configs.Select(fit => SettingsRow(fit.Name, fit.Config)));

        // Programs read the first sheet, and people the one that opens.
        var summary = new SummarySheet(results.Rows.Count > 0 ? results : trends, properties, units ?? Units.Plain);
        IXLWorksheet sheet = workbook.AddWorksheet("Summary", position: 2);
        summary.Fill(sheet);
        sheet.SetTabActive().SetTabSelected();
        OutputFile.Write(path, replace, workbook.SaveAs);
        return summary.Columns;
    }

    private static void AddResults(XLWorkbook workbook, string name, SummaryTable table)
    {
        if (table.Rows.Count == 0)
            return;
        (string Name, string Heading)[] columns = [.. Shown(table)];
        IXLWorksheet sheet = AddSheet(workbook, name, table.Rows, columns);
        for (int row = 0; row < table.Rows.Count; row++)
        {
            if (WarningColumns.SeriousIn(table.Rows[row]).Length > 0)
                sheet.Range(FirstRow + row, 1, FirstRow + row, columns.Length).Style.Fill.BackgroundColor = Doubtful;
        }
    }

    /// <summary>A sheet whose columns have their names as headings.</summary>
    private static void AddPlain(XLWorkbook workbook, string name, IEnumerable<Row> rows)
    {
        var table = new SummaryTable();
        foreach (Row row in rows)
            table.Add(row);
        if (table.Rows.Count > 0)
            AddSheet(workbook, name, table.Rows, [.. table.Columns.Select(key => (key, key))]);
    }

    /// <summary>
    /// Each column under its name and its unit, which scripts rely on. A user's property with a unit has such a heading
    /// already, and needs no second column.
    /// </summary>
    private static IEnumerable<(string Name, string Heading)> Shown(SummaryTable table)
    {
        foreach (string name in table.Columns)
        {
            Row[] filled = [.. table.Rows.Where(row => row.IsFilled(name))];
            if (filled.Length > 0 && filled.All(row => Headings.Of(name, row) is not null))
                continue;

            // Intervals and budgets have a column for each row's unit.
            string[] units =
            [
                .. table.Rows.Where(row => row.ContainsKey(name)).Select(row => row.SymbolOf(name).Unit).Distinct(),
            ];
            bool isStated = Headings.Split(name) is not null || (units.Length > 1 && table.Columns.Contains("Unit"));
            string unit = isStated
                ? ""
                : string.Join(" or ", units.Select(one => one is "" && units.Length > 1 ? "none" : one));
            yield return (name, Headings.WithUnit(name, unit));
        }
    }

    private static Row SettingsRow(string name, PalsConfig config)
    {
        var row = new Row();
        row["Name"] = name;
        Settings settings = ConfigWriter.ToSettings(config, complete: true);
        foreach (Setting setting in KnownKeys.Sections.SelectMany(settings.In))
        {
            bool isList = setting.Text.Contains(',');
            row[setting.Key] = !isList && Numbers.TryParse(setting.Text, out double number) ? number : setting.Text;
        }

        return row;
    }

    private static IXLWorksheet AddSheet(
        XLWorkbook workbook,
        string name,
        List<Row> rows,
        (string Name, string Heading)[] columns
    )
    {
        IXLWorksheet sheet = workbook.AddWorksheet(name);
        foreach ((int c, (string column, string heading)) in columns.Index())
        {
            sheet.Cell(1, c + 1).Value = Value(heading);
            foreach ((int r, Row row) in rows.Index())
                sheet.Cell(FirstRow + r, c + 1).Value = Value(row.GetValueOrDefault(column));

            // Measuring text would need fonts, which a bare machine lacks.
            int longest = rows.Max(row => row.Text(column)?.Length ?? NumberWidth);
            int needed = Math.Max(heading.Length + ButtonWidth, longest + MarginWidth);
            sheet.Column(c + 1).Width = Math.Min(needed, WidestColumn);
        }

        sheet.Row(1).Style.Font.Bold = true;
        sheet.SheetView.Freeze(1, 1);
        sheet.Range(1, 1, rows.Count + 1, columns.Length).SetAutoFilter();
        return sheet;
    }

    /// <summary>Text is stored as text and never as a formula. Control characters cannot be stored at all.</summary>
    public static XLCellValue Value(object? value) =>
        value switch
        {
            null or "" => Blank.Value,
            bool flag => flag,
            DateTime time => time,
            double number when double.IsFinite(number) => number,
            int or long or short or byte or uint or ulong or float or decimal => Value(
                Convert.ToDouble(value, CultureInfo.InvariantCulture)
            ),
            _ => Storable(Convert.ToString(value, CultureInfo.InvariantCulture)!),
        };

    /// <summary>The workbook takes a first apostrophe as the sign for text, so the user's own needs another.</summary>
    private static string Storable(string text) =>
        (text.StartsWith('\'') ? "'" : "")
        + string.Concat(text.Take(LongestText).Select(c => char.IsControl(c) ? ' ' : c));
}
