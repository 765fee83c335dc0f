using System.Globalization;
using System.Text.RegularExpressions;
using PalsPS.Common;
using PalsPS.Spectra.Text;

namespace PalsPS.Spectra.Readers;

/// <summary>
/// The part of Fortran's input formats that spectra use: I, F, E and G fields, X, /, repeats and groups, or * for free
/// format.
/// </summary>
internal sealed partial class FortranFormat
{
    /// <summary>Far beyond any real format. It bounds the memory that a damaged one can ask for.</summary>
    private const int MostItems = 10_000;

    // The kinds of item, beside 'X' for a column that is skipped.
    private const char NumberField = 'N';
    private const char NewLine = '/';

    private readonly List<Item> _items = [];
    private readonly string _text;
    private readonly bool _free;

    // When the format runs out, reading goes on with a new line, from its last outermost group.
    private int _reversion;

    public FortranFormat(string text, string place)
    {
        _text = text.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant();
        _free = _text is "*" or "(*)";
        if (_free || (TryParse() && _items.Skip(_reversion).Any(item => item.Kind == NumberField)))
            return;
        throw PalsException.BadFile(
            place,
            $"the Fortran format {Lines.Quote(_text)} is not understood. Use I, F, E, G, X and / only, as in (10i7)."
        );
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

    /// <summary>Writes all repeats out.</summary>
    private bool TryParse()
    {
        Stack<(int Start, int Repeat)> openGroups = [];
        foreach (Match part in Part().Matches(_text))
        {
            int? Number(string name) =>
                part.Groups[name].Success ? int.Parse(part.Groups[name].Value, CultureInfo.InvariantCulture) : null;
            (int start, int repeat) = (_items.Count, Number("repeat") ?? 1);
            char kind = part.Groups["kind"].Value[0];
            if (kind == '(')
                openGroups.Push((start, repeat));
            else if (openGroups.Count == 0)
                return false;
            else if (kind == ')')
                (start, repeat) = openGroups.Pop();
            else if (kind is NewLine or 'X')
                _items.Add(new Item(kind, Width: 1, Decimals: 0));
            else if (Number("width") is { } width)
                _items.Add(new Item(NumberField, width, kind == 'I' ? 0 : Number("decimals") ?? 0));

            if (openGroups.Count == 0)
                return part.Index + part.Length == _text.Length;
            if (kind == ')' && openGroups.Count == 1)
                _reversion = start;
            if (start + repeat * (_items.Count - start) > MostItems)
                return false;
            _items.AddRange(Enumerable.Repeat(_items[start..], repeat - 1).SelectMany(once => once));
        }

        return false;
    }

    /// <summary>The next bracket, comma or item, with its number of repeats.</summary>
    [GeneratedRegex(
        @"\G((?<repeat>0*[1-9][0-9]{0,3})(?![),]))?"
            + @"(?<kind>[(),/X]|[IFEG](?<width>0*[1-9][0-9]{0,3})(\.(?<decimals>[0-9]{1,2}))?(?![0-9]))"
    )]
    private static partial Regex Part();

    private readonly record struct Item(char Kind, int Width, int Decimals);
}
