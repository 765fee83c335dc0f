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

    private protected override void Process(PalsFit fit)
    {
        string directory = FullPath(Path);
        if (!ShouldProcess(directory, $"Write a run folder for {fit.Name}"))
            return;
        IReadOnlyList<string> formats = Format?.Select(format => format.ToLowerInvariant()).ToArray()
            ?? fit.Config.Formats;
        WrittenFolder folder = RunFolder.Write(fit, Results.AddedTo(fit), directory, formats);
        Folders.Finish(folder);
        WriteObject(new DirectoryInfo(folder.Path));
    }
}
