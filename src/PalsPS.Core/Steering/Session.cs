using PalsPS.Fitting.Joint;

namespace PalsPS.Steering;

/// <summary>Why an edit was not taken, and the field of the page that it came from.</summary>
internal sealed record Refusal(string Field, string Message);

/// <summary>All that a page shows, at one moment.</summary>
/// <param name="Version">Rises with every change.</param>
/// <param name="Last">The latest finished fits. They belong to the draft only if that is current.</param>
internal sealed record Snapshot(int Version, Draft Draft, FittedDraft Last, int Shown)
{
    public PalsFit? Preview { get; init; }

    /// <summary>Each stays until its field is edited again, or the user dismisses it.</summary>
    public Refusal[] Refusals { get; init; } = [];

    public bool CanUndo { get; init; }
    public bool CanRedo { get; init; }

    /// <summary>From 0 to 1, while the fits are being made.</summary>
    public double Progress { get; init; }

    public bool IsCurrent => Last.Draft == Draft;
}

/// <summary>
/// An analysis that a user is steering. An edit is answered at once with a preview, and the real fits follow on other
/// threads. A newer edit cancels them.
/// </summary>
internal sealed class Session(FittedDraft first, int threads) : IAsyncDisposable
{
    /// <summary>
    /// While the user drags, edits come faster than this, and no fit is started only to be cancelled.
    /// </summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(80);

    private readonly Lock _lock = new();
    private readonly History _history = new(new HistoryEntry(first.Draft, cause: null) { Fitted = first });
    private Snapshot _state = new(
        Version: 1,
        first.Draft,
        first,
        Shown: Array.FindIndex(first.Outcomes, one => one.Fits.Length > 0)
    );
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private CancellationTokenSource _cancellation = new();
    private JointWork? _work;
    private string? _lastEdit;
    private Task _fitting = Task.CompletedTask;

    public Snapshot Now
    {
        get
        {
            lock (_lock)
                return _state with
                {
                    Progress = _work?.Done ?? 0,
                    CanUndo = _history.CanUndo,
                    CanRedo = _history.CanRedo,
                };
        }
    }

    /// <summary>Ends when the version is no longer this one.</summary>
    public Task ChangeFrom(int version)
    {
        lock (_lock)
            return _state.Version == version ? _changed.Task : Task.CompletedTask;
    }

    /// <summary>An edit that is refused changes nothing but the snapshot's refusals.</summary>
    public void Apply(Edit edit)
    {
        lock (_lock)
        {
            if (edit.Id is not null && edit.Id == _lastEdit)
                return;
            _lastEdit = edit.Id;
            _state = _state with { Refusals = Array.FindAll(_state.Refusals, old => old.Field != edit.Field) };
            try
            {
                Take(edit);
            }
            catch (PalsException refused)
            {
                Publish(WithRefusal(edit, refused));
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _cancellation.CancelAsync();
        await _fitting;
        _cancellation.Dispose();
    }

    private Snapshot WithRefusal(Edit? edit, PalsException refused)
    {
        string message = new Edits(_state.Draft, _state.Shown, _state.Last).Rows.AsShown(PageWords.Of(refused.Message));
        return _state with { Refusals = [.. _state.Refusals, new Refusal(edit?.Field ?? "", message)] };
    }

    private void Take(Edit edit)
    {
        if (edit.Kind is "show")
        {
            int last = _state.Draft.Spectra.Length - 1;
            Snapshot moved = _state with
            {
                Shown = int.TryParse(edit.Value, out int place) ? Math.Clamp(place, 0, last) : 0,
            };
            Publish(moved with { Preview = PreviewIfAny(moved) });
            return;
        }

        if (edit.Kind is "undo" or "redo")
        {
            _history.Move(edit.Kind is "undo" ? -1 : 1);
            Enter(preview: null);
            return;
        }

        Draft edited = edit.Kind is "dismiss"
            ? _state.Draft
            : new Edits(_state.Draft, _state.Shown, _state.Last).Apply(edit);
        if (edited.IsSameAs(_state.Draft))
        {
            Publish(_state);
            return;
        }

        PalsFit? preview = Preview.Of(edited, _state.Last, _state.Shown);
        _history.Add(new HistoryEntry(edited, edit));
        Enter(preview);
    }

    private static PalsFit? PreviewIfAny(Snapshot state)
    {
        try
        {
            return state.IsCurrent ? null : Preview.Of(state.Draft, state.Last, state.Shown);
        }
        catch (PalsException)
        {
            // The real fit will give this spectrum its error.
            return null;
        }
    }

    /// <summary>Shows the current step of the history, and starts its fits unless they are known.</summary>
    private void Enter(PalsFit? preview)
    {
        _cancellation.Cancel();
        _cancellation.Dispose();
        _cancellation = new CancellationTokenSource();
        HistoryEntry step = _history.Current;
        Snapshot state = _state with { Draft = step.Draft, Last = step.Fitted ?? _state.Last };
        Publish(state with { Preview = preview ?? PreviewIfAny(state) });
        if (state.IsCurrent)
            return;

        JointWork work = _work = new JointWork(threads, _cancellation.Token);
        _fitting = Task.WhenAll(_fitting.IsCompleted ? Task.CompletedTask : _fitting, Task.Run(() => Fit(step, work)));
    }

    private async Task Fit(HistoryEntry step, JointWork work)
    {
        FittedDraft? fitted = null;
        PalsException? fault = null;
        try
        {
            await Task.Delay(Pause, work.Cancellation);
            fitted = new FittedDraft(step.Draft, step.Draft.Fit(work));
        }
        catch (OperationCanceledException)
        {
            return;
        }
        catch (Exception e)
        {
            fault = e as PalsException ?? PalsException.Internal("the fit", e);
        }

        lock (_lock)
        {
            if (work.Cancellation.IsCancellationRequested)
                return;
            step.Fitted = fitted;
            if (fault is not null)
            {
                _state = WithRefusal(step.Cause, fault);
                _history.Drop();
            }

            Enter(preview: null);
        }
    }

    private void Publish(Snapshot state)
    {
        _state = state with { Version = _state.Version + 1 };
        _changed.SetResult();
        _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
