using PalsPS.Reporting;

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

    private protected override void Process(PalsFit fit)
    {
        string directory = FullPath(Path);
        if (!ShouldProcess(directory, $"Write a run folder for {fit.Name}"))
            return;
        WriteObject(
            new DirectoryInfo(
                RunFolder.Write(
                    fit,
                    Results.AddedTo(fit),
                    directory,
                    Format?.Select(format => format.ToLowerInvariant()).ToArray() ?? fit.Config.Formats
                )
            )
        );
    }
}
