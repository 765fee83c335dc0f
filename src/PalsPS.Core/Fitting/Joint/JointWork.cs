using PalsPS.Common;
using PalsPS.Fitting.Objective;

namespace PalsPS.Fitting.Joint;

/// <summary>
/// The threads and the cancellation of one series or joint fit, and how far it has come. <see cref="Done"/> may be read
/// from another thread.
/// </summary>
internal sealed class JointWork(int threads, CancellationToken cancellation)
{
    /// <summary>The number of steps is not known in advance. About this many make up most of a usual series.</summary>
    private const double UsualSteps = 60;

    private int _steps;
    private int _knownSteps;

    public Workers Workers { get; } = new(threads, cancellation);

    public CancellationToken Cancellation => cancellation;

    /// <summary>Rises towards one with each step.</summary>
    public double Done => _knownSteps > 0 ? (double)_steps / _knownSteps : 1 - Math.Exp(-_steps / UsualSteps);

    /// <param name="of">The number of all steps, where that is known.</param>
    public void Step(int of = 0)
    {
        _knownSteps = of;
        Interlocked.Increment(ref _steps);
    }

    public Budget Budget(bool parallel = false) => new(null, cancellation) { Workers = parallel ? Workers : null };

    public T[] Each<T>(int count, Func<int, T> work) => Workers.Map(count, work);

    public T[] Each<TItem, T>(IReadOnlyList<TItem> items, Func<TItem, T> work) =>
        Each(items.Count, i => work(items[i]));
}
