using PalsPS.Common;
using PalsPS.Spectra.Text;

namespace PalsPS.Spectra.Readers;

/// <summary>
/// The part of Fortran's input formats that spectra use: I, F, E and G fields, X, /, repeats and groups, or * for free
/// format.
/// </summary>
internal sealed class FortranFormat
{
    // Far beyond any real format; they bound the memory and the recursion that a damaged one can ask for.
    private const int MostItems = 10_000;
    private const int MostDepth = 8;

    // The kinds of item, beside 'X' for a column that is skipped.
    private const char NumberField = 'N';
    private const char NewLine = '/';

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
        if (_at != _text.Length || !_items.Skip(_reversion).Any(item => item.Kind == NumberField))
            throw Unknown();
    }

    public double[] Read(ref Lines lines, int channels)
    {
        List<double> counts = [];
        for (int first = 0; counts.Count < channels; first = _reversion)
        {
            if (_free)
                ReadFreeLine(ref lines, counts, channels);
            else
                ReadFields(ref lines, first, counts, channels);
        }

        return [.. counts];
    }

    private static void ReadFreeLine(ref Lines lines, List<double> counts, int channels)
    {
        var row = new NumberRow();
        if (row.Parse(NextLine(ref lines, counts.Count, channels)) == RowKind.Text)
            throw lines.Error($"{row.Offender} is not a count. Correct it.");
        foreach (double cell in row.Cells.Take(channels - counts.Count))
            counts.Add(Checked(cell, lines));
    }

    private static double Checked(double count, Lines lines) =>
        CountRules.IsCount(count) ? count : throw CountRules.NotACount(lines.Place, count);

    /// <summary>One pass through the format, from its item <paramref name="first"/> on.</summary>
    private void ReadFields(ref Lines lines, int first, List<double> counts, int channels)
    {
        ReadOnlySpan<char> line = NextLine(ref lines, counts.Count, channels);
        for (int next = first; next < _items.Count && counts.Count < channels; next++)
        {
            Item item = _items[next];
            ReadOnlySpan<char> field = line[..Math.Min(item.Width, line.Length)];
            line = item.Kind == NewLine ? NextLine(ref lines, counts.Count, channels) : line[field.Length..];
            if (item.Kind != NumberField)
                continue;

            if (!Numbers.TryParse(field, out double count))
            {
                throw lines.Error(
                    $"{Lines.Quote(field)} is not a count, where {_text} puts channel {counts.Count + 1} of "
                        + $"{channels}. Check the format and the number of channels."
                );
            }

            // Without a point of its own, a field has one where the format says.
            if (!field.Contains('.'))
                count /= Math.Pow(10, item.Decimals);
            counts.Add(Checked(count, lines));
        }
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
            char kind = _at < _text.Length && depth < MostDepth ? _text[_at++] : throw Unknown();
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
            else if (kind is NewLine or 'X')
            {
                _items.Add(new Item(kind, 1, 0));
            }
            else if (kind is 'I' or 'F' or 'E' or 'G' && Number() is > 0 and int width)
            {
                int decimals = Decimals();
                _items.Add(new Item(NumberField, width, kind == 'I' ? 0 : decimals));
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
        {
            if (number > MostItems)
                throw Unknown();
            number = 10 * (number ?? 0) + (_text[_at] - '0');
        }

        return number;
    }

    private PalsException Unknown() =>
        PalsException.BadFile(
            _place,
            $"the Fortran format {Lines.Quote(_text)} is not understood. Use I, F, E, G, X and / only, as in (10i7)."
        );

    private readonly record struct Item(char Kind, int Width, int Decimals);
}
