using PalsPS.Binding;
using PalsPS.Reporting.Columns;

namespace PalsPS.Commands;

/// <summary>A cmdlet that works on each fit it is given; one that it cannot work on is an error of its own.</summary>
public abstract class FitCmdlet : PalsCmdlet
{
    private protected const string FitSet = "Fit";

    private protected FitCmdlet() { }

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = FitSet)]
    [Alias("Fit")]
    [Live]
    public PalsFit[] InputObject { get; set; } = [];

    /// <summary>True for a reference, whose one known lifetime has nothing to derive.</summary>
    private protected bool PassesOver(PalsFit fit)
    {
        if (fit.IsReference)
            WriteVerbose($"{fit.Name}: passed over, since it is a reference.");
        return fit.IsReference;
    }

    private protected PalsCommand Command => field ??= Recorded();

    protected override void ProcessRecord()
    {
        foreach (PalsFit fit in InputObject)
        {
            ShowProgress(MyInvocation.MyCommand.Name, $"Now {fit.Name}");
            Try(fit, () => Process(fit));
        }
    }

    private protected abstract void Process(PalsFit fit);

    /// <summary>
    /// Writes something derived from a fit, with the user's properties, and says so if the fit itself was in doubt.
    /// </summary>
    private protected void WriteDerived(PalsFit fit, object result, IEnumerable<PalsWarning> warnings)
    {
        WriteDoubts(fit, warnings);
        WriteObject(Results.WithAdded(result, Results.AddedTo(fit)));
    }

    private protected void WriteDoubts(PalsFit fit, IEnumerable<PalsWarning> warnings)
    {
        WriteWarnings(fit.Name, warnings.Except(fit.Warnings));
        if (WarningColumns.SeriousCodes(fit.Warnings) is { Length: > 0 } codes)
        {
            WriteWarning($"{fit.Name}: this rests on a fit with warnings ({codes}). See its Warnings.");
        }
    }
}
