using PalsPS.Common;

namespace PalsPS.Reporting.Tables;

/// <summary>Writes a table in the format that a file's extension names.</summary>
internal static class TableFile
{
    public static string FormatOf(string path)
    {
        string format = Path.GetExtension(path).TrimStart('.').ToLowerInvariant();
        if (format is "tex" or "docx" or "md")
            return format;
        throw PalsException.CannotWrite(path, "the extension chooses the format. End the path in .tex, .docx or .md.");
    }

    public static void Write(ResultTable table, string path, bool replace)
    {
        string format = FormatOf(path);
        if (format == "docx")
            OutputFile.Write(path, replace, stream => WordTable.Write(table, stream));
        else
            OutputFile.WriteText(path, format == "tex" ? LatexTable.Of(table) : MarkdownTable.Of(table), replace);
    }
}
