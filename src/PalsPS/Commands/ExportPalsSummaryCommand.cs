using PalsPS.Binding;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Pages;
using PalsPS.Reporting.Summaries;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Export, "PalsSummary", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPalsSummaryCommand : TableCmdlet
{
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public object[] InputObject { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(ResultCompleter))]
    public string[]? Property { get; set; }

    private string Extension => System.IO.Path.GetExtension(Target).ToLowerInvariant();

    protected override void BeginProcessing()
    {
        Require(Writer);
        RequireWritableFile();
        Table = new SummaryTable { KeepsFits = Extension != ".csv" };
        if (Extension != ".xlsx" && (Property is not null || Units != Units.Plain))
            WriteWarning("-Property, -Unit and -Percent have no effect here. They are for a workbook's sheet Summary.");
    }

    protected override void ProcessRecord() => Gather(InputObject);

    private protected override void Write()
    {
        Action<SummaryTable, string, bool> writer = Writer();
        Await(() => writer(Table, Target, Force), $"Writing {Path}");
    }

    private Action<SummaryTable, string, bool> Writer() =>
        Extension switch
        {
            ".csv" => SummaryCsv.Write,
            ".xlsx" => (table, path, replace) => SummaryWorkbook.Write(table, path, replace, Property, Units),
            ".html" => SeriesPage.Write,
            _ => throw PalsException.CannotWrite(
                Target,
                "the extension chooses the format. End the path in .xlsx, .csv or .html."
            ),
        };
}
