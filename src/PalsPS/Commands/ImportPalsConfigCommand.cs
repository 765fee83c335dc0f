using PalsPS.Configuration;
using PalsPS.Configuration.ModelSettings;
using PalsPS.Configuration.Text;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Import, "PalsConfig", DefaultParameterSetName = UsualSet)]
[OutputType(typeof(PalsConfig))]
public sealed class ImportPalsConfigCommand : ReadingCmdlet
{
    /// <summary>A bad configuration ends the command, so that a script cannot go on to fit without one.</summary>
    private protected override void Read(string path, IReadOnlyDictionary<string, object?> added)
    {
        IReadOnlyList<Settings> dataSets = Require(() => ConfigReader.ReadAll(path));
        PalsConfig[] configs = Require(() => dataSets.Select(settings => ConfigReader.Bind(settings, path)).ToArray());
        foreach (TimeFault fault in configs.SelectMany(config => TimeChecks.Find(config.Model)))
            WriteWarning($"{System.IO.Path.GetFileName(path)}: {fault.Message}");
        WriteObject(configs, enumerateCollection: true);
    }
}
