using System.IO.Compression;
using ClosedXML.Excel;

namespace PalsPS.Common;

/// <summary>The one way in for workbooks.</summary>
internal static class Workbooks
{
    public static bool IsOne(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <paramref name="read"/> is given the filled sheets, of which there is at least one.
    public static T Read<T>(byte[] bytes, string fileName, Func<IXLWorksheet[], T> read)
    {
        try
        {
            RequireModestWorkbook(bytes, fileName);
            using var workbook = new XLWorkbook(new MemoryStream(bytes));
            IXLWorksheet[] filled = [.. workbook.Worksheets.Where(sheet => sheet.CellsUsed().Any())];
            return filled.Length > 0
                ? read(filled)
                : throw PalsException.BadFile(fileName, "the workbook is empty. Save it again with the data in it.");
        }
        catch (Exception e) when (e is not (PalsException or OperationCanceledException))
        {
            // The workbook library reports damage with whatever exception its parsers happen to meet.
            throw PalsException.BadFile(
                fileName,
                $"this is not a readable .xlsx workbook ({e.Message}). Save it again from Excel, or as CSV.",
                e
            );
        }
    }

    /// <summary>A formula's value is the one that Excel saved with it.</summary>
    public static XLCellValue ValueOf(IXLCell cell) =>
        cell.HasFormula && !cell.CachedValue.IsBlank ? cell.CachedValue : cell.Value;

    /// <summary>The runtime unpacks no more of a part than the archive's directory states.</summary>
    private static void RequireModestWorkbook(byte[] bytes, string fileName)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.Entries.Sum(entry => entry.Length) > Limits.SpectrumBytes)
        {
            throw PalsException.BadFile(
                fileName,
                $"unpacked, the workbook is larger than the limit of {Limits.SpectrumBytes >> 20} MB. Save the "
                    + "one sheet alone."
            );
        }

        if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)))
        {
            throw PalsException.BadFile(
                fileName,
                "this is a zip archive, and no .xlsx workbook. Unpack it, or save a spreadsheet as .xlsx."
            );
        }
    }
}
