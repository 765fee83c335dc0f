using PalsPS.Reporting.RunFolders;

namespace PalsPS.Binding;

/// <summary>
/// Writes one command's run folders side by side, and hands on what follows each in the order of the input. Each
/// lasting trouble is said only once.
/// </summary>
internal sealed class FolderReports(TaskFactory workers, InOrder queue, Action<string> warn, Action<PalsException> fail)
{
    private Task _last = Task.CompletedTask;
    private bool _saidNoPictures;
    private bool _saidWaiting;

    /// <summary>
    /// <paramref name="then"/> runs on the pipeline's thread, with the folder's path, or null if there is none.
    /// </summary>
    public void Add(string name, Func<WrittenFolder>? write, Action<string?> then)
    {
        // A folder that is written gets its row even if the command is stopped meanwhile.
        Task<Outcome> work = write is null ? Task.FromResult(new Outcome()) : WithRow(workers.StartNew(write), _last);
        if (write is not null)
            _last = work;
        queue.Add(name, work, () => HandOn(work.GetAwaiter().GetResult(), then));
    }

    public void Finish() => queue.Finish();

    private static async Task<Outcome> WithRow(Task<WrittenFolder> writing, Task before)
    {
        await before.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var outcome = new Outcome();
        try
        {
            outcome = outcome with { Folder = await writing.ConfigureAwait(false) };
            return outcome with { Waiting = outcome.Folder.AddToSummary() };
        }
        catch (PalsException e)
        {
            return outcome with { Fault = e };
        }
    }

    /// <summary>
    /// A folder that cannot be written is an error of its own; its fit still reaches the pipeline, and first.
    /// </summary>
    private void HandOn(Outcome outcome, Action<string?> then)
    {
        then(outcome.Folder?.Path);
        if (outcome.Fault is { } fault)
            fail(fault);
        if (outcome.Waiting is { } waiting && !_saidWaiting)
        {
            _saidWaiting = true;
            warn(waiting);
        }

        if (outcome.Folder?.MissingPictures is { } missing && !_saidNoPictures)
        {
            _saidNoPictures = true;
            fail(missing.WithHint("The run folders have all their other files."));
        }
    }

    private sealed record Outcome(WrittenFolder? Folder = null, string? Waiting = null, PalsException? Fault = null);
}
