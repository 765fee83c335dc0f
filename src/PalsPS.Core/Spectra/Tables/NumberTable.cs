using System.Runtime.CompilerServices;
using PalsPS.Common;
using PalsPS.Spectra.Text;

namespace PalsPS.Spectra.Tables;

/// <summary>The numbers in the body of a text file, which every text format reads its counts from.</summary>
internal sealed class NumberTable
{
    /// <summary>Lines of this many cells hold a run of counts rather than an axis and a few curves.</summary>
    public const int LongLine = 5;

    /// <summary>
    /// In steps. Printed times are rounded by less than half a step, and a missing line makes that at least.
    /// </summary>
    private const double AxisRounding = 0.45;

    // Room for an axis and a few curves at the largest number of channels.
    private const int MostCells = 10 * Limits.Channels;

    private readonly Lines _start;
    private readonly bool _decimalComma;
    private double[] _cells;
    private int _count;
    private ulong _maybeThousands;
    private int _firstOddRow = -1;
    private int _oddRows;
    private int _lastWidth;
    private int _narrowestInner = int.MaxValue;
    private int _widest;
    private string _offender = "";

    /// <summary>Reads to the end of the text, or up to a line that starts with <paramref name="stop"/>.</summary
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NumberTable(ref Lines lines, bool decimalComma = false, char stop = '\0', bool mayEndInText = false)
    {
        _start = lines;
        _decimalComma = decimalComma;
        var row = new NumberRow { DecimalComma = decimalComma };

        // Most files have one number to a line from start to end, and then the cells become the counts without a
        // copy.
        Lines ahead = lines;
        bool startsSo = ahead.ReadLoneNumbers(stackalloc double[Limits.MinChannels]) == Limits.MinChannels;
        _cells = GC.AllocateUninitializedArray<double>(startsSo ? Math.Min(lines.Remaining, Limits.Channels) : 0);
        _count = lines.ReadLoneNumbers(_cells);
        Rows = _count;
        Width = Math.Min(Rows, 1);
        _lastWidth = Width;

        for (Lines before = lines; lines.Read(out ReadOnlySpan<char> line); before = lines)
        {
            RowKind kind = row.Parse(line);
            if (kind == RowKind.Empty)
                continue;
            if (kind == RowKind.Text)
            {
                _offender = row.Offender;
                Ending = new TextLine(line.Trim().ToString(), lines.Place);
                if (!mayEndInText && !line.TrimStart().StartsWith(stop))
                    throw NotANumber();
                lines = before;
                break;
            }

            if (Rows >= Limits.Channels || row.Cells.Count > Limits.Channels || _count + row.Cells.Count > MostCells)
                throw CountRules.TooMany(lines.Place);
            Add(row);
        }
    }

    public int Rows { get; private set; }

    /// <summary>The number of rows, from the first on, that have all their cells.</summary>
    public int WholeRows => _oddRows > 0 ? _firstOddRow : Rows;

    /// <summary>The line of text that ended the table, if one did.</summary>
    public TextLine? Ending { get; }

    /// <summary>The number of cells in the first row.</summary>
    public int Width { get; private set; }

    /// <summary>True if only the last row is short, as when counts run on from line to line.</summary>
    public bool EndsShort => _oddRows == 1 && _lastWidth < Width;

    public double this[int row, int column] => _cells[row * Width + column];

    /// <summary>True if each row starts with the number of its first channel.</summary>
    public bool HasChannelLabels =>
        Width > 1 && Rows > 2 && IsRegular(0, Rows - 1) && this[1, 0] - this[0, 0] == Width - 1;

    /// <summary>
    /// True if the first rows lie on a straight, sloping line, to within the rounding of printed times.
    /// </summary>
    public bool IsRegular(int column, int rows)
    {
        if (rows < 2 || (_oddRows > 0 && _firstOddRow < rows))
            return false;
        double step = (this[rows - 1, column] - this[0, column]) / (rows - 1);
        double Miss(int row) => Math.Abs(this[row, column] - this[0, column] - row * step);
        return step != 0 && Enumerable.Range(0, rows).All(row => Miss(row) < AxisRounding * Math.Abs(step));
    }

    public PalsException NotANumber() =>
        PalsException.BadFile(
            Ending!.Place,
            $"{_offender} is not a number, and counts are expected here. Correct or remove the line, or check "
                + "that the file is a spectrum."
        );

    /// <summary>
    /// The counts, if lines seem short only because counts in fields of a fixed width touch; otherwise null.
    /// </summary>
    public double[]? TouchingCounts() => _narrowestInner < _widest ? FixedFields.Read(_start, Rows, _widest) : null;

    public void RequireRectangle()
    {
        if (_oddRows == 0)
            return;
        throw PalsException.BadFile(
            PlaceOf(row: _firstOddRow),
            $"this line does not have the {Width} value(s) that the first line of data has. Restore a missing value, "
                + "remove thousands marks, or pass -Format rows if the counts run along the lines."
        );
    }

    /// <summary>Every cell in reading order, after the first <paramref name="labels"/> of each row.</summary
    public double[] CountsByRows(int labels = 0)
    {
        if (labels == 0 && TouchingCounts() is { } fields)
            return Checked(fields, maybeThousands: false, _ => _start.FileName);

        // Long lines may be wrapped by their length. Among short ones, an odd line means a lost or a split number.
        bool mayBeWrapped = Width >= LongLine && labels == 0 && _narrowestInner > 1;
        if (!EndsShort && !mayBeWrapped)
            RequireRectangle();
        if (_count > Limits.Channels)
            throw CountRules.TooMany(_start.FileName);
        if (labels == 0)
        {
            double[] all = _count == _cells.Length ? _cells : _cells[.._count];
            return Checked(all, _maybeThousands != 0, index => PlaceOf(cell: index));
        }

        double[] unlabelled = [.. _cells.Take(_count).Where((_, index) => index % Width >= labels)];
        return Checked(unlabelled, _maybeThousands != 0, index => PlaceOf(row: index / (Width - labels)));
    }

    public double[] CountsInColumn(int column)
    {
        double[] counts = new double[Rows];
        for (int row = 0; row < Rows; row++)
            counts[row] = this[row, column];
        return Checked(counts, (_maybeThousands & NumberRow.Bit(column)) != 0, row => PlaceOf(row: row));
    }

    /// <summary>The curve asked for among these columns of counts, or else the only one that varies.</summary>
    public int ChooseCurve(int[] columns, int? curve, string otherCure = "")
    {
        int curves = columns.Length;
        if (curve > curves)
        {
            throw PalsException.BadFile(
                _start.FileName,
                $"there is no curve {curve}: the file has {curves}. Pass a -Curve from 1 to {curves}."
            );
        }
        if (curve is { } asked)
            return columns[asked - 1];

        bool Varies(int column) => Enumerable.Range(0, Rows).Any(row => this[row, column] != this[0, column]);
        int[] varying = Array.FindAll(columns, Varies);
        if (varying.Length <= 1)
            return varying.FirstOrDefault(columns.MaxBy(column => this[0, column]));
        throw PalsException.BadFile(
            PlaceOf(row: 0),
            $"{curves} columns could each be the counts. "
                + $"Pass -Curve (1 to {curves}), or set curve under [spectrum]{otherCure}."
        );
    }

    /// <summary>The file and line of a row or a cell. Lines are not kept, so this reads the text again.</summary>
    public string PlaceOf(int row = int.MaxValue, int cell = int.MaxValue)
    {
        Lines lines = _start;
        var parser = new NumberRow { DecimalComma = _decimalComma };
        while (lines.Read(out ReadOnlySpan<char> line))
        {
            if (parser.Parse(line) != RowKind.Numbers)
                continue;
            if (row == 0 || cell < parser.Cells.Count)
                break;
            row--;
            cell -= parser.Cells.Count;
        }
        return lines.Place;
    }

    private void Add(NumberRow row)
    {
        if (Rows > 0)
            _narrowestInner = Math.Min(_narrowestInner, _lastWidth);
        _lastWidth = row.Cells.Count;
        _widest = Math.Max(_widest, _lastWidth);
        if (Rows == 0)
            Width = _lastWidth;
        if (_lastWidth != Width)
        {
            if (_oddRows == 0)
                _firstOddRow = Rows;
            _oddRows++;
        }

        int needed = _count + _lastWidth;
        if (needed > _cells.Length)
        {
            // A few columns mostly run to the end of the file, and then need no second copy.
            long likely = Width < LongLine ? (long)Width * _start.Remaining : 0;
            Array.Resize(ref _cells, (int)Math.Min(Math.Max(likely, 2 * needed), MostCells));
        }

        row.Cells.CopyTo(_cells, _count);
        _count = needed;
        _maybeThousands |= row.MaybeThousands;
        Rows++;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Checked(double[] counts, bool maybeThousands, Func<int, string> place)
    {
        for (int i = 0; i < counts.Length; i++)
        {
            if (!CountRules.IsCount(counts[i]))
                throw CountRules.NotACount(place(i), counts[i]);
        }
        if (maybeThousands)
            RefuseThousandsMarks(counts, place);
        return counts;
    }

    /// <summary>Whole counts that turn into 1.234 just where they pass 999 have thousands marks.</summary>
    private static void RefuseThousandsMarks(double[] counts, Func<int, string> place)
    {
        const double Rounding = 1e-6;
        static bool HasThreeDecimals(double count) => Math.Abs(count * 1000 - Math.Round(count * 1000)) <= Rounding;
        static bool MayBeMarked(double count) => count is 0 or (>= 1 and < 1000) && HasThreeDecimals(count);

        int index = Array.FindIndex(counts, count => count % 1 != 0);
        if (index < 0 || !counts.All(MayBeMarked))
            return;
        throw PalsException.BadFile(
            place(index),
            $"{Numbers.Fixed(counts[index], 3)} may be a fraction, "
                + $"or {Numbers.Fixed(counts[index] * 1000, 0)} with a thousands mark. "
                + "Save the counts without thousands marks, or fractions with four decimals."
        );
    }
}
