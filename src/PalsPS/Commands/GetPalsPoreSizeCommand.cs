using PalsPS.Analysis;
using PalsPS.Binding;
using PalsPS.Common;

namespace PalsPS.Commands;

[Cmdlet(VerbsCommon.Get, "PalsPoreSize", DefaultParameterSetName = FitSet)]
[OutputType(typeof(PalsPoreSize))]
public sealed class GetPalsPoreSizeCommand : FitCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Tau))]
    public double[] Tau { get; set; } = [];

    [Parameter(ParameterSetName = nameof(Tau))]
    [ValidateRange(0, double.MaxValue)]
    public double TauError { get; set; }

    [Parameter(ParameterSetName = FitSet)]
    [ValidateRange(1, Limits.Components)]
    public int? Component { get; set; }

    [Parameter]
    [ValidateSet(PoreSizes.Sphere, PoreSizes.Cube, PoreSizes.Channel, PoreSizes.Sheet)]
    public string Geometry { get; set; } = PoreSizes.Sphere;

    [Parameter]
    [ValidateRange(1.0, 3000.0)]
    public double Temperature { get; set; } = 300;

    private PoreSizes Pores => new(SettingText.Capitalised(Geometry), Temperature);

    protected override void ProcessRecord()
    {
        base.ProcessRecord();
        foreach (double tau in Tau)
        {
            Try(tau, () =>
            {
                PalsPoreSize pore = Pores.FromLifetime(tau, TauError);
                WriteWarnings(null, pore.Warnings);
                WriteObject(pore);
            });
        }
    }

    private protected override void Process(PalsFit fit)
    {
        PalsPoreSize pore = Pores.FromFit(fit, Component);
        WriteDerived(fit, PSObject.AsPSObject(pore), pore.Warnings);
    }
}
