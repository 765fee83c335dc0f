using System.Text;

namespace PalsPS.Reporting.Tables;

/// <summary>A table that needs no package. The file compiles alone, and can also be included in a paper.</summary>
internal static class LatexTable
{
    private const string Opening = """
        % This file compiles alone, and \input puts only its table into a paper.
        \expandafter\ifx\csname @nodocument\endcsname\relax \let\endpalstable\relax \else
          \documentclass{article} \pagestyle{empty} \newbox\palstable
          \def\endpalstable{\egroup \pdfpagewidth=\dimexpr\wd\palstable+2in\relax
            \pdfpageheight=\dimexpr\ht\palstable+\dp\palstable+2in\relax \shipout\box\palstable \end{document}}
          \begin{document} \setbox\palstable=\hbox\bgroup
        \fi
        """;

    private const string Greek = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";
    private const string Lowered = "₀₁₂₃₄₅₆₇₈₉";
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

    private static readonly string[] GreekNames = (
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi "
        + "chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
    ).Split(' ');

    public static string Of(ResultTable table)
    {
        static string Line(IEnumerable<string> cells) => $"  {string.Join(" & ", cells)} \\\\\n";
        var text = new StringBuilder(Opening.ReplaceLineEndings("\n"));
        text.Append("\n\\begin{tabular}{")
            .AppendJoin("", table.Columns.Select(column => column.IsNumeric ? 'r' : 'l'))
            .Append("}\n  \\hline\n");
        text.Append(Line(table.Columns.Select(column => Heading(column.Heading)))).Append("  \\hline\n");
        foreach (TableRow row in table.Rows)
        {
            string Cell(TableCell cell, int c) =>
                (cell.IsNumber ? cell.Text.Replace("-", "$-$", StringComparison.Ordinal) : Escaped(cell.Text))
                + Mark(cell.IsFixed ? ResultTable.FixedMark : "")
                + Mark(c == 0 ? row.Mark : "");
            text.Append(Line(row.Cells.Select(Cell)));
        }

        text.Append("  \\hline\n");
        foreach ((string mark, string note) in table.Notes)
            text.Append(
                Line([
                    Invariant(
                        $"\\multicolumn{{{table.Columns.Length}}}{{l}}{{\\footnotesize {Mark(mark)}{Escaped(note)}}}"
                    ),
                ])
            );
        return text.Append("\\end{tabular}\n\\endpalstable\n").ToString();
    }

    /// <summary>
    /// The letters that plain pdflatex cannot set: all beyond the Latin scripts that are not written as commands here.
    /// </summary>
    public static string[] Unusual(ResultTable table)
    {
        const char LastLatin = '\u017f';
        IEnumerable<string> texts = table
            .Rows.SelectMany(row => row.Cells, (_, cell) => cell.Text)
            .Concat(table.Columns.Select(column => column.Heading.Words));
        return [.. texts.Where(text => Escaped(text).Any(c => c > LastLatin)).Distinct()];
    }

    private static string Mark(string mark) =>
        mark.Length == 0 ? "" : $"\\textsuperscript{{{(mark == ResultTable.FixedMark ? "\\dag" : mark)}}}";

    private static string Heading(Symbol symbol)
    {
        string letter = string.Concat(symbol.Letter.Select(c => c == '²' ? "^2" : GreekCommand(c) ?? c.ToString()));
        string maths = letter + (symbol.Subscript.Length > 0 ? $"_{{{symbol.Subscript}}}" : "");
        return Escaped(symbol.Words)
            + (maths.Length > 0 ? $"${maths}$" : "")
            + (symbol.Unit.Length > 0 ? $" ({Escaped(symbol.Unit)})" : "");
    }

    private static string? GreekCommand(char c) =>
        Greek.IndexOf(c) is >= 0 and int index ? $"\\{GreekNames[index]}" : null;

    /// <summary>
    /// Braces keep [ and * from being read as part of the line break before them, and dashes and quotes from joining.
    /// </summary>
    private static string Escaped(string text) =>
        string.Concat(
            text.Select(c =>
                c switch
                {
                    '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{c}",
                    '[' or '*' or '-' or '`' or '\'' => $"{{{c}}}",
                    '\\' => "\\textbackslash{}",
                    '~' => "\\textasciitilde{}",
                    '^' => "\\textasciicircum{}",
                    '<' => "\\textless{}",
                    '>' => "\\textgreater{}",
                    '|' => "\\textbar{}",
                    '"' => "\\texttt{\\char34}",
                    '−' => "$-$",
                    '–' => "--",
                    _ when GreekCommand(c) is { } command => $"${command}$",
                    _ when Lowered.Contains(c) => $"\\textsubscript{{{Lowered.IndexOf(c)}}}",
                    _ when Raised.Contains(c) => $"\\textsuperscript{{{(c == '⁻' ? "$-$" : Raised.IndexOf(c))}}}",
                    _ => c.ToString(),
                }
            )
        );
}
