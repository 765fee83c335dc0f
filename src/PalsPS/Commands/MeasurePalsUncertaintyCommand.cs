using PalsPS.Analysis.Intervals;
using PalsPS.Binding;

namespace PalsPS.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "PalsUncertainty")]
[OutputType(typeof(PalsInterval))]
public sealed class MeasurePalsUncertaintyCommand : FitCmdlet
{
    [Parameter(Position = 0)]
    [ValidateSet(IntervalStudy.Profile, IntervalStudy.Bootstrap, IntervalStudy.Mcmc)]
    public string Method { get; set; } = IntervalStudy.Profile;

    [Parameter]
    [ValidateRange(0.01, 0.999999)]
    [NoComma]
    public double Level { get; set; } = IntervalOptions.OneSigma;

    [Parameter]
    public int Seed { get; set; } = 1;

    [Parameter]
    [ValidateRange(32, 10_000_000)]
    public int? Samples { get; set; }

    [Parameter]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ResultCompleter))]
    public string[]? Parameter { get; set; }

    [Parameter]
    [ValidateRange(1, 1024)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    protected override void BeginProcessing()
    {
        if (Samples is not null && SettingText.Capitalised(Method) == IntervalStudy.Profile)
            WriteWarning("-Samples has no effect on a profile. It applies to -Method Bootstrap and Mcmc.");
    }

    private protected override void Process(PalsFit fit)
    {
        var options = new IntervalOptions(
            SettingText.Capitalised(Method),
            Level,
            Seed,
            Samples,
            ThrottleLimit,
            Parameter
        );
        var study = IntervalStudy.Create(fit, options, Stop);
        PalsInterval[] intervals = Await(study.Run, $"{Method} intervals of {fit.Name}", () => study.Done);
        WriteDoubts(fit, intervals.SelectMany(interval => interval.Warnings).Distinct());
        foreach (PalsInterval interval in intervals)
            WriteObject(Results.WithAdded(interval, Results.AddedTo(fit)));
    }
}
