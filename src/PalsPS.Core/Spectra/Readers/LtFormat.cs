using System.Globalization;
using PalsPS.Common;
using PalsPS.Spectra.Tables;

namespace PalsPS.Spectra.Readers;

/// <summary>
/// Four header lines (title, ns per channel, a key number, FWHM in ns), then the counts, one or many to a line.
/// </summary>
internal sealed class LtFormat : ISpectrumFormat
{
    /// <summary>The ns per channel, a key number and the FWHM.</summary>
    private const int HeaderNumbers = 3;

    /// <summary>In ns. No channel and no resolution is this wide, so a larger number is a count.</summary>
    private const double WidestTime = 10;

    /// <summary>Blank lines and comments may stand between the header's four, but not without end.</summary>
    private const int MostHeaderLines = 100;

    public string Name => "lt";

    public bool Recognises(SpectrumSource source)
    {
        if (source.Text is null)
            return false;
        Lines lines = source.Lines;
        (_, List<string> cells) = ReadHeader(ref lines);
        List<double> numbers = cells.ConvertAll(NumberIn);

        // Counts are not written as 1.0 and then as 0. We write a width like that where it could pass for a count.
        if (cells is [var first, "0", _] && HasIdleZero(first))
            return CountRules.IsWidth(numbers[0]);
        if (numbers is not [> 0 and < WidestTime and var width, var key, >= 0 and < WidestTime and var fwhm])
            return false;
        if (width % 1 == 0 && fwhm % 1 == 0)
            return key == 0 && HasUsualLength(lines);

        // A bare column of small fractional counts starts in the same way, but has no whole number here.
        return key % 1 == 0 || (lines.ReadFilled(out ReadOnlySpan<char> line) && !line.ContainsAny('.', ','));
    }

    public IReadOnlyList<PalsSpectrum> Read(SpectrumSource source)
    {
        Lines lines = source.Lines;
        (string title, List<string> cells) = ReadHeader(ref lines);
        if (cells.ConvertAll(NumberIn) is not [var width, _, var fwhm] || !CountRules.IsWidth(width) || fwhm < 0)
        {
            throw lines.Error(
                "an LT file starts with four lines: a title, the ns per channel, a key number and the FWHM in ns. "
                    + "Restore them, or pass another -Format."
            );
        }
        bool decimalComma = cells.Exists(cell => cell.Contains(','));
        var table = new NumberTable(ref lines, decimalComma, mayEndInText: true);
        string? doubt = Footer.Check(lines, table);
        bool axis = table.Width > 1 && table.Rows >= Limits.MinChannels && table.IsRegular(0, table.Rows - 1);
        if (axis && table.Width > 2 && !table.HasChannelLabels)
        {
            throw PalsException.BadFile(
                table.PlaceOf(row: 0),
                "an axis and several columns follow the LT header, where only counts belong. "
                    + "Remove the header, and pass -Curve and -ChannelWidth."
            );
        }
        double[] counts = table.CountsByRows(labels: axis ? 1 : 0);
        var spectrum = new PalsSpectrum(source.FileName, Name, counts)
        {
            Title = title,
            ChannelWidth = width,
            Fwhm = fwhm > 0 ? fwhm : null,
        };
        return [doubt is null ? spectrum : spectrum.Noting(WarningCodes.SkippedLine, doubt)];
    }

    /// <summary>The header that this format recognises as its own, whatever the width and the FWHM are.</summary>
    public static string Header(string title, double width, double fwhm)
    {
        string text = width.ToString("0.0################", CultureInfo.InvariantCulture);
        bool mayBeCount = width >= WidestTime || fwhm >= WidestTime;
        string idleZero = mayBeCount && !HasIdleZero(text) ? "0" : "";
        return $"{title}\n{text}{idleZero}\n0\n{Numbers.Exact(fwhm)}\n";
    }

    private static bool HasIdleZero(string number) =>
        number.EndsWith('0') && number.AsSpan().ContainsAny('.', ',') && !number.AsSpan().ContainsAny('e', 'E');

    private static double NumberIn(string cell) => Numbers.TryParse(cell, out double number) ? number : double.NaN;

    /// <summary>
    /// Three whole numbers are a header if just the lines after them have an analyser's number of channels.
    /// </summary>
    private static bool HasUsualLength(Lines rest)
    {
        int count = 0;
        while (rest.ReadFilled(out _))
            count++;
        return CountRules.IsUsualLength(count) && !CountRules.IsUsualLength(count + HeaderNumbers);
    }

    private static (string Title, List<string> Numbers) ReadHeader(ref Lines lines)
    {
        string? title = null;
        List<string> numbers = [];
        while (
            numbers.Count < HeaderNumbers
            && lines.Number < MostHeaderLines
            && lines.ReadFilled(out ReadOnlySpan<char> line)
        )
        {
            // A spreadsheet pads each line with the separators of its widest row.
            ReadOnlySpan<char> cell = line.TrimEnd(",;\t ").Trim('"');
            if (cell.IsEmpty)
                continue;
            if (title is not null)
                cell = WithoutRemark(cell);
            bool isNumber = Numbers.TryParse(cell, out double number);

            // A title may be a number, such as a temperature; but after a blank title line, the first number is the
            // width.
            bool pastTitle = title is not null || numbers.Count > 0;
            if (isNumber && (pastTitle || (lines.Number > 1 && number is > 0 and < 1)))
            {
                numbers.Add(cell.Trim().ToString());
            }
            else if (numbers.Count == 0)
            {
                title ??= cell.ToString();
            }
            else if (line[0] is not ('#' or ';'))
            {
                break;
            }
        }
        return (title ?? "", numbers);
    }

    /// <summary>A ';' starts a remark only if words follow; otherwise it separates cells.</summary>
    private static ReadOnlySpan<char> WithoutRemark(ReadOnlySpan<char> cell)
    {
        int mark = cell.IndexOfAny('#', ';');
        return mark > 0 && cell[mark..].ContainsAnyInRange('A', 'z') ? cell[..mark] : cell;
    }
}
