using PalsPS.Spectra;
using PalsPS.Spectra.Readers;

namespace PalsPS.Tests;

/// <summary>The measured spectra of the reference data, with their laboratories' channel widths.</summary>
internal static class Measured
{
    private static readonly (string Pattern, double? Width)[] Sets =
    [
        ("lt/*", null),
        ("maestro/18*", 0.006185),
        ("maestro/H2O*", 0.006165),
        ("maestro/S*", 0.006186),
        ("maestro/Zn*", 0.006186),
        ("hydraharp/*", null),
        ("beam/*PALS*", null),
        ("formats/aluminium.TKA", 0.00087),
        ("formats/plexiglas.txt", 0.0793),
        ("formats/ddrs4pals.dat", 0.008),
        ("series/indium/*", 0.00675),
        ("series/silicon/*", null),
        ("series/zirconia/*", null),
        ("series/repeats/*", 0.006165),
    ];

    public static PalsSpectrum[] All => [.. Sets.SelectMany(set => Read(set.Pattern, set.Width))];

    public static PalsSpectrum[] Series(string name) =>
        Read($"series/{name}/*", Array.Find(Sets, set => set.Pattern == $"series/{name}/*").Width);

    /// <summary>A simulated file that once gave a wrong result.</summary>
    public static PalsSpectrum Fault(string name, double width = 0.025) => Read($"faults/{name}.txt", width)[0];

    /// <summary>A set by its folder under spectra, with all that lies in its subfolders.</summary>
    public static PalsSpectrum[] Campaign(string name) =>
        [
            .. Directory
                .GetFiles(Reference.At($"spectra/campaigns/{name}"), "*", SearchOption.AllDirectories)
                .Where(file => Path.GetExtension(file) != ".csv")
                .Order(StringComparer.Ordinal)
                .Select(file => SpectrumReader.Read(file, ReadOptions.None)[0]),
        ];

    public static PalsSpectrum[] Read(string pattern, double? width = null, int rebin = 1)
    {
        string[] files = Directory.GetFiles(
            Reference.At($"spectra/{Path.GetDirectoryName(pattern)}"),
            Path.GetFileName(pattern)
        );
        return
        [
            .. files
                .Order(StringComparer.Ordinal)
                .Select(file => SpectrumReader.Read(file, new(ChannelWidth: width, Rebin: rebin))[0]),
        ];
    }
}
