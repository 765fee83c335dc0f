using System.Globalization;
using ClosedXML.Excel;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Text;

namespace PalsPS.Reporting.Summaries;

/// <summary>A workbook with a sheet of results and a sheet of the settings that gave them.</summary>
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

    private static readonly XLColor Doubtful = XLColor.FromHtml("#FFF2CC");

    public static void Write(SummaryTable table, string path, bool replace)
    {
        using var workbook = new XLWorkbook();
        IXLWorksheet results = AddSheet(workbook, "Results", table, Symbols.Heading);
        for (int row = 0; row < table.Rows.Count; row++)
        {
            if (WarningColumns.SeriousIn(table.Rows[row]).Length > 0)
            {
                results.Range(FirstRow + row, 1, FirstRow + row, table.Columns.Count).Style.Fill.BackgroundColor =
                    Doubtful;
            }
        }

        var settings = new SummaryTable();
        foreach ((string name, PalsConfig config) in table.Configs)
            settings.Add(SettingsRow(name, config));
        if (settings.Rows.Count > 0)
            AddSheet(workbook, "Settings", settings, key => key);
        OutputFile.Write(path, replace, workbook.SaveAs);
    }

    private static OrderedDictionary<string, object?> SettingsRow(string name, PalsConfig config)
    {
        OrderedDictionary<string, object?> row = SummaryTable.NewRow();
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
        SummaryTable table,
        Func<string, string> heading
    )
    {
        IXLWorksheet sheet = workbook.AddWorksheet(name);
        for (int c = 0; c < table.Columns.Count; c++)
        {
            string column = table.Columns[c];
            sheet.Cell(1, c + 1).Value = Value(heading(column));

            // Measuring text would need fonts, which a bare machine lacks.
            int longest = table.Rows.Max(row => (row.GetValueOrDefault(column) as string)?.Length ?? NumberWidth);
            int needed = Math.Max(heading(column).Length + ButtonWidth, longest + MarginWidth);
            sheet.Column(c + 1).Width = Math.Min(needed, WidestColumn);
        }
        foreach ((int r, object?[] cells) in table.Cells().Index())
        {
            for (int c = 0; c < cells.Length; c++)
                sheet.Cell(FirstRow + r, c + 1).Value = Value(cells[c]);
        }

        sheet.Row(1).Style.Font.Bold = true;
        sheet.SheetView.Freeze(1, 1);
        sheet.Range(1, 1, table.Rows.Count + 1, table.Columns.Count).SetAutoFilter();
        return sheet;
    }

    /// <summary>Text is stored as text and never as a formula. Control characters cannot be stored at all.</summary>
    private static XLCellValue Value(object? value) =>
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

    private static string Storable(string text) =>
        string.Concat(text.Take(LongestText).Select(c => char.IsControl(c) ? ' ' : c));
}
