using PalsPS.Common;
using PalsPS.Fitting;

namespace PalsPS.Commands;

[Cmdlet(VerbsCommon.Find, "PalsModel", SupportsShouldProcess = true)]
[OutputType(typeof(PalsFit))]
public sealed class FindPalsModelCommand : BatchCmdlet
{
    [Parameter]
    [ValidateRange(1, Limits.Components)]
    public int MaxComponents { get; set; } = ModelSelector.DefaultMaxComponents;

    [Parameter]
    public SwitchParameter All { get; set; }

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        if (Components is not null && MyInvocation.BoundParameters.ContainsKey(nameof(MaxComponents)))
            WriteWarning("-MaxComponents has no effect, because -Components sets their number. Leave one of them out.");
    }

    private protected override PalsFit[] Fit(PalsSpectrum spectrum, PalsConfig config)
    {
        if (Components is null)
            config = ModelSelector.Opened(config);
        PalsFit[] ranked = Fitter.WithShapeHint(spectrum, config, data =>
            ModelSelector.Rank(data, MaxComponents, Stop)
        );
        return All ? ranked : ranked[..1];
    }

    private protected override void Write(PalsFit fit, IReadOnlyDictionary<string, object?> added) =>
        WriteFit(fit, added, All ? "PalsPS.PalsFit#Ranked" : null);
}
