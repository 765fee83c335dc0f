using PalsPS.Binding;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.ConvertTo, "PalsSummary", DefaultParameterSetName = FitSet)]
[OutputType(typeof(PSObject))]
public sealed class ConvertToPalsSummaryCommand : FitCmdlet
{
    private readonly SummaryTable _table = new();

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(Distribution))]
    public PalsDistribution[] Distribution { get; set; } = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(SizeDistribution))]
    public PalsSizeDistribution[] SizeDistribution { get; set; } = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(Trend))]
    [Live]
    public PalsTrend[] Trend { get; set; } = [];

    protected override void ProcessRecord()
    {
        base.ProcessRecord();
        foreach (object result in Distribution.Concat<object>(SizeDistribution).Concat(Trend))
            SummaryInput.Add(_table, result);
    }

    /// <summary>
    /// Rows are written only now, when all columns are known: Export-Csv takes its columns from the first.
    /// </summary>
    protected override void EndProcessing()
    {
        foreach (object?[] cells in _table.Cells())
        {
            var row = new PSObject();
            foreach ((string column, object? cell) in _table.Columns.Zip(cells))
                row.Properties.Add(new PSNoteProperty(column, SummaryTable.Defused(cell)));
            WriteObject(row);
        }

        FinishWork();
    }

    private protected override void Process(PalsFit fit) => _table.Add(ResultRows.Of(fit, Results.AddedTo(fit)));
}
