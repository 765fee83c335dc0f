using PalsPS.Common;

namespace PalsPS.Spectra.Tables;

/// <summary>Tells counts that run along the lines from several curves side by side.</summary>
internal static class RowLayout
{
    /// <summary>
    /// With fewer cells to a line, a short last one is more likely a file of columns that was cut off.
    /// </summary>
    private const int LeastInRow = 4;

    /// <summary>In standard deviations of a sum of χ² terms: far beyond chance.</summary>
    private const double ClearSigmas = 5;

    public static bool HasChannelLabels(NumberTable table) =>
        table.Width >= NumberTable.LongLine && table.HasChannelLabels;

    /// <paramref name="mayBeFull"/> allows a table without a short last line, which several curves would give too.
    public static bool Holds(NumberTable table, bool mayBeFull)
    {
        if (table.Rows == 1)
            return table.Width >= Limits.MinChannels;
        if (HasChannelLabels(table))
            return true;
        if (table.Width < LeastInRow || table.IsRegular(0, table.WholeRows))
            return false;
        if (table.EndsShort || table.TouchingCounts() is not null)
            return true;
        return mayBeFull && table.WholeRows == table.Rows && RunsOnFromLineToLine(table);
    }

    /// <summary>
    /// Along the lines, a line's first count follows the last of the line before, and is nearer to it than to the count
    /// above. In columns the count above is the neighbour.
    /// </summary>
    private static bool RunsOnFromLineToLine(NumberTable table)
    {
        // For two counts of one mean this is a χ² term, with a mean of 1 and a variance of 2.
        static double Distance(double a, double b) => a + b > 0 ? (a - b) * (a - b) / (a + b) : 0;
        double fromAbove = 0;
        double fromLineEnd = 0;
        for (int row = 1; row < table.Rows; row++)
        {
            fromAbove += Distance(table[row, 0], table[row - 1, 0]);
            fromLineEnd += Distance(table[row, 0], table[row - 1, table.Width - 1]);
        }

        // What the slope adds goes with the square of the distance, so along the lines it is many times larger above.
        double slopeToLineEnd = Math.Max(0, fromLineEnd - table.Rows);
        double noise = Math.Sqrt(2 * 2 * table.Rows);
        return fromAbove - fromLineEnd > slopeToLineEnd + ClearSigmas * noise;
    }
}
