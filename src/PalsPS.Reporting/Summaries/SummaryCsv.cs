using System.Buffers;
using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace PalsPS.Reporting;

/// <summary>CSV that is the same in every culture, and a summary that several processes can add to.</summary>
internal static class SummaryCsv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");
    private static readonly CsvConfiguration Dialect = new(CultureInfo.InvariantCulture)
    {
        NewLine = "\n",
        ShouldQuote = args => args.Field.AsSpan().ContainsAny(NeedQuotes),
    };

    public static void Write(SummaryTable table, string path, bool replace) =>
        OutputFile.WriteText(
            path,
            Marked(
                Format([
                    [.. table.Columns],
                    .. table.Cells(),
                ])
            ),
            replace
        );

    public static string Format(IEnumerable<object?[]> rows)
    {
        var text = new StringWriter();
        using (var writer = new CsvWriter(text, Dialect))
        {
            foreach (object?[] row in rows)
            {
                foreach (object? cell in row)
                {
                    writer.WriteField(
                        cell is DateTime time
                            ? time.ToString("s", CultureInfo.InvariantCulture)
                            : Convert.ToString(SummaryTable.Defused(cell), CultureInfo.InvariantCulture)
                    );
                }
                writer.NextRecord();
            }
        }
        return text.ToString();
    }

    /// <summary>
    /// A row that fits the columns is added in one write. One that needs more columns has them added at the right,
    /// in a new file that replaces the old one when whole.
    /// </summary>
    public static void Append(string path, OrderedDictionary<string, object?> row) => OutputFile.Guard(path, () =>
        {
            using FileStream turn = WaitForTurn(Path.Combine(Path.GetDirectoryName(path)!, ".summary.lock"));
            List<object?[]> rows;
            string[] columns;
            using (
                var file = File.Exists(path)
                    ? new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0)
                    : Stream.Null
            )
            {
                using var parser = new CsvParser(
                    new StreamReader(file, leaveOpen: true),
                    new CsvConfiguration(CultureInfo.InvariantCulture) { BadDataFound = null }
                );
                string[] old = parser.Read() ? parser.Record! : [];
                if (old.Length > 0 && !old.Contains("Name"))
                {
                    throw PalsException.CannotWrite(
                        path,
                        "it is not a summary as PalsPS writes it; a spreadsheet may have saved it with other "
                            + "separators. Move it away, and a new one is started."
                    );
                }
                columns =
                [
                    .. old.Concat(
                        row.Keys.Except(old.Select(name => name.TrimStart('\'')), StringComparer.OrdinalIgnoreCase)
                    ),
                ];
                object?[] cells =
                [
                    .. columns.Select(name =>
                        row.GetValueOrDefault(name) ?? row.GetValueOrDefault(name.TrimStart('\''))
                    ),
                ];
                if (columns.Length == old.Length)
                {
                    file.Seek(-1, SeekOrigin.End);
                    file.Write(OutputFile.Utf8.GetBytes((file.ReadByte() == '\n' ? "" : "\n") + Format([cells])));
                    return;
                }

                rows =
                [
                    [.. columns],
                ];
                while (parser.Read())
                    rows.Add([.. parser.Record!, .. new object?[Math.Max(0, columns.Length - parser.Count)]]);
                rows.Add(cells);
            }
            OutputFile.WriteText(path, Marked(Format(rows)), replace: true);
        });

    /// <summary>Without a byte-order mark, Excel reads names with accents in the local code page.</summary>
    private static string Marked(string text) => "\uFEFF" + text;

    /// <summary>The system releases the lock when its process ends, however that happens.</summary>
    private static FileStream WaitForTurn(string path)
    {
        for (long deadline = Environment.TickCount64 + 60_000; ; Thread.Sleep(Random.Shared.Next(1, 10)))
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (File.Exists(path) && Environment.TickCount64 < deadline)
            {
                // Another process is writing its row.
            }
        }
    }
}
