using PalsPS.Common;

namespace PalsPS.Commands;

/// <summary>A cmdlet that writes to a path, and replaces a file only with -Force.</summary>
public abstract class WritingCmdlet : PalsCmdlet
{
    private protected WritingCmdlet() { }

    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected string Target => field ??= Require(() => FullPath(Path));

    /// <summary>For a command that writes one file at its end: a long batch must not end in a refusal.</summary>
    private protected void RequireWritableFile()
    {
        Require(() => OutputFile.RequireFree(Target, Force));
        WritableFolder(System.IO.Path.GetDirectoryName(Target)!);
    }

    private protected void WriteFile(string path, Action write)
    {
        if (!ShouldProcess(path, "Write file"))
            return;
        write();
        if (PassThru)
            WriteObject(new FileInfo(path));
    }
}
