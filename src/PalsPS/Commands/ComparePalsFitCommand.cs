using PalsPS.Analysis;
using PalsPS.Binding;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Compare, "PalsFit")]
[OutputType(typeof(PalsDifference))]
public sealed class ComparePalsFitCommand : FitCmdlet
{
    private FitReference? _reference;

    [Parameter(Position = 0)]
    [ValidateNotNull]
    public object? Reference { get; set; }

    [Parameter]
    [ValidateRange(0, double.MaxValue)]
    [NoComma]
    public double Tolerance { get; set; } = 3;

    protected override void BeginProcessing() => _reference = Require(ReadReference);

    /// <summary>No output means agreement, so a comparison that cannot be made ends the command.</summary>
    private protected override void Process(PalsFit fit)
    {
        FitReference reference = _reference ?? Require(() => FitReference.TruthOf(fit));
        if (FitComparer.AgreesWithAnything(fit))
        {
            WriteWarning(
                $"{fit.Name}: some of its errors are too large to mean anything, and so does agreement within them. "
                    + "See its Warnings."
            );
        }

        WriteObject(FitComparer.Compare(fit, reference, Tolerance), enumerateCollection: true);
    }

    private FitReference? ReadReference() =>
        Portable.Unpack(Reference) switch
        {
            null => null,
            PalsFit fit => FitReference.Of(fit),
            PalsSpectrum spectrum => FitReference.Of(spectrum),
            var other when Files(other) is [string path] => FitReference.Read(path),
            _ => throw PalsException.BadConfig("-Reference", "the wildcard matches several paths. Name one."),
        };
}
