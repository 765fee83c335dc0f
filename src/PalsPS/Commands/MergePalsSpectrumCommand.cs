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

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? GroupBy { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? Every { get; set; }

    /// <summary>A sum that lacks a run would pass for the whole, so a bad file ends the command.</summary>
    protected override void ProcessRecord() => Require(() => _runs.AddRange(InputObject.SelectMany(Runs)));

    protected override void EndProcessing()
    {
        var sums = new RunSums(GroupBy, Every, Name, WriteWarning);
        foreach (
            (PalsSpectrum sum, var properties) in Require(() =>
                sums.Of([.. _runs.Select(run => new Run(run, Results.AddedTo(run)))], Align)
            )
        )
        {
            WriteWarnings(sum.Name, sum.Warnings);
            WriteObject(Results.WithAdded(sum, properties).BaseObject);
        }
    }

    private IEnumerable<PalsSpectrum> Runs(object input)
    {
        if (Portable.Unpack(input) is PalsSpectrum run)
            return [run];
        PalsSpectrum WithProperties(PalsSpectrum read) =>
            (PalsSpectrum)Results.WithAdded(read, Results.AddedTo(input)).BaseObject;
        return Files(input).SelectMany(path => SpectrumReader.Read(path, ReadOptions.None)).Select(WithProperties);
    }
}
