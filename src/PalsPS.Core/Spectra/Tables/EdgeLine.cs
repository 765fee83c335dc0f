using System.Text.RegularExpressions;
using PalsPS.Common;
using PalsPS.Spectra.Text;

namespace PalsPS.Spectra.Tables;

/// <summary>
/// Judges the line of text just before or after a table: is it a title or a footer, or one of the table's own rows,
/// damaged? Dropping a first row would shift every channel.
/// </summary>
internal sealed partial class EdgeLine
{
    /// <summary>In steps. Printed times are rounded by less than this.</summary>
    private const double AxisRounding = 0.55;

    private readonly NumberTable _table;
    private readonly string[] _cells;
    private readonly bool _before;

    private EdgeLine(string line, NumberTable table, bool before)
    {
        _table = table;
        _before = before;
        _cells = [.. Cells.Of(line, Cells.SeparatorOf(line)).Where(cell => cell.Length > 0)];
    }

    private enum Verdict
    {
        Text,
        Doubtful,
        DamagedRow,
    }

    private int Nearest => _before ? 0 : _table.WholeRows - 1;

    /// <summary>
    /// Refuses a damaged row. Gives a warning's message if the line could be either, and null for plain text.
    /// </summary>
    public static string? Check(TextLine line, NumberTable table, bool before)
    {
        Verdict verdict = table.WholeRows > 2 ? new EdgeLine(line.Text, table, before).Judge() : Verdict.Text;
        string end = before ? "first" : "last";
        string role = before ? "header" : "footer";
        if (verdict == Verdict.DamagedRow)
        {
            throw PalsException.BadFile(
                line.Place,
                $"{Lines.Quote(line.Text)} looks like a damaged {end} line of counts. Correct it, or if it is a "
                    + $"{role}, start it with #."
            );
        }

        string effect = before ? "all channel numbers are one too low" : "the last channel is missing";
        return verdict == Verdict.Doubtful
            ? $"The line {Lines.Quote(line.Text)} was taken as a {role}, but looks like a damaged {end} channel. "
                + $"If it is one, {effect}."
            : null;
    }

    private static bool IsNumber(string cell) => Numbers.TryParse(cell, out _);

    private Verdict Judge()
    {
        if (_cells.Length <= _table.Width && _cells.Any(cell => NumberRow.IsMissingValue(cell)))
            return Verdict.DamagedRow;

        // A row of several numbers still has all but one. The last of long rows may be short.
        int numbers = _cells.Count(IsNumber);
        bool mayBeShort = !_before && _table.Width >= NumberTable.LongLine;
        bool longEnough = mayBeShort || numbers >= _table.Width - 1;
        if (_table.Width > 2 && numbers >= 2 && numbers == _cells.Length - 1 && longEnough)
            return Verdict.DamagedRow;
        if (_cells.Length == 1 && !IsNumber(_cells[0]))
            return Mistyped(_cells[0]);

        int[] columns = [.. Enumerable.Range(0, Math.Min(_cells.Length, _table.Width))];
        bool hasWord = _cells.Any(cell => Word().IsMatch(cell));
        if (columns.Any(ContinuesAxis))
            return hasWord && !_before ? Verdict.Doubtful : Verdict.DamagedRow;

        bool sameShape = _cells.Length == _table.Width || (_table.Width == 1 && _cells.Length == 2);
        if (!sameShape || !columns.Any(ContinuesCounts))
            return Verdict.Text;
        return hasWord ? Verdict.Doubtful : Verdict.DamagedRow;
    }

    /// <summary>
    /// A lone count with one wrong character, as in 1O2. With a letter in front or a unit behind, as in S12 or 300K, it
    /// may as well be a name.
    /// </summary>
    private Verdict Mistyped(string cell)
    {
        int digits = Numbers.Fixed(_table[Nearest, _table.Width - 1], 0).Length;
        bool oneWrong = cell.Length > 1 && cell.Count(c => !char.IsAsciiDigit(c)) == 1;
        if (!oneWrong || Math.Abs(cell.Length - digits) > 1)
            return Verdict.Text;
        return Name().IsMatch(cell) ? Verdict.Doubtful : Verdict.DamagedRow;
    }

    private bool ContinuesAxis(int column)
    {
        if (!_table.IsRegular(column, _table.WholeRows) || !Numbers.TryParse(_cells[column], out double value))
            return false;
        double step = (_table[_table.WholeRows - 1, column] - _table[0, column]) / (_table.WholeRows - 1);
        double expected = _table[Nearest, column] + (_before ? -step : step);
        return Math.Abs(value - expected) <= AxisRounding * Math.Abs(step);
    }

    private bool ContinuesCounts(int column)
    {
        if (_table.IsRegular(column, _table.WholeRows) || !Numbers.TryParse(_cells[column], out double value))
            return false;
        return CountRules.MayBeNeighbours(value, _table[Nearest, column]);
    }

    [GeneratedRegex(@"\p{L}{4}")]
    private static partial Regex Word();

    [GeneratedRegex(@"^([A-HJ-NP-Z]\d+|\d+[KCV])$")]
    private static partial Regex Name();
}

/// <summary>A line of a file, and where it stands.</summary>
internal sealed record TextLine(string Text, string Place);
