using PalsPS.Configuration;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Import, "PalsConfig")]
[OutputType(typeof(PalsConfig))]
public sealed class ImportPalsConfigCommand : ReadingCmdlet
{
    /// <summary>A bad configuration ends the command, so that a script cannot go on to fit without one.</summary>
    private protected override void Read(string path)
    {
        IReadOnlyList<Settings> dataSets = Require(() => ConfigReader.ReadAll(path));
        PalsConfig[] configs = Require(() => dataSets.Select(settings => ConfigReader.Bind(settings, path)).ToArray());
        WriteObject(configs, enumerateCollection: true);
    }
}
