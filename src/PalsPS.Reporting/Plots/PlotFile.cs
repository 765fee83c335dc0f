using PalsPS.Common;
using PalsPS.Reporting.Charts;
using PalsPS.Reporting.Pages;

namespace PalsPS.Reporting.Plots;

/// <summary>Writes a chart in the format that a file's extension names.</summary>
internal static class PlotFile
{
    public static string FormatOf(string path)
    {
        string format = Path.GetExtension(path).TrimStart('.').ToLowerInvariant();
        if (format is "png" or "svg" or "pdf" or "html")
            return format;
        throw PalsException.CannotWrite(
            path,
            "the extension chooses the format. End the path in .png, .svg, .pdf or .html."
        );
    }

    public static void Write(Chart chart, string path, bool replace)
    {
        string format = FormatOf(path);
        if (format != "html")
        {
            if (DrawingLibrary.Fault is { } fault)
                throw fault;
            OutputFile.Write(path, replace, stream => ChartPainter.Write(chart, stream, format));
        }
        else
        {
            OutputFile.WriteText(path, Page.Of(chart), replace);
        }
    }
}
