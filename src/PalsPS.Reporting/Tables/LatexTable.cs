using System.Text;
using PalsPS.Reporting.Columns;

namespace PalsPS.Reporting.Tables;

/// <summary>A table that needs no package. The file compiles alone, and can also be included in a paper.</summary>
internal static class LatexTable
{
    /// <summary>Defines the command that some Latin letters are set with.</summary>
    public const string Letters =
        @"\ifdefined\Umathchar \def\palsletter#1{#1}\else \def\palsletter#1{{\fontencoding{T1}\selectfont #1}}\fi";

    private const string Opening = $$$"""
        % This file compiles alone, and \input puts only its table into a paper.
        {{{Letters}}}
        \expandafter\ifx\csname @nodocument\endcsname\relax \let\endpalstable\relax \else
          \documentclass{article} \pagestyle{empty} \newbox\palstable
          \ifdefined\pagewidth \let\pdfpagewidth\pagewidth \let\pdfpageheight\pageheight \fi
          \def\endpalstable{\egroup \pdfpagewidth=\dimexpr\wd\palstable+2in\relax
            \pdfpageheight=\dimexpr\ht\palstable+\dp\palstable+2in\relax \shipout\box\palstable \end{document}}
          \begin{document} \setbox\palstable=\hbox\bgroup
        \fi
        """;

    /// <summary>The Latin letters that pdflatex has only in its font encoding T1.</summary>
    private const string OnlyInT1 = "«»ÐÞðþĄąĐđĘęĮįŊŋŲų";

    // It sets all other letters up to the end of Latin Extended-A, with these exceptions.
    private const char LastLatin = '\u017f';
    private const string LatinNotSet = "ĦħĸĿŀŉŦŧſ";
    private const string OthersSet = "ȘșȚț—‘’“”…€‰";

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
        text.Append("\n\\sbox0{\\begin{tabular}{")
            .AppendJoin("", table.Columns.Select(column => column.IsNumeric ? 'r' : 'l'))
            .Append("}\n  \\hline\n");
        text.Append(Line(table.Columns.Select(column => Heading(column.Heading)))).Append("  \\hline\n");
        foreach (TableRow row in table.Rows)
        {
            string Cell(TableCell cell, int c) =>
                (cell.IsNumber ? Number(cell.Text) : Escaped(cell.Text))
                + Mark(cell.IsFixed ? ResultTable.FixedMark : "")
                + Mark(c == 0 ? row.Mark : "");
            text.Append(Line(row.Cells.Select(Cell)));
        }

        // The notes are as wide as the table, and do not stretch it.
        text.Append("  \\hline\n\\end{tabular}}%\n");
        text.Append("\\begin{minipage}{\\wd0}\\usebox0\\par\\smallskip\\footnotesize\\raggedright\n");
        foreach ((string mark, string note) in table.Notes)
            text.Append(Invariant($"  {Mark(mark)}{Escaped(note)}\\par\n"));
        return text.Append("\\end{minipage}\n\\endpalstable\n").ToString();
    }

    /// <summary>The texts with a letter that plain pdflatex cannot set.</summary>
    public static string[] Unusual(ResultTable table)
    {
        static bool IsUnusual(char c) => c > LastLatin ? !OthersSet.Contains(c) : LatinNotSet.Contains(c);

        IEnumerable<string> texts = table
            .Rows.SelectMany(row => row.Cells, (_, cell) => cell.Text)
            .Concat(table.Columns.SelectMany(column => new[] { column.Heading.Words, column.Heading.Unit }));
        return [.. texts.Where(text => Escaped(text).Any(IsUnusual)).Distinct()];
    }

    private static string Mark(string mark) =>
        mark.Length == 0 ? "" : $"\\textsuperscript{{{(mark == ResultTable.FixedMark ? "\\dag" : mark)}}}";

    private static string Heading(Symbol symbol)
    {
        string letter = string.Concat(symbol.Letter.Select(c => c == '²' ? "^2" : GreekCommand(c) ?? c.ToString()));
        string maths = letter + (symbol.Subscript.Length > 0 ? $"_{{{symbol.Subscript}}}" : "");
        return Escaped(symbol.Words)
            + (maths.Length > 0 ? $"${maths}$" : "")
            + (symbol.Unit.Length > 0 ? $" ({Escaped(Symbols.Raised(symbol.Unit))})" : "");
    }

    /// <summary>A Mac writes an accent apart from its letter, and pdflatex knows only the two in one.</summary>
    private static string Composed(string text) =>
        string.Concat(text.EnumerateRunes().Where(letter => letter.Value != 0xFFFE)).Normalize();

    private static string? GreekCommand(char c) =>
        Greek.IndexOf(c) is >= 0 and int index ? $"\\{GreekNames[index]}" : null;

    /// <summary>
    /// Outside mathematics, LaTeX sets a minus as a hyphen, and the sign of a limit as a question mark.
    /// </summary>
    private static string Number(string text) =>
        text.Contains('×')
            ? Escaped(text.Replace('-', '−'))
            : text.Replace("-", "$-$", StringComparison.Ordinal).Replace(">", "$>$", StringComparison.Ordinal);

    /// <summary>
    /// Braces keep [ and * from being read as part of the line break before them, and dashes and quotes from joining.
    /// </summary>
    public static string Escaped(string text) =>
        string.Concat(
            Composed(text)
                .Select(c =>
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
                        '×' => "$\\times$",
                        _ when OnlyInT1.Contains(c) => $"\\palsletter{{{c}}}",
                        _ when GreekCommand(c) is { } command => $"${command}$",
                        _ when Lowered.Contains(c) => $"\\textsubscript{{{Lowered.IndexOf(c)}}}",
                        _ when Raised.Contains(c) => $"\\textsuperscript{{{(c == '⁻' ? "$-$" : Raised.IndexOf(c))}}}",
                        _ => c.ToString(),
                    }
                )
        );
}
