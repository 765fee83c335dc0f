using System.Security.Cryptography;

namespace PalsPS;

/// <summary>A file as the formats see it. <see cref="Text"/> is null for binary content.</summary>
internal sealed record SpectrumSource(string Path, byte[] Bytes, string? Text, int? Curve)
{
    public string FileName { get; } = System.IO.Path.GetFileName(Path);

    public Lines Lines =>
        new(
            FileName,
            Text
                ?? throw PalsException.BadFile(
                    FileName,
                    "this is a binary file in no known format. "
                        + "Export the spectrum as text, or check that it is the right file."
                )
        );
}

internal interface ISpectrumFormat
{
    string Name { get; }

    /// <summary>Judges by content alone, and never throws.</summary>
    bool Recognises(SpectrumSource source);

    IReadOnlyList<PalsSpectrum> Read(SpectrumSource source);
}

/// <summary>Reads a file in whichever format it has.</summary>
internal static class SpectrumReader
{
    /// <summary>The first that recognises a file reads it. Plain columns take whatever is left.</summary>
    private static readonly ISpectrumFormat[] Formats =
    [
        new XlsxFormat(),
        new ChnFormat(),
        new SpeFormat(),
        new PicoQuantFormat(),
        new PalsfitFormat(),
        new LtFormat(),
        new ColumnsFormat(byRows: true),
        new ColumnsFormat(byRows: false),
    ];

    public static string[] FormatNames => [.. Formats.Select(format => format.Name)];

    /// <summary>The spectra in a file: one, except for a control file with several data sets.</summary>
    public static IReadOnlyList<PalsSpectrum> Read(string path, ReadOptions options)
    {
        byte[] bytes = InputFile.ReadBytes(path, Limits.SpectrumBytes);
        var source = new SpectrumSource(path, bytes, InputFile.Decode(bytes), options.Curve);
        ISpectrumFormat format = Array.Find(Formats, f =>
            options.Format is null
                ? f.Recognises(source)
                : f.Name.Equals(options.Format, StringComparison.OrdinalIgnoreCase)
        )
            ?? throw PalsException.BadConfig(
                "-Format",
                $"unknown format {Lines.Quote(options.Format)}. {Spelling.Suggest(options.Format!, FormatNames)}"
            );
        IReadOnlyList<PalsSpectrum> found = format.Read(source);
        if (options.Curve > 1 && found[0].Applied.Curve is null)
        {
            throw PalsException.BadFile(
                source.FileName,
                $"there is no curve {options.Curve}, because a file in the {format.Name} format has no columns to "
                    + "choose from. Leave out -Curve."
            );
        }

        string name = Path.GetFileNameWithoutExtension(path);
        string hash = Convert.ToHexStringLower(SHA256.HashData(bytes));
        var spectra = new PalsSpectrum[found.Count];
        for (int i = 0; i < spectra.Length; i++)
        {
            var applied = new ReadOptions(options.Format is null ? null : format.Name, options.Curve);
            spectra[i] = options.ApplyTo(
                found[i] with
                {
                    Name = spectra.Length == 1 ? name : Invariant($"{name}#{i + 1}"),
                    Path = path,
                    Sha256 = hash,
                    Applied = applied,
                }
            );
        }
        return spectra;
    }
}
