using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Forms;
using PalsPS.Fitting.Joint;

namespace PalsPS.Commands;

[Cmdlet(VerbsCommon.Find, "PalsModel", SupportsShouldProcess = true, DefaultParameterSetName = UsualSet)]
[OutputType(typeof(PalsFit))]
public sealed class FindPalsModelCommand : BatchCmdlet
{
    [Parameter]
    [ValidateRange(1, Limits.Components)]
    public int MaxComponents { get; set; } = FormRange.DefaultMaxComponents;

    [Parameter]
    public SwitchParameter All { get; set; }

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        if (Components is not null && MyInvocation.BoundParameters.ContainsKey(nameof(MaxComponents)))
            WriteWarning("-MaxComponents has no effect, because -Components sets their number. Leave one of them out.");
    }

    private protected override PalsCommand NewCommand() =>
        base.NewCommand() with
        {
            MaxComponents = Components is null ? MaxComponents : null,
        };

    private protected override PalsConfig Prepared(PalsConfig config) =>
        Components is null ? Fitter.Opened(config) : config;

    private protected override PalsFit[] Fit(PalsSpectrum spectrum, PalsConfig config) =>
        Fitter.WithShapeHint(spectrum, config, data => Fitter.Rank(data, MaxComponents, All, Stop));

    private protected override ExperimentFitter NewFitter(JointWork work) => new(work, MaxComponents, All);

    private protected override void Write(PalsFit fit, IReadOnlyDictionary<string, object?> added) =>
        WriteFit(fit, added, All ? "PalsPS.PalsFit#Ranked" : null);
}
