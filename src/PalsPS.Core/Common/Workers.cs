using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace PalsPS.Common;

internal static class Workers
{
    /// <summary>
    /// Computes results in parallel and gives them in order. A failure is thrown as itself, not wrapped.
    /// </summary>
    public static T[] Map<T>(int count, int threads, Func<int, T> work, CancellationToken cancellation)
    {
        var results = new T[count];
        try
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
            // The pieces are few and unequal, so each thread takes one at a time.
            Partitioner<int> singly = Partitioner.Create(
                Enumerable.Range(0, count),
                EnumerablePartitionerOptions.NoBuffering
            );
            Parallel.ForEach(singly, options, i => results[i] = work(i));
        }
        catch (AggregateException e)
        {
            ExceptionDispatchInfo.Throw(e.InnerExceptions[0]);
        }
        return results;
    }
}
