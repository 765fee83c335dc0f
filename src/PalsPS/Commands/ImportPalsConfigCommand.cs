namespace PalsPS.Commands;

[Cmdlet(VerbsData.Import, "PalsConfig")]
[OutputType(typeof(PalsConfig))]
public sealed class ImportPalsConfigCommand : ReadingCmdlet
{
    /// <summary>A bad configuration ends the command, so that a script cannot go on to fit without one.</summary>
    private protected override void Read(string path) =>
        WriteObject(
            Require(() => ConfigReader.ReadAll(path).Select(settings => ConfigReader.Bind(settings, path)).ToArray()),
            enumerateCollection: true
        );
}
