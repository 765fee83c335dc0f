using System.Globalization;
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

    public bool Recognises(SpectrumSource source) => Workbooks.IsOne(source.Bytes);

    public IReadOnlyList<PalsSpectrum> Read(SpectrumSource source)
    {
        (string content, string sheet, int filled) = Workbooks.Read(source.Bytes, source.FileName, sheets =>
            (TextOf(sheets[0]), sheets[0].Name, sheets.Length)
        );
        SpectrumSource text = source with { Text = content };
        ISpectrumFormat layout = new LtFormat().Recognises(text) ? new LtFormat() : new ColumnsFormat(byRows: false);
        IEnumerable<PalsSpectrum> spectra = layout
            .Read(text)
            .Select(spectrum => (spectrum with { Format = Name }).WithMetadata("Sheet", sheet));
        string others =
            $"The workbook has {filled} filled sheets, and the first, '{sheet}', was read. To read another, move "
            + "it to the front.";
        return
        [
            .. spectra.Select(spectrum => filled == 1 ? spectrum : spectrum.Noting(WarningCodes.SeveralSheets, others)),
        ];
    }

    private static string TextOf(IXLCell cell)
    {
        XLCellValue value = Workbooks.ValueOf(cell);
        if (value.IsNumber)
            return Numbers.Exact(value.GetNumber());
        return value.IsError ? "#N/A" : value.ToString(CultureInfo.InvariantCulture).ReplaceLineEndings(" ");
    }

    private static string TextOf(IXLWorksheet sheet)
    {
        var text = new StringBuilder();
        int row = 1;
        foreach (IXLCell cell in sheet.CellsUsed())
        {
            text.Append('\n', cell.Address.RowNumber - row);
            row = cell.Address.RowNumber;
            text.Append(TextOf(cell)).Append('\t');
        }

        return text.ToString();
    }
}
