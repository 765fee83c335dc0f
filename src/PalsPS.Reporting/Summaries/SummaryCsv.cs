using System.Buffers;
using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using PalsPS.Common;

namespace PalsPS.Reporting.Summaries;

/// <summary>CSV that is the same in every culture, and a summary that several processes can add to.</summary>
internal static class SummaryCsv
{
    // In ms. A row takes a few to write, so a lock that is held for a minute will not be released. Waiters pause for
    // random times, so that they do not collide again.
    private const int LongestWait = 60_000;
    private const int LongestPause = 10;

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

    /// <summary>
    /// A row that fits the columns is added in one write. One that needs more columns has them added at the right,
    /// in a new file that replaces the old one when whole.
    /// </summary>
    public static void Append(string path, OrderedDictionary<string, object?> row) => OutputFile.Guard(path, () =>
        {
            using FileStream turn = WaitForTurn(Path.Combine(Path.GetDirectoryName(path)!, ".summary.lock"));
            if (AppendOrWiden(path, row) is { } widened)
                OutputFile.WriteText(path, Marked(Format(widened)), replace: true);
        });

    /// <summary>Adds the row if it fits, and gives null. Otherwise gives all rows of the wider table.</summary>
    private static List<object?[]>? AppendOrWiden(string path, OrderedDictionary<string, object?> row)
    {
        using Stream file = File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 0)
            : Stream.Null;
        var lenient = new CsvConfiguration(CultureInfo.InvariantCulture) { BadDataFound = null };
        using var parser = new CsvParser(new StreamReader(file, leaveOpen: true), lenient);
        string[] old = parser.Read() ? parser.Record! : [];
        if (old.Length > 0 && !old.Contains("Name"))
        {
            throw PalsException.CannotWrite(
                path,
                "it is not a summary as PalsPS writes it; a spreadsheet may have saved it with other "
                    + "separators. Move it away, and a new one is started."
            );
        }

        // A heading that looked like a formula was written with an apostrophe.
        static string Bare(string heading) => heading.TrimStart('\'');
        string[] columns = [.. old, .. row.Keys.Except(old.Select(Bare), StringComparer.OrdinalIgnoreCase)];
        object?[] cells = [.. columns.Select(name => row.GetValueOrDefault(name) ?? row.GetValueOrDefault(Bare(name)))];
        if (columns.Length == old.Length)
        {
            file.Seek(-1, SeekOrigin.End);
            string missingEnd = file.ReadByte() == '\n' ? "" : "\n";
            file.Write(OutputFile.Utf8.GetBytes(missingEnd + Format([cells])));
            return null;
        }

        List<object?[]> rows =
        [
            [.. columns],
        ];
        while (parser.Read())
            rows.Add([.. parser.Record!, .. new object?[Math.Max(0, columns.Length - parser.Count)]]);
        return [.. rows, cells];
    }

    private static string? TextOf(object? cell) =>
        cell is DateTime time
            ? time.ToString("s", CultureInfo.InvariantCulture)
            : Convert.ToString(SummaryTable.Defused(cell), CultureInfo.InvariantCulture);

    /// <summary>Without a byte-order mark, Excel reads names with accents in the local code page.</summary>
    private static string Marked(string text) => "\uFEFF" + text;

    /// <summary>The system releases the lock when its process ends, however that happens.</summary>
    private static FileStream WaitForTurn(string path)
    {
        long deadline = Environment.TickCount64 + LongestWait;
        while (true)
        {
            try
            {
                return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
            }
            catch (IOException) when (File.Exists(path) && Environment.TickCount64 < deadline)
            {
                // Another process is writing its row.
                Thread.Sleep(Random.Shared.Next(1, LongestPause));
            }
        }
    }
}
