using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Fitting.Results;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Import, "PalsFit")]
[OutputType(typeof(PalsFit))]
public sealed class ImportPalsFitCommand : ReadingCmdlet
{
    private protected override void Read(string path)
    {
        // Windows does not hide these, so they come with every listing of the folders.
        if (OutputFile.IsPartial(path))
        {
            WriteWarning($"{path}: {FitFile.Unfinished}");
            return;
        }

        (PalsFit fit, Dictionary<string, object?> added) = FitFile.Read(path);
        WriteObject(Results.Wrap(fit, added));
    }
}
