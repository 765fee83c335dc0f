using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Choice;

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
        return Fitter.WithShapeHint(spectrum, config, data => new ModelSelector(data, MaxComponents, Stop).Rank(All));
    }

    private protected override void Write(PalsFit fit, IReadOnlyDictionary<string, object?> added) =>
        WriteFit(fit, added, All ? "PalsPS.PalsFit#Ranked" : null);
}
