using PalsPS.Binding;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Commands;

/// <summary>A cmdlet that gathers results as rows, and writes one file at its end.</summary>
public abstract class TableCmdlet : WritingCmdlet
{
    private protected TableCmdlet() { }

    [Parameter]
    [ValidateSet("ns", "ps")]
    public string Unit { get; set; } = "ns";

    [Parameter]
    public SwitchParameter Percent { get; set; }

    private protected Units Units => UnitSwitches.Of(Unit, Percent);

    private protected SummaryTable Table { get; set; } = new();

    private protected void Gather(object[] inputs)
    {
        foreach (object input in inputs)
            Require(() => SummaryInput.Add(Table, input));
    }

    protected override void EndProcessing()
    {
        if (Table.Columns.Count == 0)
            WriteWarning($"No results were given, so {Target} was not written.");
        else
            Require(() => WriteFile(Target, Write));
        FinishWork();
    }

    private protected abstract void Write();
}
