using System.Diagnostics;
using PalsPS.Binding;

namespace PalsPS.Commands;

/// <summary>Fits inputs on all cores, and writes the results in input order with only a few in flight.</summary>
public abstract class BatchCmdlet : FittingCmdlet
{
    // Enough waiting work that one slow fit does not leave the other cores idle.
    private const int QueuedPerThread = 8;

    private const string Activity = "Fitting spectra";

    private readonly Queue<(FitInput Input, Task<List<Outcome>> Work)> _queue = new();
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
            WriteProgress(new ProgressRecord(0, Activity, "Done") { RecordType = ProgressRecordType.Completed });
        }
    }

    private protected abstract PalsFit[] Fit(PalsSpectrum spectrum, PalsConfig config);

    private protected abstract void Write(PalsFit fit, IReadOnlyDictionary<string, object?> added);

    private protected override void Take(FitInput input)
    {
        _workers ??= NewWorkers();
        _queue.Enqueue((input, _workers.StartNew(() => FitAll(input))));
        while (_queue.Count > QueuedPerThread * ThrottleLimit || (_queue.Count > 0 && _queue.Peek().Work.IsCompleted))
            WriteNext();
    }

    private TaskFactory NewWorkers()
    {
        var throttled = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, ThrottleLimit);
        return new TaskFactory(
            Stop,
            TaskCreationOptions.DenyChildAttach,
            TaskContinuationOptions.None,
            throttled.ConcurrentScheduler
        );
    }

    private List<Outcome> FitAll(FitInput input)
    {
        List<Outcome> results = [];
        void Attempt(Action action)
        {
            try
            {
                action();
            }
            catch (Exception e) when (e is not OperationCanceledException)
            {
                // Even a fault of the module's own must name its file, and must not cost the rest of the batch.
                results.Add(new Outcome([], e as PalsException ?? PalsException.Internal(input.Label, e)));
            }
        }

        Attempt(() =>
        {
            foreach (PalsSpectrum spectrum in input.Read())
                Attempt(() => results.Add(new Outcome(Fit(spectrum, Settings.For(spectrum)), null)));
        });
        return results;
    }

    private void WriteNext()
    {
        (FitInput input, var work) = _queue.Dequeue();
        do ShowProgress(input.Label);
        while (!work.Wait(ProgressInterval / 2, Stop));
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
        if (_sinceProgress.ElapsedMilliseconds < ProgressInterval)
            return;
        WriteProgress(
            new ProgressRecord(0, Activity, $"{_done} done; now {Path.GetFileName(label)}")
            {
                PercentComplete = _ending ? 100 * _done / (_done + _queue.Count + 1) : -1,
            }
        );
        _progressShown = true;
        _sinceProgress.Restart();
    }

    /// <summary>One spectrum's fits, or why it has none.</summary>
    private sealed record Outcome(PalsFit[] Fits, PalsException? Fault);
}
