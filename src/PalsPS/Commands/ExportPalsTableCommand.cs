using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Reporting.Tables;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Export, "PalsTable", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPalsTableCommand : TableCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public object[] InputObject { get; set; } = [];

    [Parameter(Position = 1)]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ResultCompleter))]
    public string[]? Property { get; set; }

    [Parameter]
    [ValidateSet("Total", "Statistical")]
    public string ErrorKind { get; set; } = "Total";

    protected override void BeginProcessing()
    {
        Require(() => TableFile.FormatOf(Target));
        RequireWritableFile();
    }

    protected override void ProcessRecord() => Gather(InputObject);

    private protected override void Write()
    {
        bool statistical = ErrorKind.Equals("Statistical", StringComparison.OrdinalIgnoreCase);
        var table = new ResultTable(Table, Property, Units, statistical);
        TableFile.Write(table, Target, Force);
        UnitSwitches.WarnIfIdle(Units, table.Sources, WriteWarning);
        if (TableFile.FormatOf(Target) == "tex" && LatexTable.Unusual(table) is [string first, ..])
        {
            WriteWarning(
                $"{Target}: plain pdflatex cannot set {Lines.Quote(first)}. Load a package for its script in your "
                    + "paper, or use XeLaTeX."
            );
        }
    }
}
