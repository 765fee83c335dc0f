using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Tests;

/// <summary>
/// Whole tables and charts, as tests/expected holds them. Their rows are made up, so each number can be checked by eye.
/// </summary>
internal static class Expected
{
    /// <summary>Text that differs is left in artifacts/actual, to be compared with the expected file.</summary>
    public static void Matches(string name, string text)
    {
        string path = Path.Combine(Reference.Repository, "tests", "expected", name);
        string expected = File.Exists(path) ? File.ReadAllText(path) : "";
        if (text != expected)
        {
            string folder = Directory
                .CreateDirectory(Path.Combine(Reference.Repository, "artifacts", "actual"))
                .FullName;
            File.WriteAllText(Path.Combine(folder, name), text);
        }

        Assert.Equal(expected, text);
    }

    /// <summary>Rows as Import-Csv gives them, from lines whose cells stand between bars.</summary>
    public static SummaryTable Rows(string lines)
    {
        string[][] cells = [.. lines.Split('\n').Select(line => line.Split('|', StringSplitOptions.TrimEntries))];
        var summary = new SummaryTable();
        foreach (string[] values in cells[1..])
        {
            var row = new Row();
            foreach ((string column, string value) in cells[0].Zip(values))
                row[column] = SummaryTable.Typed(column, value);
            summary.Add(row.WithBareNames());
        }

        return summary;
    }
}
