using PalsPS.Analysis;
using PalsPS.Binding;

namespace PalsPS.Commands;

[Cmdlet(VerbsCommon.Get, "PalsTrapping")]
[OutputType(typeof(PalsTrapping))]
public sealed class GetPalsTrappingCommand : FitCmdlet
{
    [Parameter]
    public int[]? Component { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ValidateRange(1e-30, 1e30)]
    [NoComma]
    public double[]? TrappingCoefficient { get; set; }

    private protected override void Process(PalsFit fit)
    {
        PalsTrapping trapping = Trapping.From(fit, Component, TrappingCoefficient);
        WriteDerived(fit, Results.Wrap(trapping, trapping.Parameters), trapping.Warnings);
    }
}
