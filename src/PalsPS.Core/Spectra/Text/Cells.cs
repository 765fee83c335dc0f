using PalsPS.Common;

namespace PalsPS.Spectra.Text;

/// <summary>Splits a line of a table that may hold text into its cells.</summary>
internal static class Cells
{
    /// <summary>
    /// A tab or a semicolon never stands within a number, and a comma may, so they are tried in that order.
    /// </summary>
    public static char SeparatorOf(string line)
    {
        string unquoted = string.Concat(line.Split('"').Where((_, piece) => piece % 2 == 0));
        if (unquoted.Contains('\t'))
            return '\t';
        if (unquoted.Contains(';'))
            return ';';

        // In "film 0,05 12" the spaces separate, and in "film A,0.05,12" the commas do.
        int NumbersBy(char separator) =>
            Of(line, separator).Count(cell => !cell.EndsWith(',') && Numbers.TryParse(cell, out _));
        return unquoted.Contains(',') && NumbersBy(',') >= NumbersBy(' ') ? ',' : ' ';
    }

    /// <summary>The cells without their quotes. Several spaces in a row separate once.</summary>
    public static List<string> Of(string line, char separator)
    {
        List<string> cells = [];
        bool quoted = false;
        int start = 0;
        for (int i = 0; i <= line.Length; i++)
        {
            if (i < line.Length && line[i] == '"')
                quoted = !quoted;
            if (i < line.Length && (quoted || line[i] != separator))
                continue;
            if (separator != ' ' || i > start)
                cells.Add(line[start..i].Trim().Trim('"'));
            start = i + 1;
        }

        return cells;
    }
}
