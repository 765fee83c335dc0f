using PalsPS.Common;

namespace PalsPS.Tests;

public class WorkersTests
{
    /// <summary>Long enough for the busiest machine to start a thread.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(-1)]
    public void Pieces_and_their_own_pieces_come_back_in_order(int threads)
    {
        var workers = new Workers(threads, default);
        int[] sums = workers.Map(200, count => workers.Map(count, i => i + 1).Sum());
        Assert.Equal(Enumerable.Range(0, 200).Select(count => count * (count + 1) / 2), sums);
    }

    [Fact]
    public void Two_threads_work_at_the_same_time()
    {
        using var meeting = new Barrier(2);
        Assert.Equal([true, true], new Workers(2, default).Map(2, _ => meeting.SignalAndWait(Patience)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void No_more_threads_work_than_were_allowed(int threads)
    {
        var workers = new Workers(threads, default);
        int working = 0;
        int Work(int _)
        {
            int together = Interlocked.Increment(ref working);
            Thread.Sleep(1);
            Interlocked.Decrement(ref working);
            return together;
        }

        Assert.InRange(workers.Map(10, _ => workers.Map(10, Work).Max()).Max(), 1, threads);
    }

    [Fact]
    public void The_first_failure_is_thrown_even_if_a_later_piece_fails_sooner()
    {
        using var hasFailed = new ManualResetEventSlim();
        void Fail(int piece)
        {
            if (piece == 0)
                hasFailed.Wait(Patience);
            hasFailed.Set();
            throw new InvalidOperationException($"piece {piece}");
        }

        var thrown = Assert.Throws<InvalidOperationException>(() => new Workers(2, default).Run(2, Fail));
        Assert.Equal("piece 0", thrown.Message);
    }

    [Fact]
    public void No_piece_starts_after_a_cancellation()
    {
        using var stop = new CancellationTokenSource();
        int started = 0;
        void Cancel(int _)
        {
            started++;
            stop.Cancel();
        }

        Assert.Throws<OperationCanceledException>(() => new Workers(1, stop.Token).Run(5, Cancel));
        Assert.Equal(1, started);
    }
}
