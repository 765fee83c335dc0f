using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Export, "PalsSummary", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPalsSummaryCommand : WritingCmdlet
{
    private readonly SummaryTable _table = new();

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public object[] InputObject { get; set; } = [];

    private bool IsCsv => Target.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);

    protected override void BeginProcessing() =>
        Require(() =>
        {
            if (!IsCsv && !Target.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
            {
                throw PalsException.CannotWrite(
                    Target,
                    "the extension chooses the format. End the path in .xlsx or .csv."
                );
            }
            RequireWritableFile();
        });

    protected override void ProcessRecord()
    {
        foreach (object input in InputObject)
            Require(() => SummaryInput.Add(_table, input));
    }

    protected override void EndProcessing()
    {
        if (_table.Columns.Count == 0)
        {
            WriteWarning($"No results were given, so {Target} was not written.");
        }
        else
        {
            Action<SummaryTable, string, bool> write = IsCsv ? SummaryCsv.Write : SummaryWorkbook.Write;
            Require(() => WriteFile(Target, () => write(_table, Target, Force)));
        }
    }
}
