using ClosedXML.Excel;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

/// <summary>The files of tests/samples, which all hold the same counts, and a workbook made from them.</summary>
internal static class Samples
{
    private static readonly string Folder = Path.Combine(Reference.Repository, "tests", "samples");

    /// <summary>Those that hold a spectrum.</summary>
    public static IEnumerable<object[]> Formats =>
        SpectrumReader.FormatNames.Except([EventList.Name]).Select(name => new object[] { name });

    public static double[] Counts { get; } =
    [.. Text("lt").Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(4).Select(double.Parse)];

    public static string Text(string format) => System.Text.Encoding.UTF8.GetString(Bytes(format));

    public static byte[] Bytes(string format) =>
        format == "xlsx" ? Workbook() : File.ReadAllBytes(Directory.GetFiles(Folder, format + ".*").Single());

    /// <summary>Reads content under a name that says nothing of its format.</summary>
    public static IReadOnlyList<PalsSpectrum> ReadAll(byte[] content, ReadOptions options = null)
    {
        using var scratch = new Scratch();
        return SpectrumReader.Read(scratch.Write("file.dat", content), options ?? ReadOptions.None);
    }

    public static PalsSpectrum Read(string text, ReadOptions options = null) =>
        ReadAll(System.Text.Encoding.UTF8.GetBytes(text), options).Single();

    private static byte[] Workbook()
    {
        using var workbook = new XLWorkbook();
        IXLWorksheet sheet = workbook.AddWorksheet("Run");
        sheet.Cell(2, 2).Value = "t/ns";
        sheet.Cell(2, 3).Value = "N";
        for (int i = 0; i < Counts.Length; i++)
        {
            sheet.Cell(i + 3, 2).Value = 0.025 * i;
            sheet.Cell(i + 3, 3).Value = Counts[i];
        }
        using var stream = new MemoryStream();
        workbook.SaveAs(stream);
        return stream.ToArray();
    }
}
