using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using PalsPS.Reporting.Summaries;
using PalsPS.Reporting.Tables;

namespace PalsPS.Tests;

public class PaperTableTests
{
    private const string Name = "[a_b&50% <b>|=1+1";

    [Fact]
    public void Values_are_rounded_to_their_errors_in_the_units_asked_for()
    {
        ResultTable table = Table(["Tau*", "Intensity1", "Concentration1", "Dose"], inPs: true);
        Assert.Equal(
            ["τ₁ (ps)", "τ₂ (ps)", "I₁ (%)", "Concentration c₁ (10⁻⁷)", "Dose"],
            table.Columns.Select(column => column.Heading.ToString())
        );
        Assert.Equal(
            ["125", "2003.9(4.8)", "12.53(27)", "4.56(12)", "-0.25"],
            table.Rows[0].Cells.Select(cell => cell.Text)
        );
        Assert.Equal(["131.0(5.0)", "", "", "", ""], table.Rows[1].Cells.Select(cell => cell.Text));
        Assert.Equal([("†", "Fixed."), ("a", "Warnings: AtBound, PoorFit.")], table.Notes.Skip(1));
        Like("-Property: 'Tua1' matches no property*Tau1*", Refusal(() => Table(["Tua1"])));
    }

    [Fact]
    public void A_name_stays_text_in_Markdown_and_LaTeX()
    {
        ResultTable table = Table(["Name", "Tau1", "Dose"]);
        Like(
            "| Name | τ₁ (ns) | Dose |\n*| \\[a\\_b&amp;50% &lt;b&gt;\\|=1+1 | 0.125† | −0.25 |\n| "
                + "Образец<sup>a</sup> | 0.1310(50) |  |\n*",
            MarkdownTable.Of(table)
        );
        const string Escaped = @"{[}a\_b\&50\% \textless{}b\textgreater{}\textbar{}=1+1";
        Like(
            @"*Name & $\tau_{1}$ (ns) & Dose \\*" + Escaped + @" & 0.125\textsuperscript{\dag} & $-$0.25 \\*",
            LatexTable.Of(table)
        );
        Assert.Equal(["Образец"], LatexTable.Unusual(table));
    }

    [Fact]
    public void The_Word_document_follows_its_schema()
    {
        using var stream = new MemoryStream();
        WordTable.Write(Table(null), stream);
        using var document = WordprocessingDocument.Open(stream, isEditable: false);
        Assert.Empty(new OpenXmlValidator().Validate(document).Select(error => error.Description));
        Like(
            $"NameDoseτ1 (ns)*{Name}−0.250.125†2.0039(48)*Образецa*aWarnings: AtBound, PoorFit.",
            document.MainDocumentPart.Document.InnerText
        );
    }

    private static ResultTable Table(string[] properties, bool inPs = false)
    {
        var summary = new SummaryTable();
        void Add(params object[] cells)
        {
            OrderedDictionary<string, object> row = SummaryTable.NewRow();
            foreach (object[] cell in cells.Chunk(2))
                row[(string)cell[0]] = cell[1];
            summary.Add(row);
        }

        Add(
            "Name",
            Name,
            "Dose",
            -0.25,
            "Tau1",
            0.125,
            "Tau1Error",
            0.0,
            "Tau2",
            2.00391,
            "Tau2Error",
            0.00482,
            "Intensity1",
            0.12531,
            "Intensity1Error",
            0.00272,
            "Concentration1",
            4.561e-7,
            "Concentration1Error",
            1.2e-8
        );
        Add(
            "Name",
            "Образец",
            "Tau1",
            "0.1310",
            "Tau1Error",
            "0.005",
            "Warnings",
            "AtBound: Fwhm1, Tau2: widen it., PoorFit: See."
        );
        return new ResultTable(summary, properties, inPs, percent: inPs);
    }
}
