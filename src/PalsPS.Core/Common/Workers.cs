using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace PalsPS.Common;

/// <summary>
/// Some threads that share out pieces of work. A piece may share out pieces of its own, and no more threads are used.
/// </summary>
/// <remarks>
/// A joint fit shares out its spectra at every step, about ten thousand times a second. Waking a sleeping thread, as
/// Parallel.For does, takes half of such a step. So a thread that runs out of work stays awake for a moment.
/// </remarks>
/// <param name="threads">With the caller's own. Below one, there is one for each core.</param>
internal class Workers(int threads, CancellationToken cancellation)
{
    /// <summary>Longer than the serial work between two steps of a fit.</summary>
    private static readonly TimeSpan StaysAwake = TimeSpan.FromMilliseconds(0.5);

    private ImmutableList<Job> _open = [];
    private int _helpers;
    private long _jobs;

    public int Threads { get; } = threads > 0 ? threads : Environment.ProcessorCount;

    public static T[] Map<T>(int count, int threads, Func<int, T> work, CancellationToken cancellation) =>
        new Workers(threads, cancellation).Map(count, work);

    /// <summary>Computes results in parallel and gives them in order.</summary>
    public T[] Map<T>(int count, Func<int, T> work)
    {
        var results = new T[count];
        Run(count, i => results[i] = work(i));
        return results;
    }

    /// <summary>If pieces fail, the first one's failure is thrown, as it would be without threads.</summary>
    public virtual void Run(int count, Action<int> piece)
    {
        var job = new Job(Interlocked.Increment(ref _jobs), count, piece, cancellation);
        ImmutableInterlocked.Update(ref _open, open => open.Add(job));
        for (int wanted = 1; wanted < count && TryEnlist(); wanted++)
            ThreadPool.QueueUserWorkItem(_ => Help());
        job.TakePieces();
        ImmutableInterlocked.Update(ref _open, open => open.Remove(job));

        // While others finish its pieces, this thread helps with what those have shared out.
        while (!job.Finished.IsCompleted)
        {
            WorkUntilIdle(after: job.Number, () => job.Finished.IsCompleted);
            job.Finished.Wait(millisecondsTimeout: 1, CancellationToken.None);
        }

        job.ThrowIfFailed();
    }

    private bool TryEnlist()
    {
        if (Interlocked.Increment(ref _helpers) < Threads)
            return true;
        Interlocked.Decrement(ref _helpers);
        return false;
    }

    private void Help()
    {
        WorkUntilIdle(after: 0, () => false);
        Interlocked.Decrement(ref _helpers);
    }

    private void WorkUntilIdle(long after, Func<bool> isDone)
    {
        Predicate<Job> isOpen = job => job.Number > after && job.HasPieces;
        long busy = Stopwatch.GetTimestamp();
        while (!isDone() && Stopwatch.GetElapsedTime(busy) < StaysAwake)
        {
            if (Volatile.Read(ref _open).Find(isOpen) is { } job)
            {
                job.TakePieces();
                busy = Stopwatch.GetTimestamp();
            }
            else
            {
                Thread.Yield();
            }
        }
    }

    private sealed class Job(long number, int count, Action<int> piece, CancellationToken cancellation)
    {
        private readonly TaskCompletionSource _finished = new();
        private readonly Exception?[] _failures = new Exception?[count];
        private int _taken;
        private int _done;
        private int _failed = int.MaxValue;

        public long Number => number;

        public bool HasPieces => Volatile.Read(ref _taken) < count;

        public Task Finished => count == 0 ? Task.CompletedTask : _finished.Task;

        /// <summary>The pieces are few and unequal, so each thread takes one at a time.</summary>
        public void TakePieces()
        {
            for (int i = Interlocked.Increment(ref _taken) - 1; i < count; i = Interlocked.Increment(ref _taken) - 1)
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (i < Volatile.Read(ref _failed))
                        piece(i);
                }
                catch (Exception failure)
                {
                    _failures[i] = failure;
                    Volatile.Write(ref _failed, i);
                }

                if (Interlocked.Increment(ref _done) == count)
                    _finished.SetResult();
            }
        }

        public void ThrowIfFailed()
        {
            if (Array.Find(_failures, failure => failure is not null) is { } first)
                ExceptionDispatchInfo.Throw(first);
        }
    }
}
