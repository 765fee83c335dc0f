using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Import, "PalsSpectrum", DefaultParameterSetName = UsualSet)]
[OutputType(typeof(PalsSpectrum))]
public sealed class ImportPalsSpectrumCommand : ReadingCmdlet
{
    [Parameter]
    [ValidateRange(Limits.MinChannelWidth, Limits.MaxChannelWidth)]
    [NoComma]
    public double? ChannelWidth { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(FormatCompleter))]
    public string? Format { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? Curve { get; set; }

    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    public int? StartCurve { get; set; }

    [Parameter]
    [ValidateRange(1, Limits.Channels)]
    public int Rebin { get; set; } = 1;

    [Parameter]
    public SwitchParameter Reverse { get; set; }

    [Parameter]
    [ValidateSet("ns", "ps")]
    public string? TimeUnit { get; set; }

    private protected override void Read(string path, IReadOnlyDictionary<string, object?> added)
    {
        var options = new ReadOptions(
            Format,
            Curve,
            ChannelWidth,
            Rebin,
            Reverse,
            TimeUnit?.ToLowerInvariant(),
            StartCurve
        );
        foreach (PalsSpectrum read in SpectrumReader.Read(path, options))
        {
            // A damaged truth file is an error, but the counts are still good.
            PalsSpectrum spectrum = read;
            Try(path, () => spectrum = TruthFile.Attach(read));
            WriteWarnings(spectrum.Label, spectrum.Warnings);
            WriteObject(Results.WithAdded(spectrum, added));
        }
    }
}
