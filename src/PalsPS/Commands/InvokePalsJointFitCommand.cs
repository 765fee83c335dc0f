using PalsPS.Binding;
using PalsPS.Fitting;
using PalsPS.Fitting.Joint;

namespace PalsPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "PalsJointFit", SupportsShouldProcess = true, DefaultParameterSetName = UsualSet)]
[OutputType(typeof(PalsFit))]
public sealed class InvokePalsJointFitCommand : FittingCmdlet
{
    [Parameter]
    [AllowEmptyCollection]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ParameterCompleter))]
    public string[] Shared { get; set; } = [];

    protected override void BeginProcessing()
    {
        base.BeginProcessing();
        if (Settings.General.Series)
            WriteWarning("series has no effect here, since -Shared says what is shared. It applies to Invoke-PalsFit.");
        if (
            Settings.General is { References.Length: > 0 } or { Shared.Count: > 0 }
            || Settings.General.Sortings.Any(one => one.IsGiven)
        )
        {
            const string Message =
                "references, set-ups, groups, materials and shared under [fit] belong to a series. "
                + "Use Invoke-PalsFit, or remove them.";
            Require(() => throw PalsException.BadConfig("Invoke-PalsJointFit", Message));
        }
    }

    protected override void EndProcessing()
    {
        List<Gathered> members = AllGathered(Checked);
        if (members.Count == 0)
            return;
        var work = new JointWork(ThrottleLimit, Stop);
        PalsFit[] Fit() => new ExperimentFitter(work).FitJointly(members.ConvertAll(one => one.Input), Shared ?? []);
        PalsFit[] fits = Require(() => Await(Fit, $"Fitting {members.Count} spectra jointly"));
        foreach ((int i, PalsFit fit) in fits.Index())
            WriteFit(fit, members[i].Added);
        FinishWork();
        WarnOfIdleFractions();
    }

    private protected override void Take(FitInput input) => Gather(input);

    private protected override PalsCommand NewCommand() => base.NewCommand() with { Shared = Shared };

    /// <summary>
    /// A spectrum whose window or time scale is unusable is an error of its own, and the others go on.
    /// </summary>
    private PalsSpectrum Checked(PalsSpectrum spectrum) =>
        Fitter.WithShapeHint(spectrum, Settings.For(spectrum), data => data.Window.Spectrum);
}
