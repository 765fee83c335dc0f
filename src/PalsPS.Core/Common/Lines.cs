namespace PalsPS;

/// <summary>A cursor over decoded text that knows its line number. Copy it to look ahead.</summary>
internal struct Lines(string fileName, string text)
{
    private int _next;

    public readonly string FileName => fileName;

    /// <summary>The number, from 1, of the line last read.</summary>
    public int Number { get; private set; }

    public readonly string Place => $"{fileName}, line {Number}";

    public bool Read(out ReadOnlySpan<char> line)
    {
        line = default;
        if (_next >= text.Length) return false;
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
            if (!line.IsEmpty) return true;
        }
        return false;
    }

    public readonly PalsException Error(string message) => PalsException.BadFile(Place, message);

    /// <summary>A piece of the user's text, cut to fit in a message.</summary>
    public static string Quote(ReadOnlySpan<char> piece)
    {
        piece = piece.Trim();
        string shown = piece.Length > 40 ? $"{piece[..37]}..." : piece.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}'";
    }
}
