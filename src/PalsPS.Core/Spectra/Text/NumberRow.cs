using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using PalsPS.Common;

namespace PalsPS.Spectra.Text;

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

    /// <summary>Set for a list of events, in which a cell such as TRUE or N/A is read as NaN.</summary>
    public bool TakesFlags { get; init; }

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
        if (TryPlainRow(line))
            return RowKind.Numbers;
        Clear();
        return ParseCells(line.Trim());
    }

    /// <summary>A cell's bit in <see cref="MaybeThousands"/>. Cells beyond its 64 have none.</summary>
    public static ulong Bit(int cell) => cell < 8 * sizeof(ulong) ? 1UL << cell : 0;

    /// <summary>
    /// True for text that starts as programs write a number they lack. A spreadsheet's #N/A or #VALUE! is no comment:
    /// skipping it would lose a channel.
    /// </summary>
    public static bool IsMissingValue(ReadOnlySpan<char> text) => MissingValue().IsMatch(text);

    [GeneratedRegex(
        @"^(#N/A|#NV|#[A-ZÄÖÜ/0]+[!?]|(?i:nan|n/a|-?inf(inity)?))($|[\s;,""])",
        RegexOptions.CultureInvariant
    )]
    private static partial Regex MissingValue();

    /// <summary>A comma is a decimal mark if something else separates the cells.</summary>
    private static bool CommaIsDecimal(ReadOnlySpan<char> line)
    {
        bool commaSeparates = line.IndexOf(", ") >= 0 || line.IndexOf(",\t") >= 0 || line.IndexOf(" ,") >= 0;
        return !commaSeparates && line.ContainsAny(' ', '\t', ';');
    }

    /// <summary>Takes the next cell off a line, without its quotes. It may be empty.</summary>
    private static ReadOnlySpan<char> TakeCell(ref ReadOnlySpan<char> line, bool decimalComma)
    {
        int start = 0;
        while (start < line.Length && line[start] != '"' && Separators.Contains(line[start]))
            start++;
        bool quoted = start < line.Length && line[start] == '"';
        line = line[(quoted ? start + 1 : start)..];

        int end = quoted ? line.IndexOf('"') : line.IndexOfAny(decimalComma ? SeparatorsButComma : Separators);
        ReadOnlySpan<char> cell = end < 0 ? line : line[..end];
        line = line[cell.Length..];
        if (quoted && !line.IsEmpty)
            line = line[1..];
        return cell.Trim();
    }

    private void Clear()
    {
        Cells.Clear();
        MaybeThousands = 0;
    }

    private void Add(ReadOnlySpan<char> cell, double value)
    {
        if (Numbers.MayHaveThousandsMark(cell))
            MaybeThousands |= Bit(Cells.Count);
        Cells.Add(value);
    }

    /// <summary>The usual line: usual cells between spaces or tabs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryPlainRow(ReadOnlySpan<char> line)
    {
        Clear();
        while (!line.IsEmpty && Cells.Count <= Limits.Channels)
        {
            if (line[0] is ' ' or '\t')
            {
                line = line[1..];
                continue;
            }

            int length = Numbers.ReadPlain(line, out double value);
            if (length == 0 || (length < line.Length && line[length] is not (' ' or '\t')))
                return false;
            Add(line[..length], value);
            line = line[length..];
        }

        return Cells.Count > 0;
    }

    private RowKind ParseCells(ReadOnlySpan<char> line)
    {
        if (line.IndexOf('#') is >= 0 and int remark && !IsMissingValue(line[remark..]))
            line = line[..remark].TrimEnd();
        if (line.StartsWith('%') || line.StartsWith('!') || line.StartsWith("//"))
            return RowKind.Empty;

        bool semicolon = line.StartsWith(';');
        bool decimalComma = DecimalComma || CommaIsDecimal(line);
        while (!line.IsEmpty && Cells.Count <= Limits.Channels)
        {
            ReadOnlySpan<char> cell = TakeCell(ref line, decimalComma);
            if (cell.IsEmpty)
                continue;
            bool isNumber =
                Numbers.ReadPlain(cell, out double value) == cell.Length || Numbers.TryParse(cell, out value);
            if (!isNumber && TakesFlags && (bool.TryParse(cell, out _) || IsMissingValue(cell)))
            {
                value = double.NaN;
            }
            else if (!isNumber)
            {
                Offender = Lines.Quote(cell);
                return semicolon ? RowKind.Empty : RowKind.Text;
            }
            Add(cell, value);
        }

        // A leading semicolon is a comment, unless it is the empty first cell of a spreadsheet's row.
        return Cells.Count == 0 || (semicolon && Cells.Count == 1) ? RowKind.Empty : RowKind.Numbers;
    }
}
