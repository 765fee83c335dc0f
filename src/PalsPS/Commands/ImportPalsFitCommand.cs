using PalsPS.Binding;
using PalsPS.Fitting.Results;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Import, "PalsFit")]
[OutputType(typeof(PalsFit))]
public sealed class ImportPalsFitCommand : ReadingCmdlet
{
    private protected override void Read(string path)
    {
        (PalsFit fit, Dictionary<string, object?> added) = FitFile.Read(path);
        WriteObject(Results.Wrap(fit, added));
    }
}
