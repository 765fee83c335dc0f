using System.Diagnostics;

namespace PalsPS.Benchmarks;

/// <summary>
/// Times long tasks in turns. .NET goes on improving their code for many seconds, so the one that was timed first
/// would otherwise seem the slowest.
/// </summary>
internal static class Turns
{
    private const int Rounds = 12;

    /// <summary>Each task's name, and the seconds of its fastest run.</summary>
    public static IEnumerable<object> Time(params (string Name, Action Run)[] tasks)
    {
        double[] fastest = [.. tasks.Select(_ => double.PositiveInfinity)];
        for (int round = 0; round < Rounds; round++)
        {
            for (int k = 0; k < tasks.Length; k++)
            {
                var watch = Stopwatch.StartNew();
                tasks[k].Run();
                fastest[k] = Math.Min(fastest[k], watch.Elapsed.TotalSeconds);
            }
        }

        return tasks.Zip(fastest, (task, seconds) => new { task.Name, Seconds = seconds });
    }
}
