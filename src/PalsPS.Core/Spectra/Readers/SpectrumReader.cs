using System.Security.Cryptography;
using PalsPS.Common;
using PalsPS.Spectra.Events;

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

    public static string[] FormatNames => [.. Formats.Select(format => format.Name), EventList.Name];

    /// <summary>
    /// The spectra in a file: one, except for a control file with several data sets, or its file of spectra.
    /// </summary>
    public static IReadOnlyList<PalsSpectrum> Read(string path, ReadOptions options)
    {
        if (EventList.Name.Equals(options.Format, StringComparison.OrdinalIgnoreCase))
            return Completed([EventList.Read(path, options)], path, options with { Format = EventList.Name });
        if (options.TimeUnit is not null || options.StartCurve is not null)
        {
            string given = options.TimeUnit is null ? "a start curve" : "a unit of time";
            throw PalsException.BadFile(
                Path.GetFileName(path),
                $"{given} is given, which only a list of events has. Add -Format events, or leave it out."
            );
        }

        byte[] bytes = InputFile.ReadBytes(
            path,
            Limits.SpectrumBytes,
            $"Check that it is the right file. {EventSigns.Remedy}"
        );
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

        string hash = Convert.ToHexStringLower(SHA256.HashData(bytes));
        options = options with { Format = options.Format is null ? null : format.Name };
        return Completed([.. found.Select(spectrum => spectrum with { Sha256 = hash })], path, options);
    }

    /// <summary>The spectra of a file, named after it, and with the options applied.</summary>
    private static PalsSpectrum[] Completed(PalsSpectrum[] found, string path, ReadOptions options)
    {
        string name = Path.GetFileNameWithoutExtension(path);
        PalsSpectrum Named(PalsSpectrum spectrum, int i) =>
            spectrum with
            {
                Name = found.Length == 1 ? name : Invariant($"{name}#{i + 1}"),
                Path = path,
                Applied = new ReadOptions(
                    options.Format,
                    options.Curve,
                    TimeUnit: options.TimeUnit,
                    StartCurve: options.StartCurve
                ),
            };

        return [.. found.Select(Named).Select(options.ApplyTo)];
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
