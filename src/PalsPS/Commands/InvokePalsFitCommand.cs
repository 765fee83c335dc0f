using PalsPS.Models.Parameters;

namespace PalsPS.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "PalsFit", SupportsShouldProcess = true, DefaultParameterSetName = UsualSet)]
[OutputType(typeof(PalsFit))]
public sealed class InvokePalsFitCommand : BatchCmdlet
{
    private protected override void Write(PalsFit fit, IReadOnlyDictionary<string, object?> added)
    {
        bool isPlain = fit.Model is { Gaussians: 1, HasTails: false } && !fit.Model.Uses(Quantity.BackgroundSlope);
        if (fit is { Selection: not null, Joint: null } && (Settings.General.Model.ChoosesComponents || !isPlain))
            Announce($"{fit.Name}: {fit.Notes[^1]}");
        WriteFit(fit, added);
    }
}
