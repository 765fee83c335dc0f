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
        const string Remedy = "the extension chooses the format. End the path in .xlsx, .csv or .html.";
        if (Extension is not (".xlsx" or ".csv" or ".html"))
            Require(() => throw PalsException.CannotWrite(Target, Remedy));
        RequireWritableFile();
        Table = new SummaryTable { KeepsFits = Extension != ".csv" };
        if (Extension != ".xlsx" && (Property is not null || Units != Units.Plain))
            WriteWarning("-Property, -Unit and -Percent have no effect here. They are for a workbook's sheet Summary.");
    }

    protected override void ProcessRecord() => Gather(InputObject);

    private protected override void Write()
    {
        Column[] shown = Await(Save, $"Writing {Path}");
        if (Extension == ".xlsx")
            UnitSwitches.WarnIfIdle(Units, shown, WriteWarning);
    }

    /// <summary>Gives the columns of a workbook's sheet Summary.</summary>
    private Column[] Save()
    {
        if (Extension == ".xlsx")
            return SummaryWorkbook.Write(Table, Target, Force, Property, Units);
        if (Extension == ".csv")
            SummaryCsv.Write(Table, Target, Force);
        else
            SeriesPage.Write(Table, Target, Force);
        return [];
    }
}
