using System.Buffers;
using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using PalsPS.Common;

namespace PalsPS.Reporting.Summaries;

/// <summary>CSV that is the same in every culture.</summary>
internal static class SummaryCsv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");
    private static readonly CsvConfiguration Dialect = new(CultureInfo.InvariantCulture)
    {
        NewLine = "\n",
        ShouldQuote = args => args.Field.AsSpan().ContainsAny(NeedQuotes),
    };

    public static void Write(SummaryTable table, string path, bool replace)
    {
        object?[] heading = [.. table.Columns];
        OutputFile.WriteText(path, Marked(Format([heading, .. table.Cells()])), replace);
    }

    public static string Format(IEnumerable<object?[]> rows)
    {
        var text = new StringWriter();
        using (var writer = new CsvWriter(text, Dialect))
        {
            foreach (object?[] row in rows)
            {
                foreach (object? cell in row)
                    writer.WriteField(TextOf(cell));
                writer.NextRecord();
            }
        }
        return text.ToString();
    }

    private static string? TextOf(object? cell) =>
        cell is DateTime time
            ? time.ToString("s", CultureInfo.InvariantCulture)
            : Convert.ToString(SummaryTable.Defused(cell), CultureInfo.InvariantCulture);

    /// <summary>Without a byte-order mark, Excel reads names with accents in the local code page.</summary>
    public static string Marked(string text) => "\uFEFF" + text;
}
