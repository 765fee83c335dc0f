using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Reporting.RunFolders;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Export, "PalsReport", SupportsShouldProcess = true)]
[OutputType(typeof(DirectoryInfo))]
public sealed class ExportPalsReportCommand : PalsCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Fit")]
    [Live]
    public object[] InputObject { get; set; } = [];

    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter]
    [Alias("Formats")]
    [ValidateSet("txt", "json", "csv", "png", "pdf", "html")]
    public string[]? Format { get; set; }

    protected override void BeginProcessing() => WritableFolder(Path);

    protected override void ProcessRecord()
    {
        foreach (object item in InputObject)
            Try(item, () => Store(Portable.Unpack(item)));
    }

    private void Store(object result)
    {
        if (result is not (PalsFit or PalsTrend))
            throw PalsException.BadConfig(
                "-InputObject",
                "only fits and trends have run folders. Use Export-PalsSummary for other results."
            );
        string directory = FullPath(Path);
        if (!ShouldProcess(directory, $"Write a run folder for {result}"))
            return;

        IReadOnlyList<string> formats = Format?.Select(format => format.ToLowerInvariant()).ToArray()
            ?? ((result as PalsFit)?.Config ?? PalsConfig.Defaults).Formats;
        IReadOnlyDictionary<string, object?> added = Results.AddedTo(result);
        Folders.Add(
            (result as PalsFit)?.Name ?? ((PalsTrend)result).Name,
            () =>
                result is PalsFit fit
                    ? RunFolder.Write(fit, added, directory, formats)
                    : TrendFolder.Write((PalsTrend)result, added, directory, formats),
            folder =>
            {
                if (folder is not null)
                    WriteObject(new DirectoryInfo(folder));
            }
        );
    }
}
