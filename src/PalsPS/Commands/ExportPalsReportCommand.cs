using PalsPS.Binding;
using PalsPS.Reporting.RunFolders;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Export, "PalsReport", SupportsShouldProcess = true)]
[OutputType(typeof(DirectoryInfo))]
public sealed class ExportPalsReportCommand : FitCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter]
    [Alias("Formats")]
    [ValidateSet("txt", "json", "csv", "png", "pdf", "html")]
    public string[]? Format { get; set; }

    protected override void BeginProcessing() => WritableFolder(Path);

    protected override void EndProcessing() => Try(null, Folders.Finish);

    private protected override void Process(PalsFit fit)
    {
        string directory = FullPath(Path);
        if (!ShouldProcess(directory, $"Write a run folder for {fit.Name}"))
            return;
        IReadOnlyList<string> formats = Format?.Select(format => format.ToLowerInvariant()).ToArray()
            ?? fit.Config.Formats;
        IReadOnlyDictionary<string, object?> added = Results.AddedTo(fit);
        Folders.Add(
            () => RunFolder.Write(fit, added, directory, formats),
            folder =>
            {
                if (folder is not null)
                    WriteObject(new DirectoryInfo(folder));
            }
        );
    }
}
