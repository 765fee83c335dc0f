using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Fitting.Storage;
using PalsPS.Reporting.RunFolders;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Import, "PalsFit", DefaultParameterSetName = UsualSet)]
[OutputType(typeof(PalsFit), typeof(PalsTrend))]
public sealed class ImportPalsFitCommand : ReadingCmdlet
{
    private protected override void Read(string path, IReadOnlyDictionary<string, object?> added)
    {
        foreach (string run in OutputFile.IsPartial(path) ? [path] : FitFile.RunFolders(path, PalsTrend.FileName))
            Try(run, () => ReadRun(run, added));
    }

    private void ReadRun(string path, IReadOnlyDictionary<string, object?> added)
    {
        // Windows does not hide these, so they come with every listing of the folders.
        if (OutputFile.IsPartial(path))
        {
            WriteWarning($"{path}: {FitFile.Unfinished}");
            return;
        }

        if (TrendFolder.TryRead(path) is (PalsTrend trend, var properties))
        {
            WriteObject(Results.WithAdded(Results.WithAdded(Results.Wrap(trend, trend.Parameters), properties), added));
            return;
        }

        (PalsFit fit, Dictionary<string, object?> stored) = FitFile.Read(path);
        WriteObject(Results.WithAdded(Results.Wrap(fit, stored), added));
    }
}
