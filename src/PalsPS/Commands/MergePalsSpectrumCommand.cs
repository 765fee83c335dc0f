using PalsPS.Binding;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Merge, "PalsSpectrum")]
[OutputType(typeof(PalsSpectrum))]
public sealed class MergePalsSpectrumCommand : PalsCmdlet
{
    private readonly List<PalsSpectrum> _runs = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("Path", "Spectrum")]
    public object[] InputObject { get; set; } = [];

    [Parameter]
    public SwitchParameter Align { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Name { get; set; }

    /// <summary>A sum that lacks a run would pass for the whole, so a bad file ends the command.</summary>
    protected override void ProcessRecord() => Require(() => _runs.AddRange(InputObject.SelectMany(Runs)));

    protected override void EndProcessing()
    {
        if (_runs.Count == 0)
            return;
        PalsSpectrum sum = Require(() => SpectrumMerger.Merge(_runs, Align, Name));
        WriteWarnings(sum.Name, sum.Warnings);
        WriteObject(Results.WithAdded(PSObject.AsPSObject(sum), CommonProperties()).BaseObject);
    }

    /// <summary>What the user added to all the runs alike, such as a temperature, holds for their sum too.</summary>
    private Dictionary<string, object?> CommonProperties()
    {
        IReadOnlyDictionary<string, object?>[] added = [.. _runs.Select(Results.AddedTo)];
        return added[0]
            .Where(property => added.All(other => Equals(other.GetValueOrDefault(property.Key), property.Value)))
            .ToDictionary();
    }

    private IEnumerable<PalsSpectrum> Runs(object input)
    {
        if (Portable.Unpack(input) is PalsSpectrum run)
            return [run];
        PalsSpectrum WithProperties(PalsSpectrum read) =>
            (PalsSpectrum)Results.WithAdded(PSObject.AsPSObject(read), Results.AddedTo(input)).BaseObject;
        return Files(input).SelectMany(path => SpectrumReader.Read(path, ReadOptions.None)).Select(WithProperties);
    }
}
