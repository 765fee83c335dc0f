using PalsPS.Reporting.RunFolders;

namespace PalsPS.Binding;

/// <summary>Finishes run folders for one command, which says each lasting trouble only once.</summary>
internal sealed class FolderReports(Action<string> warn, Action<PalsException> fail)
{
    private bool _saidNoPictures;
    private bool _saidWaiting;

    public void Finish(WrittenFolder folder)
    {
        if (folder.AddToSummary() is { } waiting && !_saidWaiting)
        {
            _saidWaiting = true;
            warn(waiting);
        }

        if (folder.MissingPictures is { } fault && !_saidNoPictures)
        {
            _saidNoPictures = true;
            fail(fault.WithHint("The run folders have all their other files."));
        }
    }
}
