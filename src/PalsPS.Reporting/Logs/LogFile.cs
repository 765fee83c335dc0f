using System.Globalization;
using System.Text;
using ClosedXML.Excel;
using CsvHelper;
using PalsPS.Common;
using PalsPS.Spectra.Text;

namespace PalsPS.Reporting.Logs;

/// <summary>One line of a log. A cell is text, or from a workbook also a number, a date or a flag.</summary>
internal sealed record LogLine(int Number, object[] Cells);

/// <summary>The lines of a laboratory's log, from CSV or from a workbook's first filled sheet.</summary>
internal static class LogFile
{
    public static List<LogLine> OfWorkbook(byte[] bytes, string fileName, Action<string> warn) =>
        Workbooks.Read(bytes, fileName, sheets =>
        {
            if (sheets.Length > 1)
                warn(
                    $"{fileName}: it has {sheets.Length} filled sheets, and the first, '{sheets[0].Name}', was "
                        + "read. To read another, move it to the front."
                );
            List<LogLine> lines = [];
            foreach (IXLRow row in sheets[0].RowsUsed())
            {
                object[] cells = [.. Enumerable.Repeat("", row.LastCellUsed()!.Address.ColumnNumber)];
                foreach (IXLCell cell in row.CellsUsed())
                    cells[cell.Address.ColumnNumber - 1] = Plain(Workbooks.ValueOf(cell));
                lines.Add(new LogLine(row.RowNumber(), cells));
            }

            return lines;
        });

    public static List<LogLine> OfText(byte[] bytes, string fileName, Encoding codePage)
    {
        string text = InputFile.Decode(bytes, codePage)
            ?? throw PalsException.BadFile(
                fileName,
                "this is neither text nor an .xlsx workbook. Save the log as one of those."
            );

        // Excel writes the separator on a line of its own where it is not the usual one.
        bool statesSeparator =
            text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && text.Length > "sep=".Length;
        char separator = statesSeparator ? text["sep=".Length] : SeparatorOf(text);
        using var parser = new CsvParser(new StringReader(text), Cells.Dialect(separator));
        List<LogLine> lines = [];
        while (parser.Read())
            lines.Add(new LogLine(parser.RawRow, [.. parser.Record!.Select(cell => cell.Trim())]));
        return statesSeparator ? lines[1..] : lines;
    }

    /// <summary>
    /// A tab or a semicolon that most lines have is the separator, since a comma may be a decimal mark.
    /// </summary>
    private static char SeparatorOf(string text)
    {
        const int LinesLookedAt = 50;
        string[] lines =
        [
            .. text.Split('\n', LinesLookedAt, StringSplitOptions.RemoveEmptyEntries).Take(LinesLookedAt - 1),
        ];
        char[] separators = Array.ConvertAll(lines, Cells.SeparatorOf);
        return "\t;".FirstOrDefault(one => 2 * separators.Count(found => found == one) > lines.Length, ',');
    }

    private static object Plain(XLCellValue value) =>
        value.Type switch
        {
            XLDataType.Number => value.GetNumber(),
            XLDataType.DateTime => value.GetDateTime(),
            XLDataType.Boolean => value.GetBoolean(),
            _ => value.ToString(CultureInfo.InvariantCulture).Trim(),
        };
}
