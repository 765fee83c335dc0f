using System.Text;

namespace PalsPS.Reporting.Tables;

internal static class MarkdownTable
{
    public static string Of(ResultTable table)
    {
        static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";
        var text = new StringBuilder();
        text.Append(Line(table.Columns.Select(column => Escaped(column.Heading.ToString()))));
        text.Append(Line(table.Columns.Select(column => column.IsNumeric ? "---:" : ":---")));
        foreach (TableRow row in table.Rows)
        {
            string Cell(TableCell cell, int c) =>
                (cell.IsNumber ? cell.Text.Replace('-', '−') : Escaped(cell.Text))
                + (cell.IsFixed ? ResultTable.FixedMark : "")
                + (c == 0 ? Raised(row.Mark) : "");
            text.Append(Line(row.Cells.Select(Cell)));
        }

        foreach ((string mark, string note) in table.Notes)
            text.Append('\n').Append($"{Raised(mark)} {note}".TrimStart()).Append('\n');
        return text.ToString();
    }

    private static string Raised(string mark) => mark is "" or ResultTable.FixedMark ? mark : $"<sup>{mark}</sup>";

    public static string Escaped(string text) =>
        string.Concat(
            text.Select(c =>
                c switch
                {
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '&' => "&amp;",
                    '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '~' or '$' or '^' => $"\\{c}",
                    _ => c.ToString(),
                }
            )
        );
}
