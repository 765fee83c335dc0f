namespace PalsPS.Common;

/// <summary>The lines of a text of any length, of which only a buffer's worth is in memory at a time.</summary>
internal sealed class StreamedLines(TextReader text, string fileName)
{
    public const int LongestLine = 1 << 16;

    private readonly char[] _buffer = new char[LongestLine];
    private int _start;
    private int _end;
    private bool _afterReturn;

    /// <summary>That of the line that was read last.</summary>
    public long Number { get; private set; }

    /// <summary>A line holds until the next is read.</summary>
    public bool Read(out ReadOnlySpan<char> line)
    {
        while (true)
        {
            // A line feed after a carriage return belongs to the same line end.
            if (_afterReturn && _start < _end)
            {
                _start += _buffer[_start] == '\n' ? 1 : 0;
                _afterReturn = false;
            }

            int length = _buffer.AsSpan(_start.._end).IndexOfAny('\n', '\r');
            if (length >= 0)
            {
                line = _buffer.AsSpan(_start, length);
                _afterReturn = _buffer[_start + length] == '\r';
                _start += length + 1;
                Number++;
                return true;
            }

            if (!Refill())
                return ReadRest(out line);
        }
    }

    /// <summary>An error at a line, by default the one that was read last.</summary>
    public PalsException Error(string message, long? line = null) =>
        PalsException.BadFile(Invariant($"{fileName}, line {Math.Max(line ?? Number, 1)}"), message);

    private bool Refill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        if (_end == LongestLine)
            throw Error(
                $"a line has more than {LongestLine} characters. Save the list as text, with one event to a line."
            );
        int added = text.Read(_buffer.AsSpan(_end));
        _end += added;
        return added > 0;
    }

    private bool ReadRest(out ReadOnlySpan<char> line)
    {
        line = _buffer.AsSpan(_start.._end);
        _start = _end;
        Number += line.IsEmpty ? 0 : 1;
        return !line.IsEmpty;
    }
}
