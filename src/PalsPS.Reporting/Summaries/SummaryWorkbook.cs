using System.Globalization;
using ClosedXML.Excel;

namespace PalsPS.Reporting;

/// <summary>A workbook with a sheet of results and a sheet of the settings that gave them.</summary>
internal static class SummaryWorkbook
{
    public static void Write(SummaryTable table, string path, bool replace)
    {
        using var workbook = new XLWorkbook();
        IXLWorksheet results = AddSheet(workbook, "Results", table, Units.Label);
        for (int row = 0; row < table.Rows.Count; row++)
        {
            if (table.Rows[row].GetValueOrDefault("Warnings") is string { Length: > 0 })
            {
                results.Range(row + 2, 1, row + 2, table.Columns.Count).Style.Fill.BackgroundColor = XLColor.FromHtml(
                    "#FFF2CC"
                );
            }
        }

        var settings = new SummaryTable();
        foreach ((string name, PalsConfig config) in table.Configs)
        {
            OrderedDictionary<string, object?> row = SummaryTable.NewRow();
            row["Name"] = name;
            foreach (
                Setting setting in ConfigWriter
                    .ToSettings(config, complete: true)
                    .All.OrderBy(setting => Array.IndexOf(ConfigKey.Sections, setting.Key.Split('.')[0]))
            )
            {
                row[setting.Key] =
                    !setting.Text.Contains(',') && Numbers.TryParse(setting.Text, out double number)
                        ? number
                        : setting.Text;
            }
            settings.Add(row);
        }
        if (settings.Rows.Count > 0)
            AddSheet(workbook, "Settings", settings, key => key);
        OutputFile.Write(path, replace, workbook.SaveAs);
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
            int longest = table.Rows.Max(row => (row.GetValueOrDefault(column) as string)?.Length ?? 10);
            sheet.Column(c + 1).Width = Math.Min(Math.Max(heading(column).Length + 4, longest + 2), 50);
        }
        foreach ((int r, object?[] cells) in table.Cells().Index())
        {
            for (int c = 0; c < cells.Length; c++)
                sheet.Cell(r + 2, c + 1).Value = Value(cells[c]);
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
            _ => string.Concat(
                Convert
                    .ToString(value, CultureInfo.InvariantCulture)!
                    .Take(32_000)
                    .Select(c => char.IsControl(c) ? ' ' : c)
            ),
        };
}
