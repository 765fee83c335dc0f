using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using PalsPS.Common;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Summaries;

/// <summary>The summary.csv of a folder of results, which several processes may add to while others read it.</summary>
internal static class SharedSummary
{
    public const string Name = "summary.csv";

    /// <summary>Rows wait in this file while another program keeps the summary from being written.</summary>
    public const string WaitingName = ".summary.waiting.csv";

    private const string RunFolder = "RunFolder";

    // In ms. A row takes a few to write, so a lock that is held for a minute will not be released. Waiters pause for
    // random times, so that they do not collide again.
    private const int LongestWait = 60_000;
    private const int LongestPause = 10;

    private static readonly CsvConfiguration Lenient = new(CultureInfo.InvariantCulture) { BadDataFound = null };

    /// <summary>Adds a row, after any that wait. Gives null, or why the rows have to wait.</summary>
    public static string? Append(string directory, Row row)
    {
        string path = Path.Combine(directory, Name);
        string waiting = Path.Combine(directory, WaitingName);
        string? obstacle = null;
        OutputFile.Guard(path, () =>
        {
            using FileStream turn = WaitForTurn(Path.Combine(directory, ".summary.lock"));
            try
            {
                Add(path, [.. Waiting(waiting, path), row]);
            }
            catch (Exception e) when (OutputFile.IsRefusal(e) || e is InvalidDataException)
            {
                Add(waiting, [row]);
                obstacle = e.Message;
                return;
            }

            File.Delete(waiting);
        });
        return obstacle;
    }

    /// <summary>
    /// A process may have ended between adding the waiting rows and removing them, so those that are there are left
    /// out.
    /// </summary>
    private static IEnumerable<Row> Waiting(string waiting, string path)
    {
        if (!File.Exists(waiting))
            return [];
        HashSet<object?> present = [.. Rows(path).Select(row => row.GetValueOrDefault(RunFolder))];
        return Rows(waiting).Where(row => !present.Contains(row.GetValueOrDefault(RunFolder)));
    }

    private static List<Row> Rows(string path)
    {
        using Stream file = Open(path);
        using var parser = new CsvParser(new StreamReader(file), Lenient);
        string[] columns = parser.Read() ? parser.Record! : [];
        List<Row> rows = [];
        while (parser.Read())
        {
            rows.Add(new Row());
            foreach ((string column, string cell) in columns.Zip(parser.Record!))
                rows[^1][Bare(column)] = cell;
        }

        return rows;
    }

    private static Stream Open(string path) =>
        File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0)
            : Stream.Null;

    /// <summary>A heading that looked like a formula was written with an apostrophe.</summary>
    private static string Bare(string heading) => heading.TrimStart('\'');

    /// <summary>
    /// Rows that fit the columns are added in one write. If they need more columns, those are added at the right, in a
    /// new file that replaces the old one when whole.
    /// </summary>
    private static void Add(string path, Row[] rows)
    {
        if (AppendOrWiden(path, rows) is not { } widened)
            return;
        string partial = OutputFile.PartialName(Path.GetDirectoryName(path)!);
        try
        {
            File.WriteAllText(partial, SummaryCsv.Marked(SummaryCsv.Format(widened)), OutputFile.Utf8);
            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    /// <summary>Adds the rows if they fit, and gives null. Otherwise gives all rows of the wider table.</summary>
    private static List<object?[]>? AppendOrWiden(string path, Row[] rows)
    {
        using Stream file = Open(path);
        using var parser = new CsvParser(new StreamReader(file, leaveOpen: true), Lenient);
        string[] old = parser.Read() ? parser.Record! : [];
        if (old.Length > 0 && !old.Contains("Name"))
        {
            throw new InvalidDataException(
                "It is not a summary as PalsPS writes it; a spreadsheet may have saved it with other separators. "
                    + "Move it away, and a new one is started."
            );
        }

        string[] columns =
        [
            .. old,
            .. rows.SelectMany(row => row.Keys).Except(old.Select(Bare), StringComparer.OrdinalIgnoreCase),
        ];
        object?[] Cells(Row row) =>
            [.. columns.Select(name => row.GetValueOrDefault(name) ?? row.GetValueOrDefault(Bare(name)))];
        if (columns.Length == old.Length)
        {
            file.Seek(-1, SeekOrigin.End);
            string missingEnd = file.ReadByte() == '\n' ? "" : "\n";
            AppendWhole(file, missingEnd + SummaryCsv.Format(rows.Select(Cells)));
            return null;
        }

        List<object?[]> table =
        [
            [.. columns],
        ];
        while (parser.Read())
            table.Add([.. parser.Record!, .. new object?[Math.Max(0, columns.Length - parser.Count)]]);
        return [.. table, .. rows.Select(Cells)];
    }

    /// <summary>A full disk may take the first half of a row, which would later be read as data.</summary>
    private static void AppendWhole(Stream file, string text)
    {
        long length = file.Length;
        try
        {
            file.Write(OutputFile.Utf8.GetBytes(text));
        }
        catch (IOException)
        {
            file.SetLength(length);
            throw;
        }
    }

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
