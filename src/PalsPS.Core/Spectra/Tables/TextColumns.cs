using System.Text;
using PalsPS.Common;
using PalsPS.Spectra.Text;

namespace PalsPS.Spectra.Tables;

/// <summary>Takes the columns of text, such as a sample's name or a remark, out of a table.</summary>
internal static class TextColumns
{
    /// <summary>
    /// The text with only the numbers' columns, line for line. Null if it has no table with text in it.
    /// </summary>
    public static string? Removed(string text)
    {
        text = text.Trim(' ', '\t').TrimEnd();
        if (text.AsSpan().Count('\n') is < Limits.MinChannels - 1 or > Limits.Channels)
            return null;
        string[] lines = text.Split('\n');

        // The middle line stands for the table, whatever lies above and below.
        string middle = lines.Skip(lines.Length / 2).First(line => line.Trim().Length > 0);
        char separator = Cells.SeparatorOf(middle);
        List<string> typical = Cells.Of(middle, separator);
        int[] numeric = [.. Enumerable.Range(0, typical.Count).Where(column => IsNumber(typical[column]))];
        if (numeric.Length == 0)
            return null;

        var bare = new StringBuilder();
        int rows = 0;
        bool hasText = false;
        foreach (string line in lines)
        {
            bool isComment = line.TrimStart().StartsWith('#') && !NumberRow.IsMissingValue(line.TrimStart());
            List<string> cells = isComment ? [] : Cells.Of(line, separator);
            bool isRow = IsRow(cells, typical, numeric);
            if (isRow)
                rows++;
            hasText |= isRow && cells.Count(cell => cell.Length > 0) > numeric.Length;

            // Headings, and damaged rows, lose the same cells.
            bool isLikeRow =
                cells.Count == typical.Count
                && numeric.All(column => cells[column].Length > 0)
                && (numeric.Length > 1 || HasSameText(cells, typical, numeric));
            string Kept(int column) => isRow ? cells[column].Replace(',', '.') : cells[column];
            bare.Append(isRow || isLikeRow ? string.Join('\t', numeric.Select(Kept)) : line).Append('\n');
        }

        return hasText && rows >= Limits.MinChannels ? bare.ToString() : null;
    }

    private static bool IsNumber(string cell) => Numbers.TryParse(cell, out _);

    /// <summary>
    /// Beside a lone column of numbers, the text must be the same in every row: a list of settings is no spectrum.
    /// </summary>
    private static bool IsRow(List<string> cells, List<string> typical, int[] numeric)
    {
        IEnumerable<int> numbers = Enumerable.Range(0, cells.Count).Where(column => IsNumber(cells[column]));
        return numbers.SequenceEqual(numeric) && (numeric.Length > 1 || HasSameText(cells, typical, numeric));
    }

    private static bool HasSameText(List<string> cells, List<string> typical, int[] numeric) =>
        cells.Count == typical.Count
        && Enumerable.Range(0, cells.Count).Except(numeric).All(column => cells[column] == typical[column]);
}
