using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using PalsPS.Common;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Summaries;
using PalsPS.Reporting.Tables;
using Word = DocumentFormat.OpenXml.Wordprocessing;

namespace PalsPS.Tests;

public class PaperTableTests
{
    /// <summary>
    /// Sigma is the user's. The second lifetime of the last row is fixed, with the noise of arithmetic.
    /// </summary>
    private const string Fits = """
        Name        | T (K) | Sigma | Tau1  | Tau1Error | Tau2    | Tau2Error | Intensity1 | Intensity1Error | Warnings
        [a_b&5% <b> | -0.25 | 250   | 0.125 | 0         | 2.00391 | 0.00482   | 0.12531    | 0.00272         | Spike
        Węgiel      | 77    | 1E+20 | 0.131 | 0.005     |         |           | 1          | 0               | PoorFit
        Образец     | 300   | 0.5   | 0.14  | Infinity  | 0.197   | 3E-17     | 0.5 | 0.2 | AtBound: See., PoorFit: See.
        """;

    private const string Budget = """
        Fit | Name         | Value    | Error   | Window  | Model   | Inputs | Total    | Unit
        run | Tau1         | 0.143621 | 0.00351 | 0.00123 | 0.00004 | 0.0072 | 0.008104 | ns
        run | Intensity1   | 0.612345 | 0.0123  | 0.0045  | 0       | 0      | 0.013097 |
        run | Background   | 20.0804  | 0.086   | 0.0241  | 0.0132  | 0      | 0.090283 | counts
        run | MeanLifetime | 0.159554 | 0.00048 | 0.0002  | 0       | 0.0053 | 0.005325 | ns
        """;

    private const string Pores = """
        Name | Geometry | Tau | TauError | Size    | SizeError | Volume  | VolumeError | FreeVolume | FreeVolumeError
        a    | Sphere   | 2   | 0.01     | 0.28485 | 0.00091   | 0.09681 | 0.00093     | 0.05228    | 0.00041
        b    | Channel  | 60  | 0.5      | 4.5678  | 0.0312    | 20.865  | 0.285       |            |
        """;

    private static readonly Units InPaper = new(Picoseconds: true, Percent: true);

    [Theory]
    [InlineData("fits", Fits, false)]
    [InlineData("fits-ps", Fits, true)]
    [InlineData("budget-ps", Budget, true)]
    [InlineData("pores-ps", Pores, true)]
    public void A_table_in_Markdown_is_the_expected_one(string name, string rows, bool converted) =>
        Expected.Matches($"{name}.md", MarkdownTable.Of(Table(rows, converted ? InPaper : Units.Plain)));

    [Fact]
    public void A_table_in_LaTeX_is_the_expected_one()
    {
        Expected.Matches("fits.tex", LatexTable.Of(Table(Fits, InPaper)));
        Assert.Equal(["Образец"], LatexTable.Unusual(Table(Fits, InPaper)));
    }

    [Fact]
    public void Every_sign_stays_text_in_LaTeX_and_in_Markdown()
    {
        var summary = new SummaryTable();
        summary.Add(new Row { ["Name"] = "&%$#_{}[]*-`'\\~^<>|\"−–\tαΩ₂⁻³ e\u0328", ["ReducedChiSquare"] = 1.00049 });
        var table = new ResultTable(summary, null, Units.Plain);
        IEnumerable<string> rows = LatexTable.Of(table).Split('\n').Where(line => line.EndsWith('\\'));
        Expected.Matches("signs.txt", string.Join('\n', rows) + "\n\n" + MarkdownTable.Of(table));
        Assert.Empty(LatexTable.Unusual(table));
    }

    [Theory]
    [InlineData("Ħamrun", true)]
    [InlineData("样品", true)]
    [InlineData("Brașov — Łódź", false)]
    public void Letters_that_pdflatex_lacks_are_found_in_cells_and_in_headings(string text, bool isUnusual)
    {
        Assert.Equal(isUnusual, LatexTable.Unusual(Table($"Name\n{text}", Units.Plain)).Length == 1);
        Assert.Equal(isUnusual, LatexTable.Unusual(Table($"Dose ({text})\n1", Units.Plain)).Length == 1);
    }

    [Fact]
    public void A_table_in_Word_is_the_expected_one_and_follows_its_schema()
    {
        using WordprocessingDocument document = InWord(Table(Fits, Units.Plain));
        Assert.Empty(new OpenXmlValidator().Validate(document).Select(error => error.Description));

        static string Marked(Word.Run run)
        {
            string text = run.RunProperties.Italic is null ? run.InnerText : $"/{run.InnerText}/";
            string place = run.RunProperties.VerticalTextAlignment?.Val.InnerText;
            return place is null || text is "" ? text : $"{(place == "superscript" ? '^' : '_')}{text}";
        }

        static string Text(Word.Paragraph one) => string.Concat(one.Elements<Word.Run>().Select(Marked));
        static string Cell(Word.TableCell cell) =>
            (cell.Descendants<Word.Justification>().Single().Val.InnerText == "right" ? "> " : "")
            + Text(cell.GetFirstChild<Word.Paragraph>())
            + (cell.Descendants<Word.BottomBorder>().Any() ? " (ruled)" : "");
        Word.Body body = document.MainDocumentPart.Document.Body;
        IEnumerable<string> rows = body.Descendants<Word.TableRow>()
            .Select(row => string.Join(" | ", row.Elements<Word.TableCell>().Select(Cell)).TrimEnd());
        Expected.Matches(
            "fits.docx.txt",
            string.Join('\n', rows.Concat(body.Elements<Word.Paragraph>().Select(Text))) + "\n"
        );
    }

    /// <summary>An A4 page is 11906 by 16838 twentieths of a point, less two margins of 1134.</summary>
    [Theory]
    [InlineData(2, 1, 11906)]
    [InlineData(9, 1, 16838)]
    [InlineData(21, 3, 16838)]
    public void A_table_in_Word_stays_on_its_page_and_loses_no_column(int numbers, int parts, int pageWidth)
    {
        string[] names = [.. Enumerable.Range(1, numbers).Select(i => $"N{i}")];
        string name = new('n', 60);
        string rows = $"Name|{string.Join('|', names)}\n{name}|{string.Join('|', names.Select(_ => "0.1234567"))}";
        using WordprocessingDocument document = InWord(Table(rows, Units.Plain));
        Word.Body body = document.MainDocumentPart.Document.Body;
        Word.Table[] tables = [.. body.Elements<Word.Table>()];

        Assert.Equal((parts, (uint)pageWidth), (tables.Length, body.Descendants<Word.PageSize>().Single().Width.Value));
        foreach (Word.Table table in tables)
        {
            double[] widths =
            [
                .. table.Descendants<Word.GridColumn>().Select(one => double.Parse(one.Width.Value, null)),
            ];
            Assert.InRange(widths.Sum(), 0, pageWidth - 2 * 1134);

            // Nine digits of 9 points take 5 points each.
            Assert.All(widths, width => Assert.InRange(width, 9 * 5 * 20, 4000));
            Assert.StartsWith(name, table.Elements<Word.TableRow>().Last().InnerText, StringComparison.Ordinal);
        }

        IEnumerable<Word.TableCell> headings = tables.SelectMany(table =>
            table.GetFirstChild<Word.TableRow>().Elements<Word.TableCell>().Skip(1)
        );
        Assert.Equal(names, headings.Select(cell => cell.InnerText));
    }

    [Theory]
    [InlineData("Concentration1|Concentration1Error\n4.561e-7|1.2e-8", "Concentration c₁ (10⁻⁷)", "4.56(12)")]
    [InlineData("Flux (1/s)|FluxError\n-3.2e12|4e10", "Flux (10¹² 1/s)", "-3.200(40)")]
    [InlineData("Dose\n4.561e-7", "Dose", "4.561×10⁻⁷")]
    [InlineData("Dose\n0.333333333333", "Dose", "0.33333")]
    [InlineData("Dose\n123456789012", "Dose", "123456789012")]
    [InlineData("Dose\n1,5", "Dose", "1,5")]
    [InlineData("Name\n007", "Name", "007")]
    [InlineData("Delay (ns)|DelayError (ns)\n0.25|0.01", "Delay (ps)", "250(10)")]
    [InlineData("Delay (ns)|DelayError (%)\n0.25|4", "Delay (ps)", "250")]
    [InlineData("Tau|Shift|Intensity\n3|4|5", "Tau", "3")]
    [InlineData("Tau1Error\n0.002", "Error of τ₁ (ps)", "2")]
    [InlineData("Tau1|Tau1Error|Tau1TotalError\n0.2|0.002|0.003", "τ₁ (ps)", "200.0(3.0)")]
    [InlineData("Tau|TauError|Width|WidthError|Intensity|IntensityError\n2|0.1|1|1|1|1", "τ (ps)", "2000(100)")]
    public void A_first_column_has_its_unit_and_its_digits(string rows, string heading, string cell)
    {
        ResultTable table = Table(rows, InPaper);
        Assert.Equal((heading, cell), (table.Columns[0].Heading.ToString(), table.Rows[0].Cells[0].Text));
    }

    [Theory]
    [InlineData(null, "Name T Tau1 Sigma2")]
    [InlineData("tau*", "Tau1")]
    [InlineData("T*", "T Tau1 Title")]
    [InlineData("T (K),Tau1Error,Fwhm1,Tau1,tau1", "T (K) Tau1Error Fwhm1 Tau1")]
    public void The_columns_are_the_samples_or_those_that_were_named(string? asked, string shown)
    {
        SummaryTable rows = Expected.Rows(
            "Name|T (K)|Tau1|Tau1Error|Sigma1|Sigma2|Fwhm1|Title|Empty|Warnings\na|77|0.2|0.01|0|0.1|0.2|b||Spike"
        );
        var table = new ResultTable(rows, asked?.Split(','), Units.Plain);
        Assert.Equal(shown, string.Join(' ', table.Columns.Select(column => column.Name)));
        Like(
            "-Property: 'Tua1' matches no property*Tau1*",
            Refusal(() => _ = new ResultTable(rows, ["Tua1"], InPaper))
        );
    }

    [Fact]
    public void Temperatures_in_two_units_are_never_under_one_heading()
    {
        ResultTable table = Table("Name|T (K)|T (°C)\na|77|\nb||25", Units.Plain);
        Assert.Equal("Name T Unit", string.Join(' ', table.Columns.Select(column => column.Heading)));
        Assert.Equal(
            ["a 77 K", "b 25 °C"],
            table.Rows.Select(row => string.Join(' ', row.Cells.Select(cell => cell.Text)))
        );
    }

    [Fact]
    public void Statistical_errors_are_shown_on_request_and_the_note_says_which()
    {
        SummaryTable rows = Expected.Rows("Tau1|Tau1Error|Tau1TotalError\n0.2|0.002|0.003");
        var table = new ResultTable(rows, null, Units.Plain, statistical: true);
        Assert.Equal("0.2000(20)", table.Rows[0].Cells.Single().Text);
        Like("Brackets give statistical errors*", table.Notes.Single().Text);
        Like("Brackets give total errors*", new ResultTable(rows, null, Units.Plain).Notes.Single().Text);
    }

    [Fact]
    public void Every_code_that_can_be_serious_has_a_footnote_in_words()
    {
        string[] codes = [.. typeof(WarningCodes).GetFields().Select(field => field.Name)];
        string[] notes = [.. codes.Where(code => !WarningCodes.IsUsuallyRemark(code)).Select(Footnotes.Of)];
        Assert.All(notes, note => Assert.Matches(@"^[A-Z][a-z]*( [a-z]+)+\.$", note));
        Assert.Equal(notes, notes.Distinct());
        Assert.Equal(["a", "z", "aa", "ab", "ba"], new[] { 0, 25, 26, 27, 52 }.Select(Footnotes.Letter));
    }

    [Theory]
    [InlineData("t.md", "| Name |")]
    [InlineData("t.TEX", "% This file")]
    [InlineData("t.docx", "PK")]
    public void The_extension_chooses_the_format(string name, string start)
    {
        using var scratch = new Scratch();
        TableFile.Write(Table("Name\na", Units.Plain), scratch.At(name), replace: false);
        Assert.StartsWith(start, File.ReadAllText(scratch.At(name)), StringComparison.Ordinal);
        Like("t.txt: *End the path in .tex*", Refusal(() => TableFile.FormatOf("t.txt")));
    }

    private static ResultTable Table(string rows, Units units) => new(Expected.Rows(rows), null, units);

    private static WordprocessingDocument InWord(ResultTable table)
    {
        var stream = new MemoryStream();
        WordTable.Write(table, stream);
        return WordprocessingDocument.Open(stream, isEditable: false);
    }

    [Theory]
    [InlineData("Name|Y|YError\na|0.0005|0.0001\nb|0.002|0.0001", "Y", "0.00050(10)")]
    [InlineData("Name|Y|YError\na|0.001|0.0001", "Y", "0.00100(10)")]
    [InlineData("Name|Y|YError\na|0|0.0001", "Y", "0.00000(10)")]
    [InlineData("Name|Y|YError\na|0.0005|0.0001", "Y (10⁻⁴)", "5.0(1.0)")]
    [InlineData("Name|Y|YError\na|1E+9|1E+7", "Y (10⁹)", "1.000(10)")]
    public void A_column_gets_a_power_of_ten_only_if_all_its_values_need_one(string rows, string heading, string cell)
    {
        ResultTable table = Table(rows, Units.Plain);
        Assert.Equal((heading, cell), (table.Columns[1].Heading.ToString(), table.Rows[0].Cells[1].Text));
    }

    [Fact]
    public void Bounds_and_the_users_own_numbers_are_not_rounded_to_a_results_error()
    {
        const string Rows = """
            Name | Value  | Error | Free | Min     | Max     | AtBound | Dose
            Tau1 | 0.1436 | 0.035 | yes  | 0.01234 | 0.56789 | no      | 1.23456
            """;
        var table = new ResultTable(Expected.Rows(Rows), ["Value", "Min", "Max", "Dose"], Units.Plain);
        Assert.Equal(["0.144", "0.01234", "0.56789", "1.23456"], table.Rows[0].Cells.Select(cell => cell.Text));
    }

    [Fact]
    public void In_Word_only_a_numbers_hyphen_becomes_a_minus()
    {
        using WordprocessingDocument document = InWord(Table("Name|T\na-1|-2", Units.Plain));
        Assert.Equal("a-1−2", document.MainDocumentPart.Document.Descendants<Word.TableRow>().Last().InnerText);
    }
}
