using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Wordprocessing;
using PalsPS.Common;
using PalsPS.Reporting.Tables;

namespace PalsPS.Reporting.Methods;

/// <summary>The methods paragraph of a paper, with the commands below it.</summary>
internal static class MethodFile
{
    public static bool Describes(object result) =>
        result is PalsFit or PalsTrend or PalsPoreSize or PalsTrapping or PalsInterval or PalsDistribution;

    public static void Write(List<object> results, string path, bool replace)
    {
        string[] paragraphs = [.. Paragraphs(results)];
        string format = TableFile.FormatOf(path);
        if (format == "docx")
        {
            OutputFile.Write(path, replace, stream =>
            {
                using var document = WordprocessingDocument.Create(stream, WordprocessingDocumentType.Document);
                document.AddMainDocumentPart().Document = new Document(
                    new Body(paragraphs.Select(text => new Paragraph(WordTable.Text(text))))
                );
            });
            return;
        }

        Func<string, string> escaped = format == "tex" ? LatexTable.Escaped : MarkdownTable.Escaped;
        string opening = format == "tex" ? LatexTable.Letters + "\n" : "";
        OutputFile.WriteText(path, opening + string.Join("\n\n", paragraphs.Select(escaped)) + "\n", replace);
    }

    public static IEnumerable<string> Paragraphs(List<object> results)
    {
        List<string> paragraphs = [];
        void Describe<T>(Func<T[], string> paragraph)
        {
            if (results.OfType<T>().ToArray() is { Length: > 0 } some)
                paragraphs.Add(paragraph(some));
        }

        // Spectra that were fitted one by one with one command make one paragraph, and so does each series.
        IEnumerable<PalsFit[]> analyses = results
            .OfType<PalsFit>()
            .GroupBy(fit => fit.SeriesId ?? $"{fit.Command}", (_, alike) => alike.ToArray());
        paragraphs.AddRange(analyses.Select(fits => new FitMethod(fits).Paragraph()));
        Describe<PalsTrapping>(DerivedMethod.Of);
        Describe<PalsPoreSize>(DerivedMethod.Of);
        Describe<PalsInterval>(DerivedMethod.Of);
        Describe<PalsDistribution>(DerivedMethod.Of);
        paragraphs.AddRange(results.OfType<PalsTrend>().Select(DerivedMethod.Of));

        // The folders of the author's machine do not belong in a paper.
        IEnumerable<PalsCommand> commands = results
            .SelectMany(CommandsOf)
            .OfType<PalsCommand>()
            .Select(one => one with { ConfigFile = Path.GetFileName(one.ConfigFile) });
        paragraphs.AddRange(commands.Select(command => $"Command: {command}").Distinct());
        return paragraphs.Select(text => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)));
    }

    private static PalsCommand?[] CommandsOf(object result) =>
        result switch
        {
            PalsFit fit => [fit.Command],
            PalsTrend trend => [trend.InputCommand, trend.Command],
            PalsPoreSize pore => [pore.Origin?.Command],
            PalsTrapping rates => [rates.Origin?.Command],
            _ => [],
        };
}
