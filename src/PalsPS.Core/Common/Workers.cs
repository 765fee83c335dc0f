using System.Runtime.ExceptionServices;

namespace PalsPS.Common;

/// <summary>
/// Some threads that share out pieces of work. A piece may share out pieces of its own, and no more threads are used.
/// </summary>
internal sealed class Workers
{
    private readonly ParallelOptions _options;

    /// <param name="threads">Below one, there is one for each core.</param>
    public Workers(int threads, CancellationToken cancellation)
    {
        Threads = threads > 0 ? threads : Environment.ProcessorCount;
        var limited = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, Threads);
        _options = new ParallelOptions
        {
            TaskScheduler = limited.ConcurrentScheduler,
            CancellationToken = cancellation,
        };
    }

    public int Threads { get; }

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
    public void Run(int count, Action<int> piece)
    {
        if (Threads == 1 || count == 1)
        {
            for (int i = 0; i < count; i++)
            {
                _options.CancellationToken.ThrowIfCancellationRequested();
                piece(i);
            }

            return;
        }

        var failures = new Exception?[count];
        Parallel.For(0, count, _options, (i, loop) =>
        {
            try
            {
                piece(i);
            }
            catch (Exception failure)
            {
                failures[i] = failure;
                loop.Break();
            }
        });
        if (Array.Find(failures, failure => failure is not null) is { } first)
            ExceptionDispatchInfo.Throw(first);
    }
}
