using PalsPS.Analysis.Distributions;
using PalsPS.Binding;
using PalsPS.Common;

namespace PalsPS.Commands;

[Cmdlet(VerbsCommon.Get, "PalsDistribution")]
[OutputType(typeof(PalsDistribution))]
public sealed class GetPalsDistributionCommand : FitCmdlet
{
    [Parameter(Position = 0)]
    [ValidateSet(Inversion.MaxEnt, Inversion.Smooth)]
    public string Method { get; set; } = Inversion.MaxEnt;

    [Parameter]
    [ValidateRange(1e-6, 1e20)]
    [NoComma]
    public double? Strength { get; set; }

    [Parameter]
    [ValidateRange(0.001, 1000.0)]
    [NoComma]
    public double? MinTau { get; set; }

    [Parameter]
    [ValidateRange(0.001, 1000.0)]
    [NoComma]
    public double? MaxTau { get; set; }

    private protected override void Process(PalsFit fit)
    {
        string method = Method.Equals(Inversion.Smooth, StringComparison.OrdinalIgnoreCase)
            ? Inversion.Smooth
            : Inversion.MaxEnt;
        InTurn(
            fit.Name,
            () => new Inversion(fit, MinTau, MaxTau, Stop).Run(method, Strength),
            found => Write(fit, found)
        );
    }

    private void Write(PalsFit fit, PalsDistribution distribution)
    {
        WriteVerbose(
            $"{fit.Name}: strength {Numbers.Short(distribution.Strength)}, "
                + $"lifetimes from {Numbers.Short(distribution.Tau[0])} to {Numbers.Short(distribution.Tau[^1])} ns."
        );
        WriteDerived(fit, distribution, distribution.Warnings);
    }
}
