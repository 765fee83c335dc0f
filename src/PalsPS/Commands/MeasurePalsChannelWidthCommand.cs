using PalsPS.Analysis;
using PalsPS.Binding;
using PalsPS.Spectra;
using PalsPS.Spectra.Features;
using PalsPS.Spectra.Readers;

namespace PalsPS.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "PalsChannelWidth", DefaultParameterSetName = UsualSet)]
[OutputType(typeof(PalsChannelWidth))]
public sealed class MeasurePalsChannelWidthCommand : PalsCmdlet
{
    private readonly List<PalsSpectrum> _spectra = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = UsualSet)]
    [Alias("Path", "Spectrum")]
    public object[] InputObject { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    public object[]? LiteralPath { get; set; }

    [Parameter(Mandatory = true)]
    [ValidateRange(-1e6, 1e6)]
    [NoComma]
    public double[] Delay { get; set; } = [];

    /// <summary>A file that is missing would shift every later delay, so it ends the command.</summary>
    protected override void ProcessRecord() =>
        Require(() => _spectra.AddRange((Literally(LiteralPath) ?? InputObject).SelectMany(Spectra)));

    protected override void EndProcessing()
    {
        PalsChannelWidth result = Require(() => DelayLine.Fit(_spectra, Delay));
        if (TimeScale.Doubt(_spectra[0].Prompt with { Shape = Shape.Open }, result.ChannelWidth) is { } doubt)
            WriteWarning($"{doubt.Message} So are the delays.");
        WriteObject(result);
    }

    private IEnumerable<PalsSpectrum> Spectra(object input) =>
        Portable.Unpack(input) is PalsSpectrum spectrum
            ? [spectrum]
            : Files(input).SelectMany(path => SpectrumReader.Read(path, ReadOptions.None));
}
