using System.Security.Cryptography;
using PalsPS.Common;

namespace PalsPS.Spectra.Readers;

/// <summary>Reads a file in whichever format it has.</summary>
internal static class SpectrumReader
{
    /// <summary>The first that recognises a file reads it. Plain columns take whatever is left.</summary>
    private static readonly ISpectrumFormat[] Formats =
    [
        new XlsxFormat(),
        new ChnFormat(),
        new CnfFormat(),
        new SpeFormat(),
        new AmptekFormat(),
        new PicoQuantFormat(),
        new PalsfitFormat(),
        new LtFormat(),
        new TkaFormat(),
        new ColumnsFormat(byRows: true),
        new ColumnsFormat(byRows: false),
    ];

    public static string[] FormatNames => [.. Formats.Select(format => format.Name)];

    /// <summary>
    /// The spectra in a file: one, except for a control file with several data sets, or its file of spectra.
    /// </summary>
    public static IReadOnlyList<PalsSpectrum> Read(string path, ReadOptions options)
    {
        byte[] bytes = InputFile.ReadBytes(path, Limits.SpectrumBytes);
        var source = new SpectrumSource(path, bytes, InputFile.Decode(bytes), options.Curve)
        {
            IsForced = options.Format is not null,
        };
        ISpectrumFormat format = options.Format is { } forced
            ? Named(forced)
            : Formats.First(one => one.Recognises(source));
        IReadOnlyList<PalsSpectrum> found = ReadOrName(format, source);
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

    /// <summary>A file that falls to plain columns may be in a format that is known, and not read.</summary>
    private static IReadOnlyList<PalsSpectrum> ReadOrName(ISpectrumFormat format, SpectrumSource source)
    {
        if (source.IsForced || format != Formats[^1])
            return format.Read(source);
        UnreadFormats.Refuse(source, unreadable: false);
        try
        {
            return format.Read(source);
        }
        catch (PalsException)
        {
            UnreadFormats.Refuse(source, unreadable: true);
            throw;
        }
    }

    private static ISpectrumFormat Named(string name) =>
        Array.Find(Formats, format => format.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw PalsException.BadConfig(
            "-Format",
            $"unknown format {Lines.Quote(name)}. {Spelling.Suggest(name, FormatNames)}"
        );
}
