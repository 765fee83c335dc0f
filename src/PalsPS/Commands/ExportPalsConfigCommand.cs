using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Configuration;
using PalsPS.Configuration.Text;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Export, "PalsConfig", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPalsConfigCommand : WritingCmdlet
{
    private bool _written;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Config", "Model", "Fit")]
    public object InputObject { get; set; } = "";

    protected override void ProcessRecord() => Try(InputObject, Write);

    private void Write()
    {
        Settings settings = Portable.Unpack(InputObject) switch
        {
            PalsConfig config => ConfigWriter.ToSettings(config, complete: false),
            PalsModel model => ConfigWriter.ToSettings(model, Target),
            PalsFit fit => ConfigWriter.ToSettings(fit.Config with { Model = fit.Model }, complete: true),
            _ => throw PalsException.CannotWrite(
                Target,
                "only a configuration, a model or a fit can be written as an INI file. Pipe one of those."
            ),
        };
        if (_written)
        {
            throw PalsException.CannotWrite(
                Target,
                "an INI file holds one configuration, and the first one piped has been written. "
                    + "Export each to a path of its own."
            );
        }
        _written = true;
        WriteFile(Target, () => OutputFile.WriteText(Target, IniFile.Format(settings), Force));
    }
}
