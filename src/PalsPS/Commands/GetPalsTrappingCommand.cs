using PalsPS.Analysis;
using PalsPS.Binding;

namespace PalsPS.Commands;

[Cmdlet(VerbsCommon.Get, "PalsTrapping")]
[OutputType(typeof(PalsTrapping))]
public sealed class GetPalsTrappingCommand : FitCmdlet
{
    private PalsPrior? _bulk;
    private PalsPrior? _defect;

    [Parameter]
    public int[]? Component { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(1e-30, 1e30)]
    [NoComma]
    public double[]? TrappingCoefficient { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [NoComma]
    public double[]? BulkTau { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [NoComma]
    public double[]? DefectTau { get; set; }

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        Require(ReadKnownLifetimes);
    }

    private protected override void Process(PalsFit fit)
    {
        if (PassesOver(fit))
            return;
        PalsTrapping trapping = _bulk is null
            ? Trapping.From(fit, Component, TrappingCoefficient)
            : TrappingFromMean.From(fit, _bulk, _defect, TrappingCoefficient?[0]);
        trapping = trapping with { Origin = trapping.Origin! with { Command = Command } };
        WriteDerived(fit, Results.Wrap(trapping, trapping.Parameters), trapping.Warnings);
    }

    private void ReadKnownLifetimes()
    {
        _bulk = BulkTau is null ? null : TrappingFromMean.Lifetime(BulkTau, "-BulkTau");
        _defect = DefectTau is null ? null : TrappingFromMean.Lifetime(DefectTau, "-DefectTau");
        if (_defect is not null && !(_bulk?.Value < _defect.Value))
            throw PalsException.BadConfig(
                "-DefectTau",
                "it needs -BulkTau too, and a defect's lifetime is the longer."
            );
        if (_bulk is not null && (Component is not null || TrappingCoefficient?.Length > 1))
        {
            throw PalsException.BadConfig(
                "-BulkTau",
                "the mean lifetime gives the rate of one defect. Leave out -Component, and give one coefficient."
            );
        }
    }
}
