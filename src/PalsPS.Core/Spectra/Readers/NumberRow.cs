using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace PalsPS;

internal enum RowKind
{
    Empty,
    Numbers,
    Text,
}

/// <summary>
/// Splits one line into numbers, whichever of the usual separators, quotes and decimal marks it uses.
/// </summary>
internal sealed partial class NumberRow
{
    private static readonly SearchValues<char> Separators = SearchValues.Create(" \t;,\"\u00a0");
    private static readonly SearchValues<char> SeparatorsButComma = SearchValues.Create(" \t;\"\u00a0");

    /// <summary>
    /// Set where the file is known to write decimal commas, so that "12,5" alone on a line is one number.
    /// </summary>
    public bool DecimalComma { get; set; }

    public List<double> Cells { get; } = [];

    /// <summary>The cell that made the last line text.</summary>
    public string Offender { get; private set; } = "";

    /// <summary>
    /// Bit c is set if cell c was written like 1.234 or 12,345, which may be a whole number with a thousands mark.
    /// </summary>
    public ulong MaybeThousands { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowKind Parse(ReadOnlySpan<char> line)
    {
        Cells.Clear();
        MaybeThousands = 0;
        if (!TryWhole(line, out double whole))
            return ParseCells(line.Trim());
        Cells.Add(whole);
        return RowKind.Numbers;
    }

    /// <summary>
    /// True for text that starts as programs write a number they lack. A spreadsheet's #N/A or #VALUE! is no comment:
    /// skipping it would lose a channel.
    /// </summary>
    public static bool IsMissingValue(ReadOnlySpan<char> text) => MissingValue().IsMatch(text);

    [GeneratedRegex(
        @"^(#N/A|#NV|#[A-ZÄÖÜ/0]+[!?]|(?i:nan|n/a|-?inf(inity)?))($|[\t;,""])",
        RegexOptions.CultureInvariant
    )]
    private static partial Regex MissingValue();

    /// <summary>The usual cell: digits only, perhaps after spaces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryWhole(ReadOnlySpan<char> text, out double value)
    {
        int i = 0;
        long number = 0;
        while (i < text.Length && text[i] == ' ')
            i++;
        int first = i;
        for (; i < text.Length && char.IsAsciiDigit(text[i]); i++)
            number = 10 * number + (text[i] - '0');
        value = number;
        return i == text.Length && i - first is > 0 and < 16;
    }

    /// <summary>A comma is a decimal mark if something else separates the cells.</summary>
    private static bool CommaIsDecimal(ReadOnlySpan<char> line)
    {
        if (
            line.Contains(", ", StringComparison.Ordinal)
            || line.Contains(",\t", StringComparison.Ordinal)
            || line.Contains(" ,", StringComparison.Ordinal)
        )
        {
            return false;
        }
        return line.ContainsAny(' ', '\t', ';');
    }

    private RowKind ParseCells(ReadOnlySpan<char> line)
    {
        if (line.IndexOf('#') is >= 0 and int remark && !IsMissingValue(line[remark..]))
            line = line[..remark].TrimEnd();
        if (line.StartsWith('%') || line.StartsWith('!') || line.StartsWith("//"))
            return RowKind.Empty;

        bool semicolon = line.StartsWith(';');
        bool decimalComma = DecimalComma || CommaIsDecimal(line);
        while (true)
        {
            int skip = 0;
            while (skip < line.Length && line[skip] != '"' && Separators.Contains(line[skip]))
                skip++;
            line = line[skip..];
            if (line.IsEmpty)
                break;
            if (Cells.Count > Limits.Channels)
                return RowKind.Numbers;

            bool quoted = line[0] == '"';
            if (quoted)
                line = line[1..];
            int end = quoted ? line.IndexOf('"') : line.IndexOfAny(decimalComma ? SeparatorsButComma : Separators);
            ReadOnlySpan<char> cell = (end < 0 ? line : line[..end]).Trim();
            line = end < 0 ? [] : line[(quoted ? end + 1 : end)..];
            if (cell.IsEmpty)
                continue;
            if (!TryWhole(cell, out double value) && !Numbers.TryParse(cell, out value))
            {
                Offender = Lines.Quote(cell);
                return semicolon ? RowKind.Empty : RowKind.Text;
            }
            if (
                cell.Length is >= 5 and <= 7
                && cell[^4] is '.' or ','
                && cell[0] != '0'
                && !cell.ContainsAny('e', 'E')
                && Cells.Count < 64
            )
            {
                MaybeThousands |= 1UL << Cells.Count;
            }
            Cells.Add(value);
        }

        // A leading semicolon is a comment, unless it is the empty first cell of a spreadsheet's row.
        return Cells.Count == 0 || (semicolon && Cells.Count == 1) ? RowKind.Empty : RowKind.Numbers;
    }
}
