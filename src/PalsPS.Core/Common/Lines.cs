using System.Runtime.CompilerServices;

namespace PalsPS.Common;

/// <summary>A cursor over decoded text that knows its line number. Copy it to look ahead.</summary>
/// <param name="linesBefore">Where the text is a piece of its file, the number of lines before it.</param>
internal struct Lines(string fileName, string text, int linesBefore = 0)
{
    /// <summary>Whole numbers of up to this many digits are exact in a double.</summary>
    public const int MostDigits = 15;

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
    /// Reads lines for as long as each holds only digits, perhaps after spaces, and there is room. Gives their number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ReadWholeNumbers(Span<double> numbers)
    {
        ReadOnlySpan<char> all = text;
        int count = 0;
        int next = _next;
        for (int i = next; count < numbers.Length; next = ++i)
        {
            long number = 0;
            while ((uint)i < (uint)all.Length && all[i] == ' ')
                i++;
            int first = i;
            for (; (uint)i < (uint)all.Length && char.IsAsciiDigit(all[i]); i++)
                number = 10 * number + (all[i] - '0');
            int digits = i - first;
            bool endsTheLine = i >= all.Length || all[i] == '\n';
            if (digits is 0 or > MostDigits || !endsTheLine)
                break;
            numbers[count++] = number;
        }
        _next = next;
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
