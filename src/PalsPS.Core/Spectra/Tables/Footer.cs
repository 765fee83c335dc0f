using PalsPS.Common;
using PalsPS.Spectra.Text;

namespace PalsPS.Spectra.Tables;

/// <summary>The lines of text after a table.</summary>
internal static class Footer
{
    /// <summary>
    /// Reads to the end. Text that more counts follow is damage within the table, and is refused. Gives a warning's
    /// message if the footer may hold a channel.
    /// </summary>
    public static string? Check(Lines lines, NumberTable table)
    {
        if (table.Ending is not { } first)
            return null;
        var row = new NumberRow();
        bool hasLoneCounts = table.Width is 1 or >= NumberTable.LongLine;
        while (lines.ReadFilled(out ReadOnlySpan<char> line))
        {
            if (row.Parse(line) == RowKind.Numbers && (row.Cells.Count > 1 || hasLoneCounts))
                throw table.NotANumber();
        }

        return EdgeLine.Check(first, table, before: false);
    }
}
