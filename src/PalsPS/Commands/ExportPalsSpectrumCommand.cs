using PalsPS.Binding;
using PalsPS.Common;
using PalsPS.Spectra.Readers;

namespace PalsPS.Commands;

[Cmdlet(VerbsData.Export, "PalsSpectrum", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportPalsSpectrumCommand : WritingCmdlet
{
    private readonly HashSet<string> _written = new(StringComparer.OrdinalIgnoreCase);

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Spectrum")]
    [Live]
    public PalsSpectrum[] InputObject { get; set; } = [];

    protected override void ProcessRecord()
    {
        bool folder =
            Directory.Exists(Target)
            || System.IO.Path.EndsInDirectorySeparator(Path)
            || !System.IO.Path.HasExtension(Target);
        foreach (PalsSpectrum spectrum in InputObject)
        {
            string path = folder ? System.IO.Path.Combine(Target, FileNames.Safe(spectrum.Name) + ".dat") : Target;
            Try(spectrum, () => Write(spectrum, path));
        }
    }

    private void Write(PalsSpectrum spectrum, string path)
    {
        if (!_written.Add(path))
        {
            throw PalsException.CannotWrite(
                path,
                $"{spectrum.Name} would replace a spectrum that this command has just written. "
                    + "Export to a folder, and give each spectrum its own name."
            );
        }

        WriteFile(path, () => SpectrumWriter.Write(spectrum, path, Force));
    }
}
