using System.Globalization;
using System.Text;
using PalsPS.Common;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Logs;

/// <summary>
/// Properties from a laboratory's log, which has a row for each spectrum and a heading for each property.
/// </summary>
internal sealed class LabLog : IPropertySource
{
    private static readonly string[] UsualKeys = ["File", "FileName", "File name", "Spectrum", "Name"];

    private readonly string _fileName;
    private readonly string[] _headings;
    private readonly LogLine[] _rows;
    private readonly WrittenValues[] _values;
    private readonly int _key;
    private readonly HashSet<string> _saidDates = [];

    private LabLog(string fileName, List<LogLine> lines, string? key)
    {
        _fileName = fileName;
        lines.RemoveAll(line => line.Cells.All(cell => cell is ""));

        int heading = FindHeadings(lines, key is null ? UsualKeys : [key]);
        if (heading < 0 || heading == lines.Count - 1)
            throw PalsException.BadFile(
                fileName,
                "a log needs a row of headings, and below it a row for each spectrum. Check the file."
            );

        _headings = Array.ConvertAll(lines[heading].Cells, TextOf);
        _rows = [.. lines.Skip(heading + 1)];
        RequireTable();
        var all = new WrittenValues(_rows.SelectMany(row => row.Cells).OfType<string>());
        IEnumerable<string> Texts(int c) => _rows.Select(row => row.Cells.ElementAtOrDefault(c)).OfType<string>();
        _key = key is null ? UsualKey() : IndexOf(key);
        bool MayBeLabels(int c) => c != _key && Headings.Split(_headings[c]) is null;
        _values = [.. _headings.Select((_, c) => new WrittenValues(Texts(c), all, MayBeLabels(c)))];
        if (_key < 0)
            throw PalsException.BadConfig(
                "-Key",
                $"{fileName} has no column {Lines.Quote(key)}. {Spelling.Suggest(key!, _headings)}"
            );
    }

    /// <summary>Text that is not Unicode is in <paramref name="codePage"/>, or by default in this machine's.</summary>
    public static LabLog Read(string path, string? key, Encoding? codePage, Action<string> warn)
    {
        byte[] bytes = InputFile.ReadBytes(path, Limits.LogBytes);
        string name = Path.GetFileName(path);
        List<LogLine> lines = Workbooks.IsOne(bytes)
            ? LogFile.OfWorkbook(bytes, name, warn)
            : LogFile.OfText(bytes, name, codePage ?? InputFile.LocalCodePage);
        return new LabLog(name, lines, key);
    }

    public Dictionary<string, object?> For(NamedItem item, Action<string> warn)
    {
        LogLine[] rows = InNearestFolder(RowsOf(item), item);
        if (rows.Length != 1)
        {
            string found =
                rows.Length == 0
                    ? "no row"
                    : $"a row on each of the lines {string.Join(" and ", rows.Select(row => row.Number))}";
            throw PalsException.CannotAnalyse(
                item.Label,
                $"{_fileName} has {found} for it in the column {Lines.Quote(_headings[_key])}, so it gets no "
                    + "property. Give it exactly one, or pass another -Key."
                    + (
                        Ascii.IsValid(item.Name)
                            ? ""
                            : " If the log is from another language's Windows, pass -CodePage."
                    )
            );
        }

        Dictionary<string, object?> properties = [];
        foreach ((int c, string heading) in _headings.Index().Where(column => column.Index != _key))
        {
            object cell = rows[0].Cells.ElementAtOrDefault(c) ?? "";
            if (heading.Length == 0)
            {
                // A first column without a heading only numbers the rows.
                if (c > 0 && cell is not "")
                    warn(
                        $"{item.Label}: {Lines.Quote(TextOf(cell))} in {_fileName}, line {rows[0].Number}, is left "
                            + "out, because its column has no heading. Give it one."
                    );
                continue;
            }

            string? doubt = null;
            properties[heading] = cell is string text ? _values[c].Read(text, out doubt) : cell;
            if (properties[heading] is double number && Dates.OfNumber(heading, number) is { } date)
            {
                properties[heading] = date;
                if (_saidDates.Add(heading))
                    warn(
                        $"{_fileName}: its column {heading} holds numbers, which are read as dates: "
                            + $"{TextOf(cell)} is {Dates.Text(date)}. Check that."
                    );
            }
            if (doubt is not null)
                warn(
                    $"{item.Label}: its {heading} in {_fileName}, line {rows[0].Number}, stays text, because "
                        + $"{Lines.Quote(TextOf(cell))} {doubt}."
                );
        }

        return properties;
    }

    private static string TextOf(object? cell) => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";

    /// <summary>
    /// Above the headings, a title has a single cell and a remark starts with #. Names for groups of columns fill fewer
    /// cells than the line below them, which names the key.
    /// </summary>
    private static int FindHeadings(List<LogLine> lines, string[] keys)
    {
        static int Filled(LogLine line) => line.Cells.Count(cell => cell is not "");
        static bool IsRemark(LogLine line) => TextOf(line.Cells[0]).StartsWith("# ", StringComparison.Ordinal);
        bool NamesKey(LogLine line) =>
            line.Cells.Select(TextOf).Intersect(keys, StringComparer.OrdinalIgnoreCase).Any();

        int first = lines.FindIndex(line => Filled(line) > 1 && !IsRemark(line));
        int named = lines.FindIndex(line => Filled(line) > 1 && !IsRemark(line) && NamesKey(line));
        bool isBelowGroups = named > first && lines[first..named].All(line => Filled(line) < Filled(lines[named]));
        return isBelowGroups ? named : first;
    }

    private int IndexOf(string heading) =>
        Array.FindIndex(_headings, one => one.Equals(heading, StringComparison.OrdinalIgnoreCase));

    private int UsualKey() =>
        UsualKeys
            .Select(IndexOf)
            .FirstOrDefault(index => index >= 0, Array.FindIndex(_headings, heading => heading.Length > 0));

    private void RequireTable()
    {
        var named = _headings
            .Where(heading => heading.Length > 0)
            .GroupBy(name => name, StringComparer.OrdinalIgnoreCase);
        if (named.FirstOrDefault(same => same.Count() > 1) is { Key: var twice })
            throw PalsException.BadFile(_fileName, $"two columns have the heading {Lines.Quote(twice)}. Rename one.");

        // An unquoted decimal comma would move all cells after it.
        if (Array.Find(_rows, row => row.Cells.Skip(_headings.Length).Any(cell => cell is not "")) is { } wide)
            throw PalsException.BadFile(
                $"{_fileName}, line {wide.Number}",
                "this row has more cells than there are headings. Add a heading, or put numbers with a decimal "
                    + "comma in quotes."
            );
    }

    /// <summary>
    /// Of rows for files of one name, those whose path ends in the most folders that the item's does.
    /// </summary>
    private LogLine[] InNearestFolder(LogLine[] rows, NamedItem item)
    {
        static IEnumerable<string> Folders(string path) => Enumerable.Reverse(path.Split('/', '\\')).Skip(1);
        int Common(LogLine row) =>
            Folders(TextOf(row.Cells[_key]))
                .Zip(Folders(item.Path ?? ""), StringComparer.OrdinalIgnoreCase.Equals)
                .TakeWhile(isSame => isSame)
                .Count();
        return rows.GroupBy(Common).MaxBy(alike => alike.Key)?.ToArray() ?? [];
    }

    /// <summary>
    /// The key is the property of its name where the item has one, such as a run's number, and else the item's name.
    /// The closest kind of match counts: a log may list a.Spe and a.txt.
    /// </summary>
    private LogLine[] RowsOf(NamedItem item)
    {
        object? own = item
            .Properties.FirstOrDefault(property =>
                property.Key.Equals(_headings[_key], StringComparison.OrdinalIgnoreCase)
            )
            .Value;
        static bool Same(string? a, string b) => b.Equals(a, StringComparison.OrdinalIgnoreCase);
        static string LastPart(object cell) => TextOf(cell).Split('/', '\\')[^1];
        Func<object, bool>[] tests = own is not null
            ?
            [
                cell =>
                    Same(
                        TextOf(own),
                        TextOf(cell is string text && own is not string ? _values[_key].Read(text, out _) : cell)
                    ),
            ]
            :
            [
                cell => Same(item.Label, LastPart(cell)) || Same(item.Name, LastPart(cell)),
                cell => Same(item.FileName, LastPart(cell)),
                cell => cell is double number && Numbers.TryParse(item.Name, out double name) && number == name,
                cell =>
                    item.FileName is null
                    && Same(item.Name, Path.GetFileNameWithoutExtension(LastPart(cell)))
                    && Path.GetExtension(LastPart(cell)).Any(char.IsLetter),
            ];
        IEnumerable<LogLine[]> found = tests.Select(test =>
            Array.FindAll(_rows, row => _key < row.Cells.Length && test(row.Cells[_key]))
        );
        return found.FirstOrDefault(rows => rows.Length > 0, []);
    }
}
