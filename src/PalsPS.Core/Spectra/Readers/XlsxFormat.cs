using System.Globalization;
using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using PalsPS.Common;

namespace PalsPS.Spectra.Readers;

/// <summary>
/// A spectrum on a workbook's first filled sheet, laid out as in an LT or a columns file. Line numbers are row numbers.
/// </summary>
internal sealed class XlsxFormat : ISpectrumFormat
{
    public string Name => "xlsx";

    public bool Recognises(SpectrumSource source) => source.Bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    public IReadOnlyList<PalsSpectrum> Read(SpectrumSource source)
    {
        (string Text, string Sheet, int Filled) content;
        try
        {
            RequireModestSize(source);
            content = FirstSheet(source);
        }
        catch (Exception e) when (e is not PalsException)
        {
            // The workbook library reports damage with whatever exception its parsers happen to meet.
            throw PalsException.BadFile(
                source.FileName,
                $"this is not a readable .xlsx workbook ({e.Message}). Save it again from Excel, or as CSV.",
                e
            );
        }

        SpectrumSource text = source with { Text = content.Text };
        ISpectrumFormat layout = new LtFormat().Recognises(text) ? new LtFormat() : new ColumnsFormat(byRows: false);
        PalsSpectrum spectrum = (layout.Read(text)[0] with { Format = Name }).WithMetadata("Sheet", content.Sheet);
        return
        [
            content.Filled == 1
                ? spectrum
                : spectrum.Noting(
                    WarningCodes.SeveralSheets,
                    $"The workbook has {content.Filled} filled sheets, and the first, '{content.Sheet}', was read. "
                        + "To read another, move it to the front."
                ),
        ];
    }

    /// <summary>
    /// An archive's directory can understate its sizes, so the parts are also unpacked into nothing and counted.
    /// </summary>
    private static void RequireModestSize(SpectrumSource source)
    {
        using var archive = new ZipArchive(new MemoryStream(source.Bytes));
        bool declaredTooLarge = archive.Entries.Sum(entry => entry.Length) > Limits.SpectrumBytes;
        if (declaredTooLarge || UnpacksToMoreThan(archive, Limits.SpectrumBytes))
        {
            throw PalsException.BadFile(
                source.FileName,
                $"unpacked, the workbook is larger than the limit of {Limits.SpectrumBytes >> 20} MB. "
                    + "Save the spectrum's sheet alone."
            );
        }
    }

    private static bool UnpacksToMoreThan(ZipArchive archive, long limit)
    {
        long counted = 0;
        byte[] buffer = new byte[ushort.MaxValue];
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            using Stream part = entry.Open();
            while (part.Read(buffer) is > 0 and int read)
            {
                counted += read;
                if (counted > limit)
                    return true;
            }
        }

        return false;
    }

    private static string TextOf(IXLCell cell)
    {
        XLCellValue value = cell.HasFormula && !cell.CachedValue.IsBlank ? cell.CachedValue : cell.Value;
        if (value.IsNumber)
            return Numbers.Exact(value.GetNumber());
        return value.IsError ? "error" : value.ToString(CultureInfo.InvariantCulture).ReplaceLineEndings(" ");
    }

    private static (string, string, int) FirstSheet(SpectrumSource source)
    {
        using var workbook = new XLWorkbook(new MemoryStream(source.Bytes));
        IXLWorksheet[] filled = [.. workbook.Worksheets.Where(sheet => sheet.CellsUsed().Any())];
        if (filled.Length == 0)
        {
            throw PalsException.BadFile(
                source.FileName,
                "the workbook is empty. Save it again with the spectrum in it."
            );
        }

        var text = new StringBuilder();
        int row = 1;
        foreach (IXLCell cell in filled[0].CellsUsed())
        {
            text.Append('\n', cell.Address.RowNumber - row);
            row = cell.Address.RowNumber;
            text.Append(TextOf(cell)).Append('\t');
        }
        return (text.ToString(), filled[0].Name, filled.Length);
    }
}
