using System.Text;
using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Reporting.Logs;

namespace PalsPS.Commands;

[Cmdlet(VerbsCommon.Add, "PalsProperty", DefaultParameterSetName = nameof(Pattern))]
[OutputType(typeof(FileInfo), typeof(PalsSpectrum), typeof(PalsFit))]
public sealed class AddPalsPropertyCommand : PalsCmdlet
{
    private readonly HashSet<string> _renamed = [];
    private IPropertySource _source = null!;

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public object[] InputObject { get; set; } = [];

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Pattern))]
    public string Pattern { get; set; } = "";

    [Parameter(Mandatory = true, ParameterSetName = nameof(Log))]
    public string? Log { get; set; }

    [Parameter(ParameterSetName = nameof(Log))]
    [ValidateNotNullOrEmpty]
    public string? Key { get; set; }

    [Parameter(ParameterSetName = nameof(Log))]
    [ValidateRange(1, ushort.MaxValue)]
    public int? CodePage { get; set; }

    protected override void BeginProcessing() =>
        _source = Require<IPropertySource>(() =>
            Log is null ? new NamePattern(Pattern) : LabLog.Read(FullPath(Log), Key, NamedCodePage(), WriteWarning)
        );

    protected override void ProcessRecord()
    {
        foreach (object input in InputObject)
        {
            object live = Portable.Unpack(input);
            Try(input, () =>
            {
                foreach (
                    object item in live is string ? Files(live).Select(object (path) => new FileInfo(path)) : [live]
                )
                    Add(PSObject.AsPSObject(item));
            });
        }
    }

    private static NamedItem Named(PSObject item)
    {
        string? Text(string property) => item.Properties[property]?.Value?.ToString();
        if (item.BaseObject is FileInfo file)
            return new NamedItem(Path.GetFileNameWithoutExtension(file.Name), file.Name, Results.AddedTo(item));

        // An interval's or a budget's Name is its parameter's.
        string name = Text("Fit")
            ?? Text("Name")
            ?? throw PalsException.BadFile(
                Lines.Quote(item.ToString()),
                "this has no name. Pass files, spectra or fits."
            );
        return new NamedItem(
            name,
            Text("Path") is { Length: > 0 } path ? Path.GetFileName(path) : null,
            Results.AddedTo(item)
        );
    }

    private Encoding? NamedCodePage() =>
        CodePage is not { } number
            ? null
            : CodePagesEncodingProvider.Instance.GetEncoding(number)
                ?? throw PalsException.BadConfig(
                    "-CodePage",
                    $"{number} is not a known code page. Give one of Windows, such as 1251."
                );

    /// <summary>
    /// An item without an entry goes on without properties, so that no spectrum drops out of a series unseen.
    /// </summary>
    private void Add(PSObject item)
    {
        NamedItem named = Named(item);
        try
        {
            foreach ((string name, object? value) in _source.For(named, WriteWarning))
            {
                string used = Results.Set(item, name, value);
                if (used != name && _renamed.Add(name))
                    WriteWarning($"{named.Label}: it has a {name} of its own, so that property is named {used}.");
            }
        }
        catch (PalsException e)
        {
            WriteWarning(e.Message);
        }

        WriteObject(item);
    }
}
