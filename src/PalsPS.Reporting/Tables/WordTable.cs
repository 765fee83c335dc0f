using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;
using Word = DocumentFormat.OpenXml.Wordprocessing;

namespace PalsPS.Reporting.Tables;

/// <summary>A Word document with the table, ruled above, below and under its heading.</summary>
internal static class WordTable
{
    // Word measures type in half points, rules in eighths of a point, and all else in twentieths.
    private const string TypeSize = "18";
    private const uint RuleWidth = 6;
    private const uint ShortSide = 11906;
    private const uint LongSide = 16838;
    private const int PageMargin = 1134;

    /// <summary>The width of a digit at that size, and of the space around a cell.</summary>
    private const int PerLetter = 105;
    private const int PerCell = 240;

    public static void Write(ResultTable table, Stream stream)
    {
        int[] widths =
        [
            .. table.Columns.Select(
                (column, c) =>
                    PerCell
                    + PerLetter
                        * Math.Max(
                            column.Heading.ToString().Length,
                            table.Rows.Max(row => row.Cells[c].Text.Length + 1)
                        )
            ),
        ];
        var grid = new Table(
            new TableProperties(
                new TableWidth { Type = TableWidthUnitValues.Auto, Width = "0" },
                new TableBorders(Rule<TopBorder>(), Rule<BottomBorder>())
            ),
            new TableGrid(widths.Select(width => new GridColumn { Width = Invariant($"{width}") }))
        );

        var heading = new Word.TableRow(new TableRowProperties(new TableHeader()));
        heading.Append(table.Columns.Select(column => Cell(column, Heading(column.Heading), isRuled: true)));
        grid.Append(heading);
        foreach (TableRow row in table.Rows)
        {
            IEnumerable<Run> Runs(TableCell cell, int c) =>
                [
                    Text(cell.IsNumber ? cell.Text.Replace('-', '−') : cell.Text),
                    Raised((cell.IsFixed ? ResultTable.FixedMark : "") + (c == 0 ? row.Mark : "")),
                ];
            grid.Append(
                new Word.TableRow(row.Cells.Select((cell, c) => Cell(table.Columns[c], Runs(cell, c), isRuled: false)))
            );
        }

        var body = new Body(grid);
        body.Append(
            table
                .Notes.Select(note => new Paragraph(Raised(note.Mark), Text(note.Text)))
                .DefaultIfEmpty(new Paragraph())
        );
        body.Append(PageFor(widths.Sum()));
        using var document = WordprocessingDocument.Create(stream, WordprocessingDocumentType.Document);
        document.AddMainDocumentPart().Document = new Document(body);
    }

    private static T Rule<T>()
        where T : BorderType, new() => new() { Val = BorderValues.Single, Size = RuleWidth };

    /// <summary>A4, on its side if the table needs that.</summary>
    private static SectionProperties PageFor(int width)
    {
        PageSize size =
            width > ShortSide - 2 * PageMargin
                ? new PageSize
                {
                    Width = LongSide,
                    Height = ShortSide,
                    Orient = PageOrientationValues.Landscape,
                }
                : new PageSize { Width = ShortSide, Height = LongSide };
        return new SectionProperties(
            size,
            new Word.PageMargin
            {
                Top = PageMargin,
                Bottom = PageMargin,
                Left = PageMargin,
                Right = PageMargin,
                Header = 0,
                Footer = 0,
                Gutter = 0,
            }
        );
    }

    private static Word.TableCell Cell(TableColumn column, IEnumerable<Run> runs, bool isRuled)
    {
        var paragraph = new Paragraph(
            new ParagraphProperties(
                new Justification { Val = column.IsNumeric ? JustificationValues.Right : JustificationValues.Left }
            )
        );
        paragraph.Append(runs.Where(run => run.InnerText.Length > 0));
        return isRuled
            ? new Word.TableCell(new TableCellProperties(new TableCellBorders(Rule<BottomBorder>())), paragraph)
            : new Word.TableCell(paragraph);
    }

    private static IEnumerable<Run> Heading(Symbol symbol) =>
        [
            Text(symbol.Words),
            Text(symbol.Letter, isItalic: true),
            Text(symbol.Subscript, VerticalPositionValues.Subscript),
            Text(symbol.Unit.Length > 0 ? $" ({symbol.Unit})" : ""),
        ];

    private static Run Raised(string mark) => Text(mark, VerticalPositionValues.Superscript);

    private static Run Text(string text, VerticalPositionValues? position = null, bool isItalic = false)
    {
        var properties = new RunProperties
        {
            Italic = isItalic ? new Italic() : null,
            FontSize = new FontSize { Val = TypeSize },
            VerticalTextAlignment = position is { } shifted ? new VerticalTextAlignment { Val = shifted } : null,
        };
        string storable = string.Concat(
            text.EnumerateRunes()
                .Where(letter => !System.Text.Rune.IsControl(letter) && letter.Value is not (0xFFFE or 0xFFFF))
        );
        return new Run(properties, new Text(storable) { Space = SpaceProcessingModeValues.Preserve });
    }
}
