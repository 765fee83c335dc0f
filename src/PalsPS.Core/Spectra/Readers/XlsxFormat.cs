using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;

namespace PalsPS;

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
                    "SeveralSheets",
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
        long unpacked = archive.Entries.Sum(entry => entry.Length);
        long counted = 0;
        byte[] buffer = new byte[1 << 16];
        foreach (ZipArchiveEntry entry in archive.Entries)
        {
            using Stream part = entry.Open();
            for (int read = 1; read > 0 && Math.Max(unpacked, counted) <= Limits.SpectrumBytes; counted += read)
                read = part.Read(buffer);
        }
        if (Math.Max(unpacked, counted) > Limits.SpectrumBytes)
        {
            throw PalsException.BadFile(
                source.FileName,
                $"unpacked, the workbook is larger than the limit of {Limits.SpectrumBytes >> 20} MB. "
                    + "Save the spectrum's sheet alone."
            );
        }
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
            XLCellValue value = cell.HasFormula && !cell.CachedValue.IsBlank ? cell.CachedValue : cell.Value;
            text.Append(
                    value.IsNumber ? Numbers.Exact(value.GetNumber())
                    : value.IsError ? "error"
                    : value.ToString(System.Globalization.CultureInfo.InvariantCulture).ReplaceLineEndings(" ")
                )
                .Append('\t');
        }
        return (text.ToString(), filled[0].Name, filled.Length);
    }
}
