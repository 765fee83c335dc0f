using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Reporting.Methods;
using PalsPS.Reporting.Tables;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Export, "PalsMethod", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPalsMethodCommand : WritingCmdlet
{
    private readonly List<object> _results = [];

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public object[] InputObject { get; set; } = [];

    protected override void BeginProcessing()
    {
        Require(() => TableFile.FormatOf(Target));
        RequireWritableFile();
    }

    protected override void ProcessRecord() => Require(() => _results.AddRange(InputObject.Select(Described)));

    protected override void EndProcessing()
    {
        if (_results.Count == 0)
            WriteWarning($"No results were given, so {Target} was not written.");
        else
            Require(() => WriteFile(Target, () => MethodFile.Write(_results, Target, Force)));
    }

    private static object Described(object input) =>
        Portable.Unpack(input) is var result && MethodFile.Describes(result)
            ? result
            : throw PalsException.CannotAnalyse(
                Lines.Quote($"{PSObject.AsPSObject(input).Properties["Name"]?.Value ?? input}"),
                "this does not hold how it was made. Pipe in fits, trends, or results that you have just derived."
            );
}
