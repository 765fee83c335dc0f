using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;
using PalsPS.Reporting.Columns;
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
    private const int PerLetter = 100;
    private const int PerCell = 240;

    // Longer text, such as a file's name, is broken into lines, and into shorter ones if that saves a second part.
    private const int LongestLine = 32;
    private const int NarrowLine = 18;
    private const long Room = LongSide - 2 * PageMargin;

    public static void Write(ResultTable table, Stream stream)
    {
        int[] WidthsWith(int line) => [.. table.Columns.Select((_, c) => WidthOf(table, c, line))];
        int[] widths = WidthsWith(WidthsWith(LongestLine).Sum() <= Room ? LongestLine : NarrowLine);
        var body = new Body();
        foreach (int[] columns in Parts(widths))
            body.Append(Grid(table, columns, widths), new Paragraph());
        body.Append(table.Notes.Select(note => new Paragraph(Raised(note.Mark), Text(note.Text))));
        body.Append(PageFor(widths.Sum()));
        using var document = WordprocessingDocument.Create(stream, WordprocessingDocumentType.Document);
        document.AddMainDocumentPart().Document = new Document(body);
    }

    /// <summary>A heading may break between its words, and a cell has room for a mark.</summary>
    private static int WidthOf(ResultTable table, int column, int longestLine)
    {
        int heading = table.Columns[column].Heading.ToString().Split(' ').Max(word => word.Length + 1);
        int cells = table.Rows.Max(row => row.Cells[column].Text.Length + 1);
        return PerCell
            + PerLetter
                * Math.Min(Math.Max(heading, cells), table.Columns[column].IsNumeric ? LongestLine : longestLine);
    }

    /// <summary>A table that is wider than the page goes on below itself, each part with the first column.</summary>
    private static IEnumerable<int[]> Parts(int[] widths)
    {
        List<int> part = [0];
        for (int c = 1; c < widths.Length; c++)
        {
            if (part.Sum(other => widths[other]) + widths[c] > Room)
            {
                yield return [.. part];
                part = [0];
            }

            part.Add(c);
        }

        yield return [.. part];
    }

    private static Table Grid(ResultTable table, int[] columns, int[] widths)
    {
        var grid = new Table(
            new TableProperties(
                new TableWidth { Type = TableWidthUnitValues.Dxa, Width = Invariant($"{columns.Sum(c => widths[c])}") },
                new TableBorders(Rule<TopBorder>(), Rule<BottomBorder>()),
                new TableLayout { Type = TableLayoutValues.Fixed }
            ),
            new TableGrid(columns.Select(c => new GridColumn { Width = Invariant($"{widths[c]}") }))
        );

        var heading = new Word.TableRow(new TableRowProperties(new TableHeader()));
        heading.Append(columns.Select(c => Cell(table.Columns[c], Heading(table.Columns[c].Heading), isRuled: true)));
        grid.Append(heading);
        foreach (TableRow row in table.Rows)
            grid.Append(new Word.TableRow(columns.Select(c => Cell(table.Columns[c], Runs(row, c), isRuled: false))));
        return grid;
    }

    private static IEnumerable<Run> Runs(TableRow row, int column)
    {
        TableCell cell = row.Cells[column];
        yield return Text(cell.IsNumber ? cell.Text.Replace('-', '−') : cell.Text);
        yield return Raised((cell.IsFixed ? ResultTable.FixedMark : "") + (column == 0 ? row.Mark : ""));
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
            Text(symbol.Unit.Length > 0 ? $" ({Symbols.Raised(symbol.Unit)})" : ""),
        ];

    private static Run Raised(string mark) => Text(mark, VerticalPositionValues.Superscript);

    public static Run Text(string text, VerticalPositionValues? position = null, bool isItalic = false)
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
