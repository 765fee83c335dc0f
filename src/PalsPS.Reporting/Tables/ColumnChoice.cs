using System.IO.Enumeration;
using PalsPS.Common;
using PalsPS.Models.Parameters;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Reporting.Tables;

/// <summary>Which columns of a summary a table shows.</summary>
internal sealed class ColumnChoice(SummaryTable summary)
{
    /// <summary>
    /// A few percent of positronium from surfaces raise a crystal's mean lifetime by less than this factor.
    /// </summary>
    private const double MostFromSurfaces = 1.5;

    /// <summary>
    /// The sample's results and the user's own properties, without the spectrometer's parameters and empty columns.
    /// </summary>
    public IEnumerable<string> Usual => summary.Columns.Where(IsUsual);

    /// <summary>
    /// An error stands with its value, and a unit in its heading, so only its full name gives it a column.
    /// </summary>
    public string[] Matching(string pattern)
    {
        string[] matching = [.. summary.Columns.Where(one => FileSystemName.MatchesSimpleExpression(pattern, one))];
        string[] alone = Array.FindAll(matching, StandsAlone);
        if (matching.Length > 0)
            return alone.Length > 0 ? alone : matching;
        throw PalsException.BadConfig(
            "-Property",
            $"{Lines.Quote(pattern)} matches no property of these results. {Spelling.Suggest(pattern, Usual)}"
        );
    }

    /// <summary>False for a column that is shown as a part of another.</summary>
    public bool StandsAlone(string column)
    {
        string measured = ErrorColumns.Measured(column);
        bool IsErrorIn(Row row) =>
            !row.IsFilled(column)
            || ErrorColumns.IsLimit(column)
            || row.ErrorColumn(measured, statistical: !ErrorColumns.IsTotal(column)) == column;
        bool isError = measured != column && summary.Columns.Contains(measured) && summary.Rows.All(IsErrorIn);
        return !isError && !summary.Rows.All(row => row.Repeats(column));
    }

    private static bool IsOfInterest(Row row, string column)
    {
        if (!row.IsFilled(column) || row.Kind.Bookkeeping.Contains(column))
            return false;
        if (column is nameof(PalsPoreSize.ElectronLayer))
            return false;

        // Holes of one size have their Volume for a mean.
        if (column is nameof(PalsPoreSize.MeanVolume) && row.Kind.Owns(column))
            return row.IsFilled(nameof(PalsPoreSize.VolumeSpread));
        // Without positronium the two means are the same, and a polymer's is not quoted without it.
        if (column is nameof(PalsFit.MeanPositronLifetime) && row.Kind.Owns(column))
            return row.Number(nameof(PalsFit.MeanLifetime)) / row.Number(column) is > 1 and < MostFromSurfaces;
        if (!row.Kind.Owns(column) || Quantity.Of(column) is not { } quantity)
            return true;
        bool isUnusedWidth = quantity == Quantity.Sigma && row.Number(column) == 0;
        return quantity.Part == Part.Sample && !isUnusedWidth;
    }

    private bool IsUsual(string column) =>
        column is not (WarningColumns.All or WarningColumns.Serious)
        && summary.Rows.Any(row => IsOfInterest(row, column))
        && StandsAlone(column);
}
