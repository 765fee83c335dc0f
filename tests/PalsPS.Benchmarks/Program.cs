using System.Text.Json;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using Perfolizer.Horology;

if (args is ["page", string address])
{
    double delay = await PalsPS.Benchmarks.PageDelay.Measure(new Uri(address));
    Console.WriteLine(JsonSerializer.Serialize(delay));
    return;
}

if (args is ["sets", string spectra, string campaigns, string target])
{
    PalsPS.Benchmarks.SeriesSets.Write(spectra, campaigns, target);
    return;
}

if (args is ["refits"])
{
    Console.WriteLine(JsonSerializer.Serialize(PalsPS.Benchmarks.Refits.Time()));
    return;
}

// Runs the benchmarks that match a filter, on one core, and prints one line of JSON for each. Invoke-Benchmark.ps1
// reads them.
Job job = Job
    .Default.WithToolchain(InProcessNoEmitToolchain.Instance)
    .WithIterationTime(TimeInterval.FromMilliseconds(150))
    .WithWarmupCount(10)
    .WithIterationCount(9)
    .WithUnrollFactor(1)
    .WithMinInvokeCount(1)
    .WithEvaluateOverhead(false);
IConfig config = ManualConfig
    .CreateEmpty()
    .AddJob(job)
    .AddDiagnoser(MemoryDiagnoser.Default)
    .AddLogger(BenchmarkDotNet.Loggers.NullLogger.Instance)
    .WithOptions(ConfigOptions.DisableLogFile)
    .WithArtifactsPath(Path.Combine(PalsPS.Tests.Reference.Repository, "artifacts", "benchmarks"));
foreach (
    var report in BenchmarkSwitcher
        .FromAssembly(typeof(Program).Assembly)
        .Run(["--filter", .. args], config)
        .SelectMany(summary => summary.Reports)
)
{
    Console.WriteLine(
        JsonSerializer.Serialize(
            new
            {
                Name = string.Join(
                    ' ',
                    report
                        .BenchmarkCase.Parameters.Items.Select(item => item.Value)
                        .Prepend(report.BenchmarkCase.Descriptor.WorkloadMethod.Name)
                ),
                Seconds = report.ResultStatistics.Median * 1e-9,
                Bytes = report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase),
            }
        )
    );
}
