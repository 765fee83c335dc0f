using PalsPS.Common;
using PalsPS.Fitting;
using PalsPS.Fitting.Choice;
using PalsPS.Fitting.Joint;
using PalsPS.Fitting.Series;

namespace PalsPS.Commands;

[Cmdlet(VerbsCommon.Find, "PalsModel", SupportsShouldProcess = true, DefaultParameterSetName = UsualSet)]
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

    private protected override PalsCommand NewCommand() =>
        base.NewCommand() with
        {
            MaxComponents = Components is null ? MaxComponents : null,
        };

    private protected override PalsConfig Prepared(PalsConfig config) =>
        Components is null ? ModelSelector.Opened(config) : config;

    private protected override PalsFit[] Fit(PalsSpectrum spectrum, PalsConfig config) =>
        Fitter.WithShapeHint(spectrum, config, data => new ModelSelector(data, MaxComponents, Stop).Rank(All));

    private protected override SeriesFitter SeriesFitter(JointWork work) => new(MaxComponents, All, work);

    private protected override void Write(PalsFit fit, IReadOnlyDictionary<string, object?> added) =>
        WriteFit(fit, added, All ? "PalsPS.PalsFit#Ranked" : null);
}
