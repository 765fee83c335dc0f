namespace PalsPS;

/// <summary>
/// The part of Fortran's input formats that spectra use: I, F, E and G fields, X, /, repeats and groups, or * for free
/// format.
/// </summary>
internal sealed class FortranFormat
{
    private const int MostItems = 10_000;

    private readonly List<Item> _items = [];
    private readonly string _text;
    private readonly string _place;
    private readonly bool _free;
    private int _at = 1;

    // When the format runs out, reading goes on with a new line, from its last outermost group.
    private int _reversion;

    public FortranFormat(string text, string place)
    {
        _text = text.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant();
        _place = place;
        _free = _text is "*" or "(*)";
        if (_free)
            return;
        if (!_text.StartsWith('('))
            throw Unknown();
        ParseGroup(0);
        if (_at != _text.Length || !_items.Skip(_reversion).Any(item => item.Kind == 'N'))
            throw Unknown();
    }

    public double[] Read(ref Lines lines, int channels)
    {
        var counts = new List<double>();
        var row = new NumberRow();
        for (int next = 0; counts.Count < channels; next = _reversion)
        {
            ReadOnlySpan<char> line = NextLine(ref lines, counts.Count, channels);
            if (_free)
            {
                if (row.Parse(line) == RowKind.Text)
                    throw lines.Error($"{row.Offender} is not a count. Correct it.");
                foreach (double cell in row.Cells.Take(channels - counts.Count))
                    counts.Add(CountRules.IsCount(cell) ? cell : throw CountRules.NotACount(lines.Place, cell));
            }
            for (; next < _items.Count && counts.Count < channels; next++)
            {
                Item item = _items[next];
                ReadOnlySpan<char> field = line[..Math.Min(item.Width, line.Length)];
                line = item.Kind == '/' ? NextLine(ref lines, counts.Count, channels) : line[field.Length..];
                if (item.Kind != 'N')
                    continue;
                if (!Numbers.TryParse(field, out double count))
                {
                    throw lines.Error(
                        $"{Lines.Quote(field)} is not a count, where {_text} puts channel {counts.Count + 1} of "
                            + $"{channels}. Check the format and the number of channels."
                    );
                }
                if (!field.Contains('.'))
                    count /= Math.Pow(10, item.Decimals);
                counts.Add(CountRules.IsCount(count) ? count : throw CountRules.NotACount(lines.Place, count));
            }
        }
        return [.. counts];
    }

    private static ReadOnlySpan<char> NextLine(ref Lines lines, int read, int channels) =>
        lines.Read(out ReadOnlySpan<char> line) && !PalsfitDataSet.IsHeading(line)
            ? line
            : throw lines.Error(
                $"the counts end after {read} of {channels} channels. If the file was cut short, copy it again."
            );

    private void ParseGroup(int depth)
    {
        while (true)
        {
            int repeat = Number() ?? 1;
            int start = _items.Count;
            char kind = _at < _text.Length && depth < 8 ? _text[_at++] : throw Unknown();
            if (kind == ')')
                return;
            if (kind == ',')
                continue;
            if (kind == '(')
            {
                ParseGroup(depth + 1);
                if (depth == 0)
                    _reversion = start;
            }
            else if (kind is '/' or 'X')
            {
                _items.Add(new Item(kind, 1, 0));
            }
            else if (kind is 'I' or 'F' or 'E' or 'G' && Number() is > 0 and int width)
            {
                _items.Add(new Item('N', width, Decimals() is var decimals && kind == 'I' ? 0 : decimals));
            }
            else
            {
                throw Unknown();
            }

            List<Item> once = _items[start..];
            if (repeat < 1 || start + (long)repeat * once.Count > MostItems)
                throw Unknown();
            for (int i = 1; i < repeat; i++)
                _items.AddRange(once);
        }
    }

    private int Decimals()
    {
        if (_at >= _text.Length || _text[_at] != '.')
            return 0;
        _at++;
        return Number() ?? throw Unknown();
    }

    private int? Number()
    {
        int? number = null;
        for (; _at < _text.Length && char.IsAsciiDigit(_text[_at]); _at++)
            number = number > MostItems ? throw Unknown() : 10 * (number ?? 0) + _text[_at] - '0';
        return number;
    }

    private PalsException Unknown() =>
        PalsException.BadFile(
            _place,
            $"the Fortran format {Lines.Quote(_text)} is not understood. Use I, F, E, G, X and / only, as in (10i7)."
        );

    private readonly record struct Item(char Kind, int Width, int Decimals);
}
