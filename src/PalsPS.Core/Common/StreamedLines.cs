namespace PalsPS.Common;

/// <summary>The lines of a text of any length, of which only a buffer's worth is in memory at a time.</summary>
internal sealed class StreamedLines(TextReader text, string fileName)
{
    public const int LongestLine = 1 << 16;

    private readonly char[] _buffer = new char[LongestLine];
    private int _start;
    private int _end;
    private long _number;
    private bool _afterReturn;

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
                _number++;
                return true;
            }

            if (!Refill())
                return ReadRest(out line);
        }
    }

    /// <summary>An error at the line that was read last.</summary>
    public PalsException Error(string message) =>
        PalsException.BadFile(Invariant($"{fileName}, line {Math.Max(_number, 1)}"), message);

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
        _number += line.IsEmpty ? 0 : 1;
        return !line.IsEmpty;
    }
}
