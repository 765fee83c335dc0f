using PalsPS.Common;

namespace PalsPS.Spectra.Readers;

internal interface ISpectrumFormat
{
    string Name { get; }

    /// <summary>Judges by content, and never throws.</summary>
    bool Recognises(SpectrumSource source);

    IReadOnlyList<PalsSpectrum> Read(SpectrumSource source);
}

/// <summary>A file as the formats see it. <see cref="Text"/> is null for binary content.</summary>
internal sealed record SpectrumSource(string Path, byte[] Bytes, string? Text, int? Curve)
{
    public string FileName { get; } = System.IO.Path.GetFileName(Path);

    public string Extension => System.IO.Path.GetExtension(Path).ToLowerInvariant();

    /// <summary>True if the user named the format.</summary>
    public bool IsForced { get; init; }

    public Lines Lines => new(FileName, Text ?? throw IsBinary());

    private PalsException IsBinary() =>
        PalsException.BadFile(
            FileName,
            "this is a binary file in no known format. "
                + "Export the spectrum as text (UTF-8), or check that it is the right file."
        );
}
