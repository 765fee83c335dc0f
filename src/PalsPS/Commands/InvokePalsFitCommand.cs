using PalsPS.Fitting;
using PalsPS.Models.Parameters;

namespace PalsPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "PalsFit", SupportsShouldProcess = true)]
[OutputType(typeof(PalsFit))]
public sealed class InvokePalsFitCommand : BatchCmdlet
{
    private protected override PalsFit[] Fit(PalsSpectrum spectrum, PalsConfig config) =>
        [Fitter.Fit(spectrum, config, Stop)];

    private protected override void Write(PalsFit fit, IReadOnlyDictionary<string, object?> added)
    {
        // A model that the user did not ask for is announced where they will see it, as Write-Host would.
        bool isPlain = fit.Model is { Gaussians: 1, HasTails: false } && !fit.Model.Uses(Quantity.BackgroundSlope);
        if (fit.Selection is not null && (Settings.General.Model.ChoosesComponents || !isPlain))
            WriteInformation(new HostInformationMessage { Message = $"{fit.Name}: {fit.Notes[^1]}" }, ["PSHOST"]);
        WriteFit(fit, added);
    }
}
