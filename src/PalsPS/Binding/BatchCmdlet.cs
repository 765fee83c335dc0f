using System.Diagnostics;

namespace PalsPS.Commands;

/// <summary>Fits inputs on all cores, and writes the results in input order with only a few in flight.</summary>
public abstract class BatchCmdlet : FittingCmdlet
{
    // Enough waiting work that one slow fit does not leave the other cores idle.
    private const int QueuedPerThread = 8;

    private readonly Queue<(FitInput Input, Task<List<(PalsFit[] Fits, PalsException? Fault)>> Work)> _queue = new();
    private readonly Stopwatch _sinceProgress = Stopwatch.StartNew();
    private TaskFactory? _workers;
    private int _done;
    private bool _ending;
    private bool _progressShown;

    private protected BatchCmdlet() { }

    protected override void EndProcessing()
    {
        _ending = true;
        while (_queue.Count > 0)
            Try(null, WriteNext);
        if (_progressShown)
        {
            WriteProgress(
                new ProgressRecord(0, "Fitting spectra", "Done") { RecordType = ProgressRecordType.Completed }
            );
        }
    }

    private protected abstract PalsFit[] Fit(PalsSpectrum spectrum, PalsConfig config);

    private protected abstract void Write(PalsFit fit, IReadOnlyDictionary<string, object?> added);

    private protected override void Take(FitInput input)
    {
        _workers ??= new TaskFactory(
            Stop,
            TaskCreationOptions.DenyChildAttach,
            TaskContinuationOptions.None,
            new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, ThrottleLimit).ConcurrentScheduler
        );
        _queue.Enqueue((input, _workers.StartNew(() => FitAll(input))));
        while (_queue.Count > QueuedPerThread * ThrottleLimit || (_queue.Count > 0 && _queue.Peek().Work.IsCompleted))
            WriteNext();
    }

    private List<(PalsFit[], PalsException?)> FitAll(FitInput input)
    {
        List<(PalsFit[], PalsException?)> results = [];
        void Attempt(Action action)
        {
            try
            {
                action();
            }
            catch (Exception e) when (e is not OperationCanceledException)
            {
                // Even a fault of the module's own must name its file, and must not cost the rest of the batch.
                results.Add(([], e as PalsException ?? PalsException.Internal(input.Label, e)));
            }
        }

        Attempt(() =>
        {
            foreach (PalsSpectrum spectrum in input.Read())
                Attempt(() => results.Add((Fit(spectrum, Settings.For(spectrum)), null)));
        });
        return results;
    }

    private void WriteNext()
    {
        (FitInput input, var work) = _queue.Dequeue();
        do ShowProgress(input.Label);
        while (!work.Wait(250, Stop));
        _done++;
        foreach ((PalsFit[] fits, PalsException? fault) in work.Result)
        {
            if (fault is not null)
                Try(input.Label, () => throw fault);
            foreach (PalsFit fit in fits)
                Write(fit, input.Added);
        }
    }

    private void ShowProgress(string label)
    {
        if (_sinceProgress.ElapsedMilliseconds < 500)
            return;
        WriteProgress(
            new ProgressRecord(0, "Fitting spectra", $"{_done} done; now {Path.GetFileName(label)}")
            {
                PercentComplete = _ending ? 100 * _done / (_done + _queue.Count + 1) : -1,
            }
        );
        _progressShown = true;
        _sinceProgress.Restart();
    }
}
