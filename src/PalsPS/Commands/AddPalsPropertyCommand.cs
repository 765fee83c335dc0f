using System.Collections;
using System.Text;
using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Reporting.Columns;
using PalsPS.Reporting.Logs;

namespace PalsPS.Commands;

[Cmdlet(VerbsCommon.Add, "PalsProperty", DefaultParameterSetName = nameof(Unit))]
[OutputType(typeof(FileInfo), typeof(PalsSpectrum), typeof(PalsFit))]
public sealed class AddPalsPropertyCommand : PalsCmdlet
{
    private readonly HashSet<string> _renamed = [];
    private StatedUnits _source = null!;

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

    /// <summary>Alone, it gives units to the properties that the input has.</summary>
    [Parameter(ParameterSetName = nameof(Pattern))]
    [Parameter(ParameterSetName = nameof(Log))]
    [Parameter(Mandatory = true, ParameterSetName = nameof(Unit))]
    [ValidateNotNullOrEmpty]
    public IDictionary? Unit { get; set; }

    protected override void BeginProcessing() => _source = Require(() => new StatedUnits(Source(), GivenUnits()));

    protected override void EndProcessing()
    {
        foreach (string name in _source.Unused)
            WriteWarning($"-Unit names {Lines.Quote(name)}, and no input has that property. Check its spelling.");
    }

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
            return new NamedItem(Path.GetFileNameWithoutExtension(file.Name), file.FullName, Results.AddedTo(item));

        // An interval's or a budget's Name is its parameter's.
        string name =
            item.Properties["Fit"]?.Value as string
            ?? Text("Name")
            ?? throw PalsException.BadFile(
                Lines.Quote(item.ToString()),
                "this has no name. Pass files, spectra or fits."
            );
        return new NamedItem(name, Text("Path") is { Length: > 0 } path ? path : null, Results.AddedTo(item));
    }

    private IPropertySource? Source()
    {
        if (Log is not null)
            return LabLog.Read(FullPath(Log), Key, NamedCodePage(), WriteWarning);
        return ParameterSetName == nameof(Pattern) ? new NamePattern(Pattern) : null;
    }

    private Dictionary<string, string> GivenUnits()
    {
        Dictionary<string, string> units = [];
        foreach (DictionaryEntry entry in Unit ?? new Hashtable())
        {
            string name = SettingText.Of(entry.Key);
            string unit = (Portable.Unwrap(entry.Value) as string ?? "").Trim();
            if (Headings.Split(Headings.WithUnit(name, unit)) != (name, unit))
                throw PalsException.BadConfig(
                    "-Unit",
                    $"{Lines.Quote(name)} needs a unit as text. Write it as @{{ Temperature = 'K' }}."
                );

            // A bare C is the coulomb, which nobody means here.
            units[name] = unit == "C" ? "°C" : unit;
        }

        return units;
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
            Dictionary<string, object?> properties = _source.For(named, WriteWarning);
            foreach (string heading in Headings.Outdated(named.Properties, properties))
                item.Properties.Remove(heading);
            foreach ((string name, object? value) in properties)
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
