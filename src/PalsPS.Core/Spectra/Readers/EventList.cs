using System.Security.Cryptography;
using PalsPS.Common;
using PalsPS.Spectra.Events;
using PalsPS.Spectra.Tables;
using PalsPS.Spectra.Text;

namespace PalsPS.Spectra.Readers;

/// <summary>
/// A digitizer's list of events, with one time difference to a line, perhaps beside energies. It may run to gigabytes,
/// so it is counted into channels while it is read.
/// </summary>
internal sealed class EventList
{
    public const string Name = "events";

    /// <summary>The first this many times show in which steps they are written.</summary>
    private const int Sampled = 10_000;

    private readonly StreamedLines _lines;
    private readonly ReadOptions _options;
    private readonly double _width;
    private readonly NumberRow _row = new() { TakesFlags = true };
    private readonly List<string> _titles = [];

    private EventList(StreamedLines lines, ReadOptions options, double width) =>
        (_lines, _options, _width) = (lines, options, width);

    public static PalsSpectrum Read(string path, ReadOptions options)
    {
        string name = Path.GetFileName(path);
        double width = options.ChannelWidth
            ?? throw PalsException.BadFile(
                name,
                "a list of events has no channels yet. Pass -ChannelWidth (ns), or set channel_width under [spectrum]. "
                    + "A twentieth of the resolution's FWHM is fine enough."
            );

        return InputFile.Streamed(path, stream =>
        {
            using var hash = SHA256.Create();
            using var hashed = new CryptoStream(stream, hash, CryptoStreamMode.Read);
            using var text = new StreamReader(hashed, bufferSize: StreamedLines.LongestLine);
            PalsSpectrum spectrum = new EventList(new StreamedLines(text, name), options, width).Count(name);
            return spectrum with { Sha256 = Convert.ToHexStringLower(hash.Hash!) };
        });
    }

    private PalsSpectrum Count(string name)
    {
        ReadToFirstEvent();
        int columns = _row.Cells.Count;
        int column = TimeColumn(columns);
        double unit = UnitOf(column, columns);
        RefuseDamagedEvent(columns);

        using IEnumerator<double> times = Times(column, columns).GetEnumerator();
        List<double> sample = [];
        List<long> sampledLines = [];
        while (sample.Count < Sampled && times.MoveNext())
        {
            sample.Add(times.Current);
            sampledLines.Add(_lines.Number);
        }

        var histogram = new EventHistogram(_width / unit, EventSigns.Rounding(sample));
        void Add(double time, long line)
        {
            if (!histogram.TryAdd(time))
                throw TooFar(time * unit, line);
        }

        foreach ((double time, long line) in sample.Zip(sampledLines))
            Add(time, line);
        while (times.MoveNext())
            Add(times.Current, _lines.Number);

        var spectrum = new PalsSpectrum(name, Name, RequireEnough(histogram.ToCounts()))
        {
            Title = _titles.FirstOrDefault("").TrimStart('#', ' '),
            ChannelWidth = _width,
        };
        spectrum = spectrum.WithMetadata("FirstTime", Numbers.Exact(Numbers.Tidy(histogram.Start * unit)));
        return EventSigns.UnevenStep(sample, _width / unit) is { } step
            ? WithUnevenChannels(spectrum, step * unit)
            : spectrum;
    }

    /// <summary>From the event that was read last to the end of the file.</summary>
    private IEnumerable<double> Times(int column, int columns)
    {
        int? start = _options.StartCurve - 1;
        if (start >= columns || start == column)
            throw _lines.Error($"pass a -StartCurve from 1 to {columns} that is not the column of the stop times.");
        if (start is not null && UnitOf(start.Value, columns) != UnitOf(column, columns))
            throw _lines.Error("the start and the stop times have different units. Check -Curve and -StartCurve.");
        do
        {
            if (_row.Cells.Count != columns)
                throw _lines.Error(
                    $"this line does not have the {columns} value(s) of the first event. Correct or remove it."
                );
            double time = _row.Cells[column] - (start is null ? 0 : _row.Cells[start.Value]);
            yield return double.IsNaN(time)
                ? throw _lines.Error("this event lacks a value. Correct it, or start it with #.")
                : time;
        } while (ReadNextEvent());
    }

    private double[] RequireEnough(double[] counts) =>
        counts.Length >= Limits.MinChannels
            ? counts
            : throw _lines.Error(
                $"its times span only {counts.Length} channel(s) of {Numbers.Exact(_width)} ns. Pass a smaller "
                    + "-ChannelWidth, and check -Curve and that the times are in ns or ps."
            );

    private static PalsSpectrum WithUnevenChannels(PalsSpectrum spectrum, double step) =>
        spectrum.Noting(
            WarningCodes.UnevenChannels,
            $"The times come in steps of {Numbers.Short(step)} ns, so some channels hold more steps than others, "
                + "and every lifetime may be wrong. Pass a -ChannelWidth that is a whole multiple of that step."
        );

    /// <summary>Lines of text before the first event are titles and headings.</summary>
    private void ReadToFirstEvent()
    {
        const int KeptTitles = 100;
        while (_lines.Read(out ReadOnlySpan<char> line))
        {
            if (_row.Parse(line) == RowKind.Numbers && !_row.Cells.TrueForAll(double.IsNaN))
            {
                RefuseDecimalCommas(line);
                return;
            }

            if (_titles.Count == KeptTitles)
                _titles.RemoveAt(1);
            if (!line.IsWhiteSpace())
                _titles.Add(line.Trim().ToString());
        }

        throw _lines.Error("no line holds only numbers, so this is no list of times. Remove any columns of text.");
    }

    /// <summary>
    /// Two whole numbers around a lone comma may as well be one time, unless two headings say otherwise.
    /// </summary>
    private void RefuseDecimalCommas(ReadOnlySpan<char> line)
    {
        bool hasTwoHeadings = _titles is [.., var last] && last.Count(',') == 1;
        if (_row.Cells.Count == 2 && !line.Trim().ContainsAny(". ;\t") && !hasTwoHeadings)
        {
            throw _lines.Error(
                $"{Lines.Quote(line)} may be one time with a decimal comma, or two columns. Write decimal points, or "
                    + "put a line of headings above the columns."
            );
        }
    }

    /// <summary>The first event must not pass for a title because one of its values is missing.</summary>
    private void RefuseDamagedEvent(int columns)
    {
        if (_titles is not [.., var last] || last.StartsWith('#'))
            return;
        string[] cells = [.. Cells.Of(last, Cells.SeparatorOf(last))];
        bool IsValue(string cell) => Numbers.TryParse(cell, out _) || NumberRow.IsMissingValue(cell);
        if (cells.Length == columns && cells.All(IsValue))
            throw _lines.Error($"the line before, {Lines.Quote(last)}, lacks a value. Correct it, or start it with #.");
    }

    private bool ReadNextEvent()
    {
        while (_lines.Read(out ReadOnlySpan<char> line))
        {
            RowKind kind = _row.Parse(line);
            if (kind == RowKind.Text)
                throw _lines.Error($"{_row.Offender} is not a number. Correct the line, or start it with #.");
            if (kind == RowKind.Numbers)
                return true;
        }

        return false;
    }

    /// <summary>
    /// The one that was asked for, or else the only one, or the only one whose heading has a unit of time.
    /// </summary>
    private int TimeColumn(int columns)
    {
        int[] timed = [.. Enumerable.Range(0, columns).Where(c => TimeUnits.InHeader(_titles, c, columns) is not null)];
        int? column =
            _options.Curve - 1
            ?? (
                columns == 1 ? 0
                : timed is [int only] ? only
                : null
            );
        if (column < columns)
            return column.Value;
        throw _lines.Error(
            $"each event has {columns} value(s). Pass -Curve (1 to {columns}) for the column of the times. "
                + "If another column holds the start times, pass its number as -StartCurve."
        );
    }

    /// <summary>In ns.</summary>
    private double UnitOf(int column, int columns)
    {
        double? stated = TimeUnits.InHeader(_titles, column, columns);
        double? given = _options.TimeUnit is { } name ? TimeUnits.Nanoseconds(name) : null;
        if (stated is not null && given is not null && stated != given)
            throw _lines.Error(
                $"the heading of the times gives another unit than {_options.TimeUnit}. "
                    + "Leave out -TimeUnit, or correct the heading."
            );
        return given ?? stated ?? 1;
    }

    private PalsException TooFar(double time, long line) =>
        _lines.Error(
            $"with the time {Numbers.Short(time)} ns, the list needs more than {Limits.Channels} channels of "
                + $"{Numbers.Exact(_width)} ns. If the times are in ps, pass -TimeUnit ps. Otherwise check that -Curve "
                + "names the time differences, pass a larger -ChannelWidth, or remove the stray events.",
            line
        );
}
