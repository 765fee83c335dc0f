using PalsPS.Binding;
using PalsPS.Fitting;
using PalsPS.Fitting.Joint;

namespace PalsPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "PalsJointFit", SupportsShouldProcess = true)]
[OutputType(typeof(PalsFit))]
public sealed class InvokePalsJointFitCommand : FittingCmdlet
{
    private readonly List<(PalsSpectrum Spectrum, PalsConfig Config)> _members = [];
    private readonly List<IReadOnlyDictionary<string, object?>> _added = [];

    [Parameter]
    [AllowEmptyCollection]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ParameterCompleter))]
    public string[] Shared { get; set; } = [];

    protected override void EndProcessing()
    {
        if (_members.Count == 0)
            return;
        Task<PalsFit[]> work = Task.Run(() => JointFitter.Fit(_members, Shared ?? [], ThrottleLimit, Stop));
        PalsFit[] fits = Require(() => Await(work, $"Fitting {_members.Count} spectra jointly"));
        foreach ((int i, PalsFit fit) in fits.Index())
            WriteFit(fit, _added[i]);
    }

    private protected override void Take(FitInput input) => Try(input.Label, () =>
        {
            foreach (PalsSpectrum spectrum in input.Read())
            {
                // A spectrum whose window or time scale is unusable is that spectrum's error, and the others go on.
                PalsConfig config = Settings.For(spectrum);
                _members.Add((Fitter.WithShapeHint(spectrum, config, data => data.Window.Spectrum), config));
                _added.Add(input.Added);
            }
        });
}
