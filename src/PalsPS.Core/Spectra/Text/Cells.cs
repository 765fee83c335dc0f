using System.Collections.Concurrent;
using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using PalsPS.Common;

namespace PalsPS.Spectra.Text;

/// <summary>Splits a line of a table that may hold text into its cells.</summary>
internal static class Cells
{
    private static readonly ConcurrentDictionary<char, CsvConfiguration> Dialects = new();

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
        using var parser = new CsvParser(new StringReader(line), Dialects.GetOrAdd(separator, Dialect));
        IEnumerable<string> cells = parser.Read() ? parser.Record! : [];
        return [.. cells.Select(cell => cell.Trim()).Where(cell => separator != ' ' || cell.Length > 0)];
    }

    public static CsvConfiguration Dialect(char separator) =>
        new(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = separator == ' ' ? [] : [' '],
        };
}
