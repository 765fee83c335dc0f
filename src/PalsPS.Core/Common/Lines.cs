using System.Runtime.CompilerServices;

namespace PalsPS.Common;

/// <summary>A cursor over decoded text that knows its line number. Copy it to look ahead.</summary>
/// <param name="linesBefore">Where the text is a piece of its file, the number of lines before it.</param>
internal struct Lines(string fileName, string text, int linesBefore = 0)
{
    private const int LongestQuote = 40;

    private int _next;

    public readonly string FileName => fileName;

    /// <summary>The number, from 1, of the line last read.</summary>
    public int Number { get; private set; } = linesBefore;

    public readonly string Place => $"{fileName}, line {Number}";

    /// <summary>The number of lines not yet read.</summary>
    public readonly int Remaining =>
        _next >= text.Length ? 0 : text.AsSpan(_next, text.Length - _next - 1).Count('\n') + 1;

    public bool Read(out ReadOnlySpan<char> line)
    {
        line = default;
        if (_next >= text.Length)
            return false;
        ReadOnlySpan<char> rest = text.AsSpan(_next);
        int end = rest.IndexOf('\n');
        line = end < 0 ? rest : rest[..end];
        _next += line.Length + 1;
        Number++;
        return true;
    }

    /// <summary>Reads the next line that is not blank, trimmed.</summary>
    public bool ReadFilled(out ReadOnlySpan<char> line)
    {
        while (Read(out line))
        {
            line = line.Trim();
            if (!line.IsEmpty)
                return true;
        }
        return false;
    }

    /// <summary>
    /// Reads lines for as long as each holds one plain number, and there is room. Gives their number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ReadLoneNumbers(Span<double> numbers)
    {
        ReadOnlySpan<char> rest = text.AsSpan(Math.Min(_next, text.Length));
        int count = 0;
        while (count < numbers.Length)
        {
            ReadOnlySpan<char> line = rest;
            while (line is [' ', ..])
                line = line[1..];
            int length = Numbers.ReadPlain(line, out double number);
            if (length == 0 || line[length..] is not ['\n', ..] || Numbers.MayHaveThousandsMark(line[..length]))
                break;
            numbers[count++] = number;
            rest = line[(length + 1)..];
        }

        _next = text.Length - rest.Length;
        Number = Number + count;
        return count;
    }

    public readonly PalsException Error(string message) => PalsException.BadFile(Place, message);

    /// <summary>A piece of the user's text, cut to fit in a message.</summary>
    public static string Quote(ReadOnlySpan<char> piece)
    {
        piece = piece.Trim();
        string shown = piece.Length > LongestQuote ? $"{piece[..(LongestQuote - 3)]}..." : piece.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}'";
    }
}
