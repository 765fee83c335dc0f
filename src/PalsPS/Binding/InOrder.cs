namespace PalsPS.Binding;

/// <summary>Work that goes on side by side. What follows each piece runs on the pipeline's thread, in order.</summary>
/// <param name="depth">So many pieces may be unfinished, before the next has to wait.</param>
/// <param name="waiting">Is called again and again with the piece that is waited for, and the number before it.</param>
internal sealed class InOrder(int depth, Action<string, int> waiting)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    private readonly Queue<(string Label, Task Work, Action Then)> _queue = new();
    private int _done;

    public void Add(string label, Task work, Action then)
    {
        _queue.Enqueue((label, work, then));
        while (_queue.Count > depth || (_queue.Count > 0 && _queue.Peek().Work.IsCompleted))
            HandOnNext();
    }

    public void Finish()
    {
        while (_queue.Count > 0)
            HandOnNext();
    }

    private void HandOnNext()
    {
        (string label, Task work, Action then) = _queue.Dequeue();
        do waiting(label, _done);
        while (Task.WaitAny([work], Pause) < 0);
        _done++;
        then();
    }
}
